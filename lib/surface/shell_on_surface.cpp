// A shell on a parametric surface. The surface is sampled once, on a lattice that is fine enough for its curvature.

#include <fmt/format.h>
#include <utility>

#include "base/angles.hpp"
#include "base/source.hpp"
#include "surface/lattice.hpp"

namespace sgen::surface {
namespace {

constexpr Vec3 no_direction;
// The turn within a cell is capped, since a crease would ask for ever more steps.
constexpr double most_degrees = 48;
// With more cells than this, each is taken to be small against any bend, and is not searched for one.
constexpr std::size_t most_cells_probed = 20'000;

// The posts of a lattice, sampled from a surface.
class Net {
 public:
  Net(const Surface& surface, const Lattice& lattice)
      : spans_{lattice.span(0), lattice.span(1)}, is_closed_{lattice.runs[0].is_closed, lattice.runs[1].is_closed} {
    Bounds box;
    for (std::size_t j = 0; j <= spans_[1]; ++j) {
      for (std::size_t i = 0; i <= spans_[0]; ++i) {
        const Vec2 place = parameters(wrapped({i, j}));
        box.add(posts_.emplace_back(Post{surface(place.x, place.y)}).foot);
      }
    }
    noise_ = 1e-9 * length(box.size()) + 1e-14 * box.reach();
    for_each([&](Spot spot) { at(spot).outward = unit(cross(heading(spot, 0), heading(spot, 1)), no_direction); });
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (std::size_t line = 0; line <= spans_[1 - axis]; ++line) gather_pole(axis, line);
    }
    fill_single_points();
    for_each([&](Spot spot) { at(spot) = at(wrapped(spot)); });
  }

  const Post& operator()(std::size_t i, std::size_t j) const { return posts_[j * (spans_[0] + 1) + i]; }

  // The most that the surface turns, twists or veers in one step along an axis.
  double sharpest_turn(std::size_t axis) {
    double cosine = 1;
    for_each([&](Spot spot) {
      if (spot[axis] == spans_[axis]) return;
      Spot next = spot;
      ++next[axis];
      const Vec3 from = heading(spot, axis), to = heading(next, axis);
      cosine = std::min({cosine, dot(at(spot).outward, at(next).outward),
                         from == no_direction || to == no_direction ? 1 : dot(from, to)});
    });
    return degrees_of(std::sqrt(std::max(0.0, 1 - cosine * cosine)), cosine);
  }

  // Whether the posts are parallel and equally spaced on every line along an axis.
  bool is_straight(std::size_t axis) {
    bool holds = true;
    for_each([&](Spot spot) {
      Spot first = spot, last = spot;
      first[axis] = 0;
      last[axis] = spans_[axis];
      const double part = static_cast<double>(spot[axis]) / static_cast<double>(spans_[axis]);
      holds = holds && length(at(spot).outward - at(first).outward) < 1e-9 &&
              length(at(first).foot + (at(last).foot - at(first).foot) * part - at(spot).foot) <= noise_;
    });
    return holds;
  }

  bool is_parallelogram() {
    return length(at({0, 0}).foot + at(spans_).foot - at({spans_[0], 0}).foot - at({0, spans_[1]}).foot) <= noise_;
  }

  bool closes(std::size_t axis) {
    bool holds = true;
    for_each([&](Spot spot) {
      Spot last = spot;
      last[axis] = spans_[axis];
      holds = holds && (spot[axis] > 0 || length(at(spot).foot - at(last).foot) <= noise_);
    });
    return holds;
  }

 private:
  using Spot = std::array<std::size_t, 2>;

  Post& at(Spot spot) { return posts_[spot[1] * (spans_[0] + 1) + spot[0]]; }

  template <class Work>
  void for_each(const Work& work) {
    for (std::size_t j = 0; j <= spans_[1]; ++j) {
      for (std::size_t i = 0; i <= spans_[0]; ++i) work(Spot{i, j});
    }
  }

  Spot wrapped(Spot spot) const {
    return {is_closed_[0] ? spot[0] % spans_[0] : spot[0], is_closed_[1] ? spot[1] % spans_[1] : spot[1]};
  }

  Vec2 parameters(Spot spot) const {
    return {static_cast<double>(spot[0]) / static_cast<double>(spans_[0]),
            static_cast<double>(spot[1]) / static_cast<double>(spans_[1])};
  }

  // The direction of the step that starts `shift` steps from `spot`; none where there is no such step.
  Vec3 chord(Spot spot, std::size_t axis, std::ptrdiff_t shift) {
    const auto span = static_cast<std::ptrdiff_t>(spans_[axis]);
    const std::ptrdiff_t start = static_cast<std::ptrdiff_t>(spot[axis]) + shift;
    if (!is_closed_[axis] && (start < 0 || start >= span)) return no_direction;
    spot[axis] = static_cast<std::size_t>((start + 2 * span) % span);
    const Vec3 from = at(spot).foot;
    ++spot[axis];
    return length(at(spot).foot - from) > noise_ ? unit(at(spot).foot - from) : no_direction;
  }

