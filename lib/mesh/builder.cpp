#include "mesh/builder.hpp"

#include <algorithm>

#include "base/cancellation_scope.hpp"
#include "base/random.hpp"
#include "mesh/triangulate.hpp"

namespace sgen {
namespace {

constexpr Index nowhere = ~Index{0};

void add_triangles(const std::vector<Vec3>& positions, Section& section) {
  std::vector<Vec3> outline;
  std::vector<Triangle> pieces;
  for (std::size_t index = 0; index < section.face_count(); ++index) {
    const std::span<const Index> face = section.face(index);
    stop_if_cancelled(index);
    outline.clear();
    for (const Index corner : face) outline.push_back(positions[section.wedges[corner].vertex]);
    section.is_warped = section.is_warped || is_warped(outline);
    triangulate_face(outline, pieces);
    for (const auto& [a, b, c] : pieces) section.triangles.push_back({face[a], face[b], face[c]});
  }
}

}  // namespace

std::size_t MeshBuilder::PositionHash::operator()(const Vec3& position) const {
  return Address().numbered(position.x).numbered(position.y).numbered(position.z).bits();
}

Index MeshBuilder::add_vertex(Vec3 position) {
  mesh_.positions.push_back(position);
  return static_cast<Index>(mesh_.positions.size() - 1);
}

Index MeshBuilder::weld_vertex(Vec3 position) {
  const auto [entry, is_new] = welded_.try_emplace(position, 0);
  if (is_new) entry->second = add_vertex(position);
  return entry->second;
}

void MeshBuilder::add_face(std::span<const Corner> corners, const Material* material, Index source_slot) {
  kept_.clear();
  for (const Corner& corner : corners) {
    if (kept_.empty() || kept_.back().vertex != corner.vertex) kept_.push_back(corner);
  }
  while (kept_.size() > 1 && kept_.back().vertex == kept_.front().vertex) kept_.pop_back();
  if (kept_.size() < 3) return;
  const Vec3 area = area_vector(kept_.size(), [&](std::size_t i) { return mesh_.positions[kept_[i].vertex]; });
  if (area == Vec3() && slivers_ == Slivers::drop) return;

  const Vec3 face_normal = unit(area / largest_component(area));
  const bool is_smooth = std::all_of(kept_.begin(), kept_.end(), [](const Corner& c) { return c.normal.has_value(); });
  const auto [entry, is_new] = section_of_.try_emplace({material, is_smooth}, mesh_.sections.size());
  if (is_new) mesh_.sections.push_back({.material = material, .is_smooth = is_smooth});
  Section& section = mesh_.sections[entry->second];

  for (const Corner& corner : kept_) {
    const Wedge wedge{corner.vertex, corner.uv.value_or(Vec2()),
                      is_smooth ? unit(*corner.normal, face_normal) : face_normal};
    const auto fresh = static_cast<Index>(section.wedges.size());
    const Index index = is_smooth ? add_smooth_wedge(entry->second, wedge) : fresh;
    if (index == fresh) section.wedges.push_back(wedge);
    if (index == fresh && !corner.uv) unmapped_.emplace_back(entry->second, index);
    section.corners.push_back(index);
  }
  stop_if_cancelled(section.face_starts.size());
  section.face_starts.push_back(static_cast<Index>(section.corners.size()));
  section.set_source_slot(source_slot);
}

// Returns the index of an equal wedge if one was seen lately, and else the index that a new one will have.
Index MeshBuilder::add_smooth_wedge(std::size_t section, const Wedge& wedge) {
  const std::vector<Wedge>& wedges = mesh_.sections[section].wedges;
  recent_wedges_.resize(mesh_.positions.size(), {{{nowhere, 0}, {nowhere, 0}}});
  auto& recent = recent_wedges_[wedge.vertex];
  for (const auto& [its_section, index] : recent) {
    if (its_section == section && wedges[index] == wedge) return index;
  }
  recent[1] = recent[0];
  recent[0] = {static_cast<Index>(section), static_cast<Index>(wedges.size())};
  return recent[0].second;
}

void MeshBuilder::drop_unused_vertices() {
  std::vector<Index> new_index(mesh_.positions.size(), nowhere);
  for (const Section& section : mesh_.sections) {
    for (const Wedge& wedge : section.wedges) new_index[wedge.vertex] = 0;
  }
  Index kept = 0;
  for (std::size_t vertex = 0; vertex < new_index.size(); ++vertex) {
    if (new_index[vertex] == nowhere) continue;
    mesh_.positions[kept] = mesh_.positions[vertex];
    new_index[vertex] = kept++;
  }
  mesh_.positions.resize(kept);
  for (Section& section : mesh_.sections) {
    for (Wedge& wedge : section.wedges) wedge.vertex = new_index[wedge.vertex];
  }
}

void MeshBuilder::project_missing_uvs() {
  const Vec3 size = mesh_.bounds.size();
  for (const auto& [section, index] : polled(unmapped_)) {
    Wedge& wedge = mesh_.sections[section].wedges[index];
    Vec3 p = mesh_.positions[wedge.vertex] - mesh_.bounds.min;
    for (std::size_t axis = 0; axis < 3; ++axis) p[axis] = size[axis] > 0 ? p[axis] / size[axis] : 0;
    switch (dominant_axis(wedge.normal)) {
      case 0: wedge.uv = {wedge.normal.x > 0 ? p.y : 1 - p.y, p.z}; break;
      case 1: wedge.uv = {wedge.normal.y < 0 ? p.x : 1 - p.x, p.z}; break;
      default: wedge.uv = {p.x, wedge.normal.z > 0 ? p.y : 1 - p.y};
    }
  }
}

Mesh MeshBuilder::finish() && {
  drop_unused_vertices();
  for (const Vec3& position : mesh_.positions) mesh_.bounds.add(position);
  mesh_.reach = mesh_.bounds.reach();
  project_missing_uvs();
  for (Section& section : mesh_.sections) {
    add_triangles(mesh_.positions, section);
    mesh_.face_count += section.face_count();
    mesh_.triangle_count += section.triangles.size();
  }
  return std::move(mesh_);
}

double finest_feature(const Mesh& mesh) {
  double least = length(mesh.bounds.size());
  for (const Section& section : mesh.sections) {
    for (const Triangle& triangle : polled(section.triangles)) {
      const auto at = [&](std::size_t i) { return mesh.positions[section.wedges[triangle[i]].vertex]; };
      const double longest = std::max({length(at(1) - at(0)), length(at(2) - at(1)), length(at(0) - at(2))});
      const double height = length(cross(at(1) - at(0), at(2) - at(0))) / longest;
      if (height > 0) least = std::min(least, height);
    }
  }
  return mesh.face_count > 0 ? least : 0;
}

Vec3 rightward(Vec3 normal) {
  const bool is_level = std::abs(normal.x) + std::abs(normal.y) < 1e-6 * std::abs(normal.z);
  return is_level ? Vec3{1, 0, 0} : Vec3{-normal.y, normal.x, 0};
}

}  // namespace sgen
