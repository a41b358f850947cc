#include "csg/locator.hpp"

#include <utility>

#include "base/parallel.hpp"

namespace sgen::csg {

Locator::Locator(const Problem& problem) : problem_(problem), shells_(problem.facets.shells.size()) {
  const std::vector<Piece>& pieces = problem.snapped.pieces;
  std::vector<Bounds> shell_boxes(shells_.size());
  parallel_each(shells_.size(), [&](std::size_t shell) {
    auto piece =
        std::partition_point(pieces.begin(), pieces.end(), [&](const Piece& one) { return one.shell < shell; });
    shells_[shell].first_piece = static_cast<Index>(piece - pieces.begin());
    std::vector<Bounds> boxes;
    for (; piece != pieces.end() && piece->shell == shell; ++piece)
      shell_boxes[shell].add(boxes.emplace_back(piece->box));
    shells_[shell].tree = BoxTree(boxes);
  });
  shell_tree_ = BoxTree(shell_boxes);
}

bool Locator::survey(const Point& point, std::size_t axis, std::optional<Index> own, Surroundings& around) const {
  around.pieces.clear();
  around.windings.clear();
  bool is_clean = true;
  shell_tree_.overlapping(Bounds{point.at, point.at}.widened(point.error), [&](Index index) {
    const Shell& shell = problem_.facets.shells[index];
    std::array<int, 2> winding{};
    if (const Piece* const piece = own ? &problem_.snapped.pieces[*own] : nullptr;
        piece != nullptr && piece->shell == index && shell.is_plain) {
      const int outward = around.pieces.emplace_back(*own, piece->facing * piece->plane->slope(axis)).second;
      const int outside = shell.is_cavity ? -1 : 0;
      winding = {outside + (outward > 0 ? 1 : 0), outside + (outward > 0 ? 0 : 1)};
    } else {
      is_clean = is_clean && wind(point, axis, index, winding, around);
    }
    if (winding != std::array{0, 0}) around.windings.emplace_back(shell.term, winding);
  });

  // A solid of several shells holds the points at which their winding numbers add up to more than zero.
  std::sort(around.windings.begin(), around.windings.end(),
            [](const auto& a, const auto& b) { return a.first < b.first; });
  for (std::size_t level = 0; level < 2; ++level) {
    around.solids[level].clear();
    int sum = 0;
    for (std::size_t i = 0; i < around.windings.size(); ++i) {
      const Index term = around.windings[i].first;
      sum += around.windings[i].second[level];
      if (i + 1 < around.windings.size() && around.windings[i + 1].first == term) continue;
      if (std::exchange(sum, 0) > 0) around.solids[level].push_back({term});
    }
  }
  return is_clean;
}

bool Locator::wind(const Point& point, std::size_t axis, Index shell, std::array<int, 2>& winding,
                   Surroundings& around) const {
  Bounds ray = Bounds{point.at, point.at}.widened(point.error);
  ray.max[axis] = Bounds::far;
  bool is_clean = true;
  shells_[shell].tree.overlapping(ray, [&](Index i) {
    const Index index = shells_[shell].first_piece + i;
    const Piece& piece = problem_.snapped.pieces[index];
    const int slope = piece.plane->slope(axis);
    if (slope == 0) return;
    const int outward = slope * piece.facing;
    bool grazes = false;
    const Point* from = piece.corners.back();
    for (const Point* to : piece.corners) {
      const int within = outward * turn(*std::exchange(from, to), *to, point, axis);
      if (within < 0) return;
      grazes = grazes || within == 0;
    }
    is_clean = is_clean && !grazes;
    const int height = slope * side(point, *piece.plane);
    if (height <= 0) winding[0] += outward;
    if (height < 0) winding[1] += outward;
    if (height == 0) around.pieces.emplace_back(index, outward);
  });
  return is_clean;
}

}  // namespace sgen::csg