  // The tangent is that of the circle through three posts. It lies halfway between the two chords. At a border it is
  // the neighbour's tangent, mirrored in the last chord.
  Vec3 heading(Spot spot, std::size_t axis) {
    const Vec3 behind = chord(spot, axis, -1), ahead = chord(spot, axis, 0);
    if ((behind == no_direction) == (ahead == no_direction)) return unit(behind + ahead, no_direction);
    const Vec3 last = behind + ahead;
    const Vec3 inner = unit(last + chord(spot, axis, ahead == no_direction ? -2 : 1), last);
    return last * (2 * dot(last, inner)) - inner;
  }

  // A line of posts that stand on one point becomes one post, which leans as the posts around it do on average.
  void gather_pole(std::size_t axis, std::size_t line) {
    const auto spot = [&](std::size_t step, std::size_t on) { return axis == 0 ? Spot{step, on} : Spot{on, step}; };
    Post pole{at(spot(0, line)).foot};
    for (std::size_t step = 0; step <= spans_[axis]; ++step) {
      if (length(at(spot(step, line)).foot - pole.foot) > noise_) return;
      if (step < spans_[axis] || !is_closed_[axis]) pole.outward += at(spot(step, line == 0 ? 1 : line - 1)).outward;
    }
    pole.outward = unit(pole.outward, no_direction);
    for (std::size_t step = 0; step <= spans_[axis]; ++step) at(spot(step, line)) = pole;
  }

  void fill_single_points() {
    std::vector<std::pair<Spot, Vec3>> filled;
    for_each([&](Spot spot) {
      if (at(spot).outward != no_direction) return;
      Vec3 sum;
      for (std::size_t j = std::max<std::size_t>(spot[1], 1) - 1; j <= std::min(spot[1] + 1, spans_[1]); ++j) {
        for (std::size_t i = std::max<std::size_t>(spot[0], 1) - 1; i <= std::min(spot[0] + 1, spans_[0]); ++i) {
          sum += at({i, j}).outward;
        }
      }
      filled.emplace_back(spot, unit(sum, no_direction));
      if (length(sum) > 1e-6) return;
      throw Fault(
          fmt::format("the surface shrinks to a line or a point, or folds back, near u = {:.3g}, v = {:.3g}; let u and "
                      "v move it different ways",
                      parameters(spot).x, parameters(spot).y));
    });
    for (const auto& [spot, outward] : filled) at(spot).outward = outward;
  }

  Spot spans_;
  std::array<bool, 2> is_closed_;
  std::vector<Post> posts_;
  double noise_ = 0;
};

// The length of the line through the middle of a block, along `across`, which is one axis of its unit space.
double length_across(const Block& block, Vec2 across) {
  const double steps = 2 * dot(block.extent, across);
  double sum = 0;
  Vec3 before = block.post_at(across * -0.5).foot;
  for (int step = 1; step <= steps; ++step) {
    const Vec3 reached = block.post_at(across * (step / steps - 0.5)).foot;
    sum += length(reached - std::exchange(before, reached));
  }
  return sum;
}

}  // namespace

Shell shell_on_surface(const Surface& surface, std::size_t columns, std::size_t rows, Grid grid) {
  limit_cells(static_cast<double>(columns) * static_cast<double>(rows));
  const std::size_t probes = columns * rows <= most_cells_probed ? 4 : 1;
  // At least sixteen steps each way, so that a bend within a lone cell shows.
  const auto probing = [&](std::size_t cells) { return Lattice::Run{cells, std::max(probes, (15 + cells) / cells)}; };
  Lattice lattice{Grid::square, {probing(columns), probing(rows)}};
  Net probe(surface, lattice);

  lattice.grid = grid;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    Lattice::Run& run = lattice.runs[axis];
    const double degrees = probe.sharpest_turn(axis) * static_cast<double>(run.steps);
    // A whole turn may lie within one cell, which then needs more steps than a crease gets.
    const double most = std::max(most_degrees, 360 / static_cast<double>(run.cells));
    run = {run.cells, Lattice::steps_for(std::min(degrees, most), grid, axis), probe.closes(axis),
           probe.is_straight(axis)};
  }
  lattice.require_even_rounds();
  const bool is_flat = lattice.runs[0].is_straight && lattice.runs[1].is_straight && probe.is_parallelogram();
  lattice.post = Net(surface, lattice);

  return {columns * rows, 1, is_flat,
          [columns, net = std::make_shared<const Lattice>(std::move(lattice))](std::size_t cell) {
            Block block = block_of(net, cell % columns, cell / columns);
            block.kind = cell;
            block.size = {length_across(block, {1, 0}), length_across(block, {0, 1})};
            return block;
          }};
}

}  // namespace sgen::surface
