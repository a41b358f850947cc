// The solid is first cut along a regular grid, which gives it rings of quads that bend evenly. Halving its longest
// edges would do too, but would leave a pattern of diagonals, and many more faces on a thin rod.

#include <fmt/format.h>
#include <tsl/robin_map.h>

#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "mesh/builder.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/face_pieces.hpp"
#include "mesh/shading.hpp"
#include "mesh/triangulate.hpp"
#include "sculpt/sculpt.hpp"

namespace sgen::sculpt {
namespace {

// A vertex within this share of a cell from a cutting plane counts as lying in it, so that no sliver is cut off.
constexpr double snap_share = 0.005;
// The diagonal of a cell that is wider by that much on all sides is still no longer than its side times this.
constexpr double cell_diagonal = 1.75;

[[noreturn]] void refuse_faces() {
  throw Fault(fmt::format("this deform would cut its solid into more than the limit of {} faces; use a larger size",
                          with_commas(max_solid_faces)));
}

// Convex polygons over shared positions.
struct Polygons {
  struct Face {
    Index first = 0, count = 0;
    const Material* material = nullptr;
    Index slot = 0;
  };
  std::span<const Wedge> corners_of(const Face& face) const {
    return std::span(corners).subspan(face.first, face.count);
  }

  std::vector<Vec3> positions;
  std::vector<Wedge> corners;
  std::vector<Face> faces;
};

// Cuts polygons along equally spaced planes across one axis.
class Slicer {
 public:
  Slicer(Polygons& polygons, std::size_t axis, double low, double spacing)
      : whole_(polygons), axis_(axis), low_(low), spacing_(spacing) {}

  void run() {
    for (const Polygons::Face& face : polled(whole_.faces)) slice(face);
    whole_.corners = std::move(cut_.corners);
    whole_.faces = std::move(cut_.faces);
  }

 private:
  // Plane number n is at the level n.
  double level_of(Index vertex) const {
    const double level = (whole_.positions[vertex][axis_] - low_) / spacing_;
    return std::abs(level - std::round(level)) <= snap_share ? std::round(level) : level;
  }

  Wedge crossing(Wedge from, Wedge to, double level) {
    if (from.vertex > to.vertex) std::swap(from, to);
    const Vec3 start = whole_.positions[from.vertex], along = whole_.positions[to.vertex] - start;
    const double share = (low_ + level * spacing_ - start[axis_]) / along[axis_];
    const std::array<Index, 3> key{from.vertex, to.vertex, static_cast<Index>(level)};
    const auto [entry, is_new] = crossings_.try_emplace(key, static_cast<Index>(whole_.positions.size()));
    if (is_new) whole_.positions.push_back(start + along * share);
    return wedge_between(from, to, share, entry->second);
  }

  // The outline gets a corner at each plane. Each slab then takes the corners that lie in it, in their order.
  void slice(Polygons::Face face) {
    const std::span<const Wedge> corners = whole_.corners_of(face);
    outline_.clear();
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const Wedge &from = corners[i], &to = corners[(i + 1) % corners.size()];
      const double start = level_of(from.vertex), end = level_of(to.vertex), step = end > start ? 1 : -1;
      outline_.emplace_back(start, from);
      for (double level = (end > start ? std::floor(start) : std::ceil(start)) + step; (end - level) * step > 0;
           level += step)
        outline_.emplace_back(level, crossing(from, to, level));
    }
    // An edge that lies in a plane goes with the one before it, so that it is in just one slab.
    const std::size_t count = outline_.size();
    double slab = 0;
    places_.clear();
    for (std::size_t i = 0; i < 2 * count; ++i) {
      const double start = outline_[i % count].first, end = outline_[(i + 1) % count].first, before = slab;
      if (start != end || start != std::floor(start)) slab = std::floor(std::min(start, end));
      if (i < count) continue;
      places_.emplace_back(slab, i - count);
      if (before != slab) places_.emplace_back(before, i - count);
    }
    std::sort(places_.begin(), places_.end());
    face.first = static_cast<Index>(cut_.corners.size());
    for (std::size_t i = 0; i < places_.size(); ++i) {
      cut_.corners.push_back(outline_[places_[i].second].second);
      if (i + 1 < places_.size() && places_[i + 1].first == places_[i].first) continue;
      face.count = static_cast<Index>(cut_.corners.size()) - face.first;
      cut_.faces.push_back(face);
      face.first += face.count;
    }
    if (cut_.faces.size() > max_solid_faces) refuse_faces();
  }

  struct KeyHash {
    std::size_t operator()(const std::array<Index, 3>& key) const {
      return Address().child(key[0]).child(key[1]).child(key[2]).bits();
    }
  };

