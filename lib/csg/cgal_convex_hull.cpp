#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/convex_hull_3.h>

#include <map>

#include "csg/convex_hull.hpp"

namespace sgen::csg {

std::vector<Triangle> convex_hull(std::span<const Vec3> points) {
  using Point = CGAL::Exact_predicates_inexact_constructions_kernel::Point_3;
  std::vector<Point> input;
  std::map<Point, Index> index_of;
  for (const Vec3& point : points) {
    index_of.emplace(input.emplace_back(point.x, point.y, point.z), static_cast<Index>(index_of.size()));
  }
  if (input.size() < 4) return {};
  const auto third =
      std::find_if(input.begin(), input.end(), [&](const Point& p) { return !CGAL::collinear(input[0], input[1], p); });
  const auto is_off_plane = [&](const Point& p) { return !CGAL::coplanar(input[0], input[1], *third, p); };
  if (third == input.end() || std::none_of(input.begin(), input.end(), is_off_plane)) return {};

  std::vector<Point> corners;
  std::vector<std::array<std::size_t, 3>> faces;
  CGAL::convex_hull_3(input.begin(), input.end(), corners, faces);
  std::vector<Triangle> triangles;
  for (const auto& [a, b, c] : faces) {
    Triangle& triangle =
        triangles.emplace_back(Triangle{index_of.at(corners[a]), index_of.at(corners[b]), index_of.at(corners[c])});
    std::rotate(triangle.begin(), std::min_element(triangle.begin(), triangle.end()), triangle.end());
  }
  std::sort(triangles.begin(), triangles.end());
  return triangles;
}

}  // namespace sgen::csg
