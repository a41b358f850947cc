// The constrained Delaunay triangulation of a region. It has a file of its own because CGAL is slow to compile.

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <algorithm>
#include <map>

#include "base/cancellation_scope.hpp"
#include "mesh/triangulate.hpp"

namespace sgen {
namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using VertexBase = CGAL::Triangulation_vertex_base_with_info_2<Index, Kernel>;
using Winding = std::optional<int>;
using FaceBase =
    CGAL::Constrained_triangulation_face_base_2<Kernel, CGAL::Triangulation_face_base_with_info_2<Winding, Kernel>>;
using Triangulation =
    CGAL::Constrained_Delaunay_triangulation_2<Kernel, CGAL::Triangulation_data_structure_2<VertexBase, FaceBase>,
                                               CGAL::No_constraint_intersection_requiring_constructions_tag>;
using Vertex = Triangulation::Vertex_handle;
using Face = Triangulation::Face_handle;

// How often each edge of the triangulation is run along, from its first vertex to its second.
std::map<Edge, int> count_passes(const Triangulation& triangulation, const std::vector<Vertex>& vertices,
                                 std::span<const Edge> edges) {
  std::map<Edge, int> passes;
  for (const auto& [first, second] : polled(edges)) {
    Vertex next;
    Face face;
    int side = 0;
    // An edge is split wherever another vertex lies on it.
    for (Vertex from = vertices[first];
         from != vertices[second] && triangulation.includes_edge(from, vertices[second], next, face, side);
         from = next) {
      ++passes[{from->info(), next->info()}];
      --passes[{next->info(), from->info()}];
    }
  }
  return passes;
}

std::vector<Triangle> enclosed_triangles(Triangulation& triangulation, const std::map<Edge, int>& passes) {
  std::vector<Triangle> triangles;
  std::vector<Face> front{triangulation.infinite_face()};
  front.back()->info() = 0;
  for (std::size_t visited = 0; !front.empty();) {
    const Face face = front.back();
    front.pop_back();
    stop_if_cancelled(visited++);
    if (*face->info() != 0) {
      Triangle corners{face->vertex(0)->info(), face->vertex(1)->info(), face->vertex(2)->info()};
      if (*face->info() < 0) std::swap(corners[1], corners[2]);
      std::rotate(corners.begin(), std::min_element(corners.begin(), corners.end()), corners.end());
      triangles.push_back(corners);
    }
    for (int side = 0; side < 3; ++side) {
      const Face beyond = face->neighbor(side);
      if (beyond->info()) continue;
      const auto crossed = face->is_constrained(side) ? passes.find({face->vertex(Triangulation::ccw(side))->info(),
                                                                     face->vertex(Triangulation::cw(side))->info()})
                                                      : passes.end();
      beyond->info() = *face->info() - (crossed == passes.end() ? 0 : crossed->second);
      front.push_back(beyond);
    }
  }
  polled_sort(triangles);
  return triangles;
}

}  // namespace

std::optional<std::vector<Triangle>> triangulate_region(std::span<const Vec2> points, std::span<const Edge> edges) {
  Triangulation triangulation;
  std::vector<std::pair<Kernel::Point_2, Index>> numbered;
  std::map<Vec2, Index> first_at;
  for (Index i = 0; i < points.size(); ++i) {
    if (first_at.emplace(points[i], i).second) numbered.emplace_back(Kernel::Point_2(points[i].x, points[i].y), i);
  }
  triangulation.insert(numbered.begin(), numbered.end());
  if (triangulation.dimension() < 2) return std::vector<Triangle>();

  std::vector<Vertex> vertices(points.size());
  for (const Vertex vertex : triangulation.finite_vertex_handles()) vertices[vertex->info()] = vertex;
  for (Index i = 0; i < points.size(); ++i) vertices[i] = vertices[first_at[points[i]]];
  try {
    for (const auto& [first, second] : polled(edges)) {
      if (vertices[first] != vertices[second]) triangulation.insert_constraint(vertices[first], vertices[second]);
    }
  } catch (const Triangulation::Intersection_of_constraints_exception&) {
    return std::nullopt;
  }
  return enclosed_triangles(triangulation, count_passes(triangulation, vertices, edges));
}

}  // namespace sgen