  Polygons& whole_;
  Polygons cut_;
  std::size_t axis_;
  double low_, spacing_;
  tsl::robin_map<std::array<Index, 3>, Index, KeyHash> crossings_;  // by the ends of an edge, and the plane
  std::vector<std::pair<double, Wedge>> outline_;                   // with the level of each corner
  std::vector<std::pair<double, std::size_t>> places_;              // a slab, and a corner of the outline in it
};

Polygons cut_finely(const Mesh& mesh, const Transform& to_frame, double size) {
  Polygons polygons;
  Bounds box;
  for (const Vec3& position : mesh.positions) box.add(polygons.positions.emplace_back(to_frame.point(position)));
  double area = 0, longest = 0;
  for (const Section& section : mesh.sections) {
    for (std::size_t i = 0; i < section.face_count(); ++i) {
      const std::span<const Index> face = section.face(i);
      polygons.faces.push_back({static_cast<Index>(polygons.corners.size()), static_cast<Index>(face.size()),
                                section.material, section.source_slot(i)});
      for (const Index corner : face) polygons.corners.push_back(section.wedges[corner]);
      area += length(area_vector(mesh.positions, section, face));
    }
    for (const Triangle& triangle : section.triangles) {
      const auto at = [&](std::size_t i) { return mesh.positions[section.wedges[triangle[i % 3]].vertex]; };
      for (std::size_t i = 0; i < 3; ++i) longest = std::max(longest, length(at(i + 1) - at(i)));
    }
  }
  if (longest <= size) return polygons;
  const double cell = size / cell_diagonal, most = max_solid_faces;
  if (area > most * 1.5 * cell * cell || largest_component(box.size()) > most * cell) refuse_faces();
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double slabs = std::ceil(box.size()[axis] / cell);
    if (slabs > 1) Slicer(polygons, axis, box.min[axis], box.size()[axis] / slabs).run();
  }
  return polygons;
}

// A larger polygon is cut into triangles while it is still flat. Quads are kept.
void triangulate_large_faces(Polygons& polygons) {
  std::vector<Vec3> outline;
  std::vector<Triangle> triangles;
  for (const Polygons::Face& face : std::exchange(polygons.faces, {})) {
    if (face.count <= 4) {
      polygons.faces.push_back(face);
      continue;
    }
    outline.clear();
    for (const Wedge& corner : polygons.corners_of(face)) outline.push_back(polygons.positions[corner.vertex]);
    triangulate_face(outline, triangles);
    // A sliver may have corners that no triangle reaches.
    if (triangles.size() + 2 != face.count) {
      triangles.clear();
      for (Index i = 2; i < face.count; ++i) triangles.push_back({0, i - 1, i});
    }
    for (const Triangle& triangle : triangles) {
      polygons.faces.push_back({static_cast<Index>(polygons.corners.size()), 3, face.material, face.slot});
      for (const Index corner : triangle) polygons.corners.push_back(Wedge(polygons.corners[face.first + corner]));
    }
  }
}

// The faces still have their normals from before they were moved. An edge that has lost its length is dropped, and a
// solid that has come inside out is turned.
Mesh mesh_of(const Polygons& polygons, const Mesh& original) {
  const std::vector<Vec3>& at = polygons.positions;
  Bounds box;
  for (const Vec3& position : at) box.add(position);
  const double tolerance = 1e-12 * box.reach();
  DisjointSets joined(at.size());
  double volume = 0;
  for (const Polygons::Face& face : polled(polygons.faces)) {
    const std::span<const Wedge> corners = polygons.corners_of(face);
    volume += dot(area_vector(corners.size(), [&](std::size_t i) { return at[corners[i].vertex]; }),
                  at[corners[0].vertex] - box.center());
    for (std::size_t to = 0, from = corners.size() - 1; to < corners.size(); from = to++) {
      if (largest_component(at[corners[from].vertex] - at[corners[to].vertex]) <= tolerance)
        joined.join(corners[from].vertex, corners[to].vertex);
    }
  }
  MeshBuilder builder(MeshBuilder::Slivers::keep);
  for (const Vec3& position : at) builder.add_vertex(position);
  std::vector<Corner> corners;
  for (const Polygons::Face& face : polygons.faces) {
    corners.clear();
    for (const Wedge& wedge : polygons.corners_of(face))
      corners.push_back({joined.find(wedge.vertex), wedge.uv, wedge.normal, wedge.color});
    if (volume < 0) std::reverse(corners.begin() + 1, corners.end());
    builder.add_face(corners, face.material, face.slot);
  }
  return std::move(builder).finish_like(original);
}

}  // namespace

Solid deformed(const Solid& solid, const Transform& frame, double size, const Deformation& move) {
  if (solid.mesh->face_count == 0) return solid;
  Polygons polygons = cut_finely(*solid.mesh, frame.inverse() * solid.frame, size);
  triangulate_large_faces(polygons);
  move(polygons.positions);
  const Mesh moved = mesh_of(polygons, *solid.mesh);
  polygons = {};

  // An edge is smooth where its faces had the same normals, so flat faces bend smoothly and creases stay.
  const HalfEdges edges(moved);
  const auto agree = [&](Index a, Index b) { return dot(edges.wedge(a).normal, edges.wedge(b).normal) > 0.9999; };
  Mesh mesh = shaded(edges, {}, [&](Index half) {
    return agree(half, edges.next(edges.twin[half])) && agree(edges.next(half), edges.twin[half]);
  });
  mesh.is_dense = true;
  mesh.rounding = 0;
  return {std::make_shared<Mesh>(std::move(mesh)), frame, solid.route};
}

}  // namespace sgen::sculpt
