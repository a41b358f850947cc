#include "batch/hypercube.hpp"

#include <set>

#include "base/random.hpp"

namespace sgen::batch {
namespace {

using Point = std::vector<std::uint64_t>;

// Where stratum `index` of `count` begins, without overflow.
std::uint64_t stratum_start(std::uint64_t index, std::uint64_t count, std::uint64_t size) {
  return size / count * index + size % count * index / count;
}

void step_on(Point& point, const Point& sizes) {
  for (std::size_t i = point.size(); i-- > 0 && ++point[i] == sizes[i];) point[i] = 0;
}

}  // namespace

std::vector<Point> latin_hypercube(const Point& sizes, std::uint64_t count) {
  const Address start = Address().named("hypercube");
  std::vector<Point> points(count, Point(sizes.size()));
  for (std::size_t axis = 0; axis < sizes.size(); ++axis) {
    for (std::uint64_t i = 0; i < count; ++i) {
      const Address draws = start.child(axis).child(i);
      const std::uint64_t low = stratum_start(i, count, sizes[axis]);
      const std::uint64_t width = stratum_start(i + 1, count, sizes[axis]) - low;
      points[i][axis] = low + (width > 1 ? draws.child(0).bits() % width : 0);
      std::swap(points[i][axis], points[draws.child(1).bits() % (i + 1)][axis]);
    }
  }

  // On a small grid points may coincide. Trading a coordinate with another point parts them and keeps the spread.
  constexpr int most_trades = 2000;
  std::multiset<Point> taken(points.begin(), points.end());
  for (std::uint64_t i = 0; i < count; ++i) {
    Point& point = points[i];
    for (int trade = 0; trade < most_trades && taken.count(point) > 1; ++trade) {
      const Address draws = start.named("trade").child(i).child(static_cast<std::uint64_t>(trade));
      Point& other = points[draws.child(0).bits() % count];
      const std::size_t axis = draws.child(1).bits() % sizes.size();
      Point first = point;
      Point second = other;
      std::swap(first[axis], second[axis]);
      if (first == second || taken.contains(first) || taken.contains(second)) continue;
      taken.erase(taken.find(point));
      taken.erase(taken.find(other));
      taken.insert(point = first);
      taken.insert(other = second);
    }
    if (taken.count(point) == 1) continue;
    taken.erase(taken.find(point));
    while (taken.contains(point)) step_on(point, sizes);
    taken.insert(point);
  }
  return {taken.begin(), taken.end()};
}

}  // namespace sgen::batch
