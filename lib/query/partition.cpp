// Each face is the root of a binary space partition: it is split along one of the fences that cross it, and each half
// along those that are left in it. The fences of a regular grid give exactly its cells.

#include "query/partition.hpp"

#include <fmt/format.h>
#include <boost/container/small_vector.hpp>

#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/face_pieces.hpp"

namespace sgen::query {
namespace {

double left_of_fence(const Fence& fence, Vec2 point) {
  return cross(fence[1] - fence[0], point - fence[0]) / length(fence[1] - fence[0]);
}

// Of a few fences, the one that cuts the fewest others and parts them most evenly.
const Fence& best_splitter(const std::vector<Fence>& fences, double tolerance) {
  constexpr std::size_t samples = 5;
  std::pair<std::ptrdiff_t, std::size_t> best{PTRDIFF_MAX, 0};
  for (std::size_t sample = 0; sample < samples && fences.size() > 2; ++sample) {
    const std::size_t index = (2 * sample + 1) * fences.size() / (2 * samples);
    std::ptrdiff_t balance = 0, crossed = 0;
    for (const auto& [from, to] : fences) {
      const double a = left_of_fence(fences[index], from), b = left_of_fence(fences[index], to);
      const bool is_left = std::max(a, b) > tolerance, is_right = std::min(a, b) < -tolerance;
      balance += (is_left ? 1 : 0) - (is_right ? 1 : 0);
      crossed += is_left && is_right ? 1 : 0;
    }
    best = std::min(best, {8 * crossed + std::abs(balance), index});
  }
  return fences[best.second];
}

}  // namespace

// Where the line of a fence enters a polygon and where it leaves: on which sides, and at which shares of them.
struct Partition::Crossing {
  std::array<std::size_t, 2> sides{};
  std::array<double, 2> shares{};
};

Partition::Partition(const Mesh& mesh, std::span<const Fence> fences, double tolerance, Effort& effort)
    : positions_(mesh.positions), tolerance_(tolerance), effort_(effort) {
  const auto flat = [](Vec2 point) { return Vec3{point.x, point.y, 0}; };
  std::vector<Bounds> boxes(fences.size());
  for (std::size_t i = 0; i < fences.size(); ++i) {
    for (const Vec2& end : fences[i]) boxes[i].add(flat(end));
  }
  const BoxTree tree(boxes);
  std::map<std::pair<Index, Index>, Side> known;
  const auto side_between = [&](const Wedge& corner, Index end) {
    const auto twin = known.find({end, corner.vertex});
    if (twin != known.end()) return Side{corner, twin->second.line, twin->second.to, twin->second.from};
    return known[{corner.vertex, end}] = side_on_new_line(corner, end);
  };

  FacePieces cutter(FacePieces::Form::flat_and_convex);
  for (const Section& section : mesh.sections) {
    for (std::size_t face = 0; face < section.face_count(); ++face) {
      const IndexLists& pieces = cutter.of(mesh, section, face);
      for (std::size_t i = 0; i < pieces.size(); ++i) {
        const std::span<const Index> wedges = pieces[i];
        Polygon polygon{{}, &section, section.source_slot(face)};
        Bounds box;
        for (std::size_t j = 0; j < wedges.size(); ++j) {
          const Wedge& corner = section.wedges[wedges[j]];
          polygon.sides.push_back(side_between(corner, section.wedges[wedges[(j + 1) % wedges.size()]].vertex));
          box.add(flat(seen_along(positions_[corner.vertex], 2)));
        }
        std::vector<Fence> near;
        tree.overlapping(box.widened(tolerance), [&](Index fence) { near.push_back(fences[fence]); });
        cut(std::move(polygon), std::move(near));
      }
    }
  }
}

Partition::Side Partition::side_on_new_line(const Wedge& corner, Index end) {
  const Vec3 start = positions_[corner.vertex], along = positions_[end] - start;
  lines_.push_back({start, unit(along)});
  return {corner, static_cast<Index>(lines_.size() - 1), 0, length(along)};
}

void Partition::cut(Polygon whole, std::vector<Fence> fences) {
  std::vector<std::pair<Polygon, std::vector<Fence>>> open;
  open.emplace_back(std::move(whole), std::move(fences));
  while (!open.empty()) {
    Polygon polygon = std::move(open.back().first);
    std::vector<Fence> within = std::move(open.back().second);
    open.pop_back();
    effort_.add(4 + 4 * within.size());
    std::erase_if(within, [&](const Fence& fence) { return !crossing_of(polygon, fence); });
    if (within.empty()) {
      done_.push_back(std::move(polygon));
      if (done_.size() <= max_solid_faces) continue;
      throw Fault(
          fmt::format("this drape would cut its solid into more than the limit of {} faces; use a coarser ground",
                      with_commas(max_solid_faces)));
    }
    const Fence& splitter = best_splitter(within, tolerance_);
    const Crossing crossing = *crossing_of(polygon, splitter);
    std::array<Polygon, 2> halves = split(std::move(polygon), crossing);
    for (std::size_t half = 0; half < 2; ++half) {
      const double sign = half == 0 ? 1 : -1;
      std::vector<Fence> left;
      std::copy_if(within.begin(), within.end(), std::back_inserter(left), [&](const Fence& fence) {
        return &fence != &splitter && std::max(sign * left_of_fence(splitter, fence[0]),
                                               sign * left_of_fence(splitter, fence[1])) > tolerance_;
      });
      open.emplace_back(std::move(halves[half]), std::move(left));
    }
  }
}

// The first crossing is where the outline goes over to the left of the fence.
std::optional<Partition::Crossing> Partition::crossing_of(const Polygon& polygon, const Fence& fence) const {
  const std::size_t count = polygon.sides.size();
  const auto at = [&](std::size_t i) { return seen_along(positions_[polygon.sides[i % count].corner.vertex], 2); };
  boost::container::small_vector<double, 8> levels;
  for (std::size_t i = 0; i < count; ++i) {
    const double level = left_of_fence(fence, at(i));
    levels.push_back(std::abs(level) > tolerance_ ? level : 0);
  }
  const auto [lowest, highest] = std::minmax_element(levels.begin(), levels.end());
  // A polygon always has sides, but GCC 14 warns unless that is checked.
  if (levels.empty() || *lowest >= 0 || *highest <= 0) return std::nullopt;

  Crossing crossing;
  std::array<double, 2> reach{};  // along the fence
  const Vec2 along = fence[1] - fence[0];
  for (std::size_t end = 0; end < 2; ++end) {
    auto side = static_cast<std::size_t>((end == 0 ? lowest : highest) - levels.begin());
    while (levels[side] * levels[(side + 1) % count] > 0) side = (side + 1) % count;
    crossing.sides[end] = side;
    crossing.shares[end] = levels[side] / (levels[side] - levels[(side + 1) % count]);
    reach[end] = dot(at(side) + (at(side + 1) - at(side)) * crossing.shares[end] - fence[0], along) / length(along);
  }
  // From above, the cut through an upright face is a point. A fence that only ends there cuts it too.
  const bool is_upright = std::abs(reach[1] - reach[0]) <= 2 * tolerance_;
  const double shared =
      std::min(std::max(reach[0], reach[1]), length(along)) - std::max(std::min(reach[0], reach[1]), 0.0);
  return shared > (is_upright ? -2 : 1) * tolerance_ ? std::optional(crossing) : std::nullopt;
}

// The first half lies left of the fence.
std::array<Partition::Polygon, 2> Partition::split(Polygon polygon, const Crossing& crossing) {
  const std::size_t count = polygon.sides.size();
  std::vector<Side> sides;
  std::array<std::size_t, 2> ends{};  // the corners on the fence
  for (std::size_t i = 0; i < count; ++i) {
    const Side side = sides.emplace_back(polygon.sides[i]);
    if (i != crossing.sides[0] && i != crossing.sides[1]) continue;
    const std::size_t end = i == crossing.sides[0] ? 0 : 1;
    ends[end] = sides.size();
    if (crossing.shares[end] == 1) continue;
    Line& line = lines_[side.line];
    const double distance = side.from + (side.to - side.from) * crossing.shares[end];
    auto vertex = line.vertices.lower_bound(distance - tolerance_ / 2);
    if (vertex == line.vertices.end() || vertex->first > distance + tolerance_ / 2) {
      vertex = line.vertices.emplace(distance, static_cast<Index>(positions_.size())).first;
      positions_.push_back(line.start + line.direction * distance);
    }
    sides.back().to = vertex->first;
    const Wedge corner =
        wedge_between(side.corner, polygon.sides[(i + 1) % count].corner, crossing.shares[end], vertex->second);
    sides.push_back({corner, side.line, vertex->first, side.to});
  }
  for (std::size_t& end : ends) end %= sides.size();

  polygon.sides.clear();
  std::array<Polygon, 2> halves{polygon, polygon};
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t i = ends[half]; i != ends[1 - half]; i = (i + 1) % sides.size())
      halves[half].sides.push_back(sides[i]);
  }
  const Side chord = side_on_new_line(sides[ends[1]].corner, sides[ends[0]].corner.vertex);
  halves[0].sides.push_back(chord);
  halves[1].sides.push_back({sides[ends[0]].corner, chord.line, chord.to, chord.from});
  return halves;
}

Partition::Piece Partition::operator[](std::size_t index) const {
  const Polygon& polygon = done_[index];
  Piece piece{{}, polygon.section, polygon.source_slot};
  for (std::size_t i = 0; i < polygon.sides.size(); ++i) {
    const auto& [corner, line, from, to] = polygon.sides[i];
    piece.corners.push_back(corner);
    const std::size_t first = piece.corners.size();
    const std::map<double, Index>& vertices = lines_[line].vertices;
    const Wedge& next = polygon.sides[(i + 1) % polygon.sides.size()].corner;
    for (auto one = vertices.upper_bound(std::min(from, to)); one != vertices.end() && one->first < std::max(from, to);
         ++one)
      piece.corners.push_back(wedge_between(corner, next, (one->first - from) / (to - from), one->second));
    if (to < from) std::reverse(piece.corners.begin() + static_cast<std::ptrdiff_t>(first), piece.corners.end());
  }
  return piece;
}

}  // namespace sgen::query
