// Hole filling is used without these, and leaving them out saves time in the build.
#define CGAL_HOLE_FILLING_DO_NOT_USE_DT3
#define CGAL_HOLE_FILLING_DO_NOT_USE_CDT2

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/triangulate_hole.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/alpha_wrap_3.h>

#include "base/cancellation_scope.hpp"
#include "base/source.hpp"
#include "mesh/loops.hpp"
#include "mesh/weld.hpp"
#include "sculpt/surface_fitting.hpp"

namespace sgen::sculpt {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;

struct Watcher : CGAL::Alpha_wraps_3::internal::Wrapping_default_visitor {
  template <class Wrapper>
  void before_Steiner_point_insertion(const Wrapper& /*wrapper*/,
                                      const Point& /*point*/) {  // NOLINT(readability-identifier-naming)
    stop_if_cancelled();
    if (vertices_left-- == 0) throw Fault("this wrap needs too many faces; use a larger size");
  }
  std::size_t vertices_left = 0;
};

void make_canonical(std::vector<Triangle>& triangles) {
  for (Triangle& triangle : triangles) start_at_least(triangle);
  polled_sort(triangles);
}

}  // namespace

Wrapping alpha_wrap(std::span<const TriangleTree::Corners> triangles, double alpha, double offset,
                    std::size_t most_vertices) {
  std::vector<Point> points;
  std::vector<std::array<std::size_t, 3>> faces;
  for (const TriangleTree::Corners& corners : polled(triangles)) {
    const std::size_t first = points.size();
    for (const Vec3& corner : corners) points.emplace_back(corner.x, corner.y, corner.z);
    if (!CGAL::collinear(points[first], points[first + 1], points[first + 2]))
      faces.push_back({first, first + 1, first + 2});
  }
  if (faces.empty()) return {};
  CGAL::Surface_mesh<Point> mesh;
  Watcher watcher;
  watcher.vertices_left = most_vertices;
  // CGAL 5.5 reads the visitor from the last parameters, and later releases from those before them.
  CGAL::alpha_wrap_3(points, faces, alpha, offset, mesh, CGAL::parameters::visitor(std::ref(watcher)),
                     CGAL::parameters::visitor(std::ref(watcher)));

  std::vector<Vec3> positions(mesh.num_vertices());
  for (const auto vertex : mesh.vertices())
    positions[vertex] = {mesh.point(vertex).x(), mesh.point(vertex).y(), mesh.point(vertex).z()};
  Welded sorted = weld(positions, 0);
  Wrapping wrapping{std::move(sorted.positions)};
  for (const auto face : mesh.faces()) {
    const auto half = mesh.halfedge(face);
    wrapping.triangles.push_back({sorted.index_of[mesh.source(half)], sorted.index_of[mesh.target(half)],
                                  sorted.index_of[mesh.target(mesh.next(half))]});
  }
  make_canonical(wrapping.triangles);
  return wrapping;
}

std::vector<Triangle> triangles_across(std::span<const Vec3> loop) {
  std::vector<Point> points;
  for (const Vec3& point : loop) points.emplace_back(point.x, point.y, point.z);
  std::vector<CGAL::Triple<int, int, int>> found;
  // The search among Delaunay triangles is quicker, but its result can depend on addresses.
  CGAL::Polygon_mesh_processing::triangulate_hole_polyline(points, std::back_inserter(found),
                                                           CGAL::parameters::use_delaunay_triangulation(false));
  std::vector<Triangle> triangles;
  for (const auto& one : found) {
    Triangle& triangle = triangles.emplace_back(
        Triangle{static_cast<Index>(one.first), static_cast<Index>(one.second), static_cast<Index>(one.third)});
    std::sort(triangle.begin(), triangle.end());
  }
  make_canonical(triangles);
  return triangles;
}

}  // namespace sgen::sculpt
