#include "mesh/weld.hpp"

#include "base/cancellation_scope.hpp"
#include "mesh/disjoint_sets.hpp"

namespace sgen {
namespace {

// Points are sorted along one direction, so that only neighbours in that order need comparing. The direction is skew,
// since a regular model has many points with the same x, y or z.
constexpr Vec3 skew{0.5773502691896258, 0.3183098861837907, 0.1043405446276835};

}  // namespace

Welded weld(std::span<const Vec3> points, double tolerance) {
  std::vector<std::pair<double, Index>> order;
  order.reserve(points.size());
  for (Index i = 0; i < points.size(); ++i) order.emplace_back(dot(points[i], skew), i);
  polled_sort(order, [](const auto& a, const auto& b) { return a.first < b.first; });

  DisjointSets sets(points.size());
  std::vector<std::pair<double, Index>> distinct;
  for (const auto& [key, index] : polled(order)) {
    stop_if_cancelled(index);
    bool is_repeat = false;
    for (auto other = distinct.rbegin();
         other != distinct.rend() && key - other->first <= 1.01 * tolerance && !is_repeat; ++other) {
      const double distance = largest_component(points[index] - points[other->second]);
      if (distance <= tolerance) sets.join(index, other->second);
      is_repeat = distance == 0;
    }
    if (!is_repeat) distinct.emplace_back(key, index);
  }

  std::vector<Vec3> least(points.begin(), points.end());
  std::vector<Index> roots;
  for (Index i = 0; i < points.size(); ++i) {
    const Index root = sets.find(i);
    if (root == i) roots.push_back(i);
    least[root] = std::min(least[root], points[i]);
  }
  polled_sort(roots, [&](Index a, Index b) { return least[a] < least[b]; });

  Welded welded{{}, std::vector<Index>(points.size())};
  for (const Index root : roots) {
    welded.index_of[root] = static_cast<Index>(welded.positions.size());
    welded.positions.push_back(least[root]);
  }
  for (Index i = 0; i < points.size(); ++i) welded.index_of[i] = welded.index_of[sets.find(i)];
  return welded;
}

}  // namespace sgen
