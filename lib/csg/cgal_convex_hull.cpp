#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/convex_hull_3.h>

#include <map>
#include <unordered_map>

#include "csg/convex_hull.hpp"
#include "mesh/loops.hpp"

namespace sgen::csg {
namespace {

// The places in memory that the vertices of this thread's hull have had, numbered in the order of their first use.
thread_local std::unordered_map<const void*, std::size_t> vertex_slots;

}  // namespace
}  // namespace sgen::csg

// CGAL's quickhull starts each cone of new faces at the vertex with the lowest address, and that decides how flat sides
// are cut into triangles. This makes it compare the numbers above instead, which do not depend on the allocator.
template <class Traits, class Base>
struct CGAL::Time_stamper_impl<CGAL::Convex_hull_vertex_base_2<Traits, Base>>
    : No_time_stamp<Convex_hull_vertex_base_2<Traits, Base>> {
  template <class Counter>
  static void set_time_stamp(const void* vertex, Counter& /*counter*/) {
    sgen::csg::vertex_slots.try_emplace(vertex, sgen::csg::vertex_slots.size());
  }
  static bool less(const void* a, const void* b) {
    return sgen::csg::vertex_slots.at(a) < sgen::csg::vertex_slots.at(b);
  }
};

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
  vertex_slots = {};
  CGAL::convex_hull_3(input.begin(), input.end(), hull);
  std::vector<Triangle> triangles;
  for (const auto face : hull.faces()) {
    Triangle& triangle = triangles.emplace_back();
    auto side = hull.halfedge(face);
    for (Index& corner : triangle) {
      corner = index_of.at(hull.point(hull.target(side)));
      side = hull.next(side);
    }
    start_at_least(triangle);
  }
  std::sort(triangles.begin(), triangles.end());
  return triangles;
}

}  // namespace sgen::csg
