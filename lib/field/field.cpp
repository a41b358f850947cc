#include "field/field.hpp"

#include <fmt/format.h>

#include <atomic>
#include <numbers>
#include <utility>

#include "base/exponentials.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "field/formula.hpp"
#include "field/march.hpp"

namespace sgen::field {
namespace {

// Samples lie off the round numbers, in cells. On a face that two solids share the field is zero, and a sample there
// would leave a slit or a skin.
constexpr Vec3 grid_shift{0.4142135623, 0.4494897427, 0.6055512754};
// Values are clamped to this many cells, since only those beside the surface place a vertex.
constexpr double margin_in_cells = 2;
constexpr std::size_t most_blocks = max_field_cells / (block_cells * block_cells * block_cells);
constexpr std::size_t cubes_in_a_task = 32;

struct Cube {
  Cell corner{};
  Formula formula;
};

// Two digits, rounded up.
double tidy_above(double size) {
  const double unit = power(10, std::floor(logarithm(size) / std::numbers::ln10) - 1);
  return std::ceil(size / unit) * unit;
}

class Sampler {
 public:
  Sampler(const Field& field, const Bounds& bounds, double cell) : field_(field), cell_(cell) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      first_[axis] = (std::floor(bounds.min[axis] / cell / block_cells) - 1) * block_cells;
      spans_[axis] = static_cast<std::uint32_t>(bounds.max[axis] / cell - first_[axis]) + 2;
    }
  }

  // Halves the cubes that may hold the surface until they are blocks. Returns 0, or where they become too many, a cell
  // size for which they would not.
  double find_blocks() {
    std::uint32_t side = std::bit_ceil(std::max({spans_[0], spans_[1], spans_[2]}));
    cubes_ = {{{}, field_.formula}};
    for (; side > block_cells; side /= 2) {
      std::vector<std::vector<Cube>> halves((cubes_.size() + cubes_in_a_task - 1) / cubes_in_a_task);
      std::atomic<std::size_t> count = 0;
      parallel_each(halves.size(), [&](std::size_t task) {
        const std::size_t end = std::min(cubes_.size(), (task + 1) * cubes_in_a_task);
        for (std::size_t i = task * cubes_in_a_task; i < end && count <= most_blocks; ++i) {
          count += halve(cubes_[i], side / 2, halves[task]);
        }
      });
      if (count > most_blocks) {
        // Their number grows with the square of the fineness, but with its cube while they are coarser than the detail.
        const double room = 0.7 * most_blocks / static_cast<double>(cubes_.size());
        return cell_ * side / block_cells / power(room, room > 1 ? 1.0 / 3 : 0.5);
      }
      cubes_.clear();
      for (std::vector<Cube>& some : halves) std::move(some.begin(), some.end(), std::back_inserter(cubes_));
    }
    return 0;
  }

  void take_all_blocks() {
    for (std::uint32_t z = 0; z < spans_[2]; z += block_cells) {
      for (std::uint32_t y = 0; y < spans_[1]; y += block_cells) {
        for (std::uint32_t x = 0; x < spans_[0]; x += block_cells) cubes_.push_back({{x, y, z}});
      }
    }
  }

  Mesh surface() && {
    const auto order = [](const Cube& cube) { return std::tie(cube.corner[2], cube.corner[1], cube.corner[0]); };
    std::sort(cubes_.begin(), cubes_.end(), [&](const Cube& a, const Cube& b) { return order(a) < order(b); });
    std::vector<Patch> patches(cubes_.size());
    parallel_each(cubes_.size(), [&](std::size_t i) { patches[i] = patch_of(std::exchange(cubes_[i], {})); });
    return join(std::move(patches), field_.looks);
  }

 private:
  double tick(std::size_t axis, std::size_t index) const {
    return (first_[axis] + static_cast<double>(index) + grid_shift[axis]) * cell_;
  }

  std::size_t halve(const Cube& cube, std::uint32_t side, std::vector<Cube>& kept) const {
    const std::size_t before = kept.size();
    for (std::uint32_t octant = 0; octant < 8; ++octant) {
      Cell corner = cube.corner;
      Bounds box;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        corner[axis] += (octant >> axis & 1U) * side;
        box.min[axis] = tick(axis, corner[axis]);
        box.max[axis] = tick(axis, corner[axis] + side);
      }
      if (corner[0] >= spans_[0] || corner[1] >= spans_[1] || corner[2] >= spans_[2]) continue;
      // Both are widened beyond any rounding.
      Formula formula = narrowed(cube.formula, box.widened(0.01 * cell_), 1.01 * margin_in_cells * cell_);
      if (formula.range.low <= 0 && formula.range.high >= 0) kept.push_back({corner, std::move(formula)});
    }
    return kept.size() - before;
  }

  Patch patch_of(const Cube& cube) const {
    Block block;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (std::size_t i = 0; i < block_side; ++i) block.ticks[axis][i] = tick(axis, cube.corner[axis] + i);
    }
    std::size_t i = 0;
    for (const double z : block.ticks[2]) {
      for (const double y : block.ticks[1]) {
        for (const double x : block.ticks[0]) block.points.x[i] = x, block.points.y[i] = y, block.points.z[i++] = z;
      }
    }
    Values values;
    sample(cube.formula.operand != nullptr ? cube.formula : field_.formula, block, values);
    const double margin = margin_in_cells * cell_;
    for (double& value : values.distance) value = value < -margin ? -margin : value > margin ? margin : value;
    return march(cube.corner, block, values);
  }

  const Field& field_;
  double cell_;
  Vec3 first_;  // in cells from the frame's origin, so that no solid moves the samples of another
  Cell spans_{};
  std::vector<Cube> cubes_;
};

}  // namespace

Solid evaluate(std::span<const Term> terms, std::span<const Step> steps, const Grid& grid) {
  const Field field(terms, steps, grid.frame);
  const Bounds bounds = field.bounds();
  if (bounds.empty()) return {std::make_shared<Mesh>(), grid.frame, "marching cubes"};
  if (!(bounds.reach() <= max_coordinate && grid.cell <= max_coordinate)) {
    throw Fault(
        fmt::format("this field reaches beyond the limit of {}; check its sizes and amplitudes", max_coordinate));
  }
  // Vertices must also stay apart where the field lies in the world.
  const double finest = std::max(largest_component(bounds.size()) / (max_field_span - 4 * block_cells),
                                 1e-11 * (bounds.reach() + largest_component(grid.frame.origin)));
  Sampler sampler(field, bounds, std::max(grid.cell, finest));
  if (!grid.skips) sampler.take_all_blocks();
  const double enough = std::max(finest, grid.skips ? sampler.find_blocks() : 0);
  if (enough > grid.cell) {
    throw Fault(
        fmt::format("a cell of {:g} is too fine for this field, which may have {} cells near its surface and {} "
                    "along a side; use a cell of {:.2g} or more",
                    grid.cell, with_commas(max_field_cells), with_commas(max_field_span), tidy_above(enough)));
  }
  return {std::make_shared<Mesh>(std::move(sampler).surface()), grid.frame, "marching cubes"};
}

}  // namespace sgen::field
