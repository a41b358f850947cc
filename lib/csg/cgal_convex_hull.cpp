#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/convex_hull_3.h>

#include <map>

#include "csg/convex_hull.hpp"

namespace sgen::csg {

std::vector<Triangle> convex_hull(std::span<const Vec3> points) {
  using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
  using Point = Kernel::Point_3;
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

  // Not the overload for a list of triangles, which rounds its planes and so loses corners of flat sides.
  CGAL::Surface_mesh<Point> hull;
  CGAL::convex_hull_3(input.begin(), input.end(), hull);
  std::vector<Triangle> triangles;
  for (const auto face : hull.faces()) {
    Triangle& triangle = triangles.emplace_back();
    auto side = hull.halfedge(face);
    for (Index& corner : triangle) {
      corner = index_of.at(hull.point(hull.target(side)));
      side = hull.next(side);
    }
    std::rotate(triangle.begin(), std::min_element(triangle.begin(), triangle.end()), triangle.end());
  }
  std::sort(triangles.begin(), triangles.end());
  return triangles;
}

}  // namespace sgen::csg
