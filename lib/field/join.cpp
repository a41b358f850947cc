// Joins the patches that marching cubes has made in separate blocks. Vertices on the border of a block are welded by
// their grid keys, normals are averaged by area, and texture coordinates are projected along the nearest axis.

#include <tsl/robin_map.h>

#include <bit>
#include <map>

#include "base/cancellation_scope.hpp"
#include "base/random.hpp"
#include "field/borders.hpp"
#include "mesh/builder.hpp"

namespace sgen::field {
namespace {

constexpr Index none = ~Index{0};

// Gives the patches' triangles the vertices of the whole, which it returns.
std::vector<Vec3> share_vertices(std::vector<Patch>& patches) {
  std::size_t count = 0, shared = 0;
  for (const Patch& patch : patches) {
    count += patch.keys.size();
    shared += patch.keys.size() - static_cast<std::size_t>(std::count(patch.keys.begin(), patch.keys.end(), 0));
  }
  std::vector<Vec3> positions;
  positions.reserve(count - shared / 2);
  // Keys are grid coordinates side by side, so they are scrambled before they index a table.
  struct KeyHash {
    std::size_t operator()(std::uint64_t key) const { return scramble(key); }
  };
  tsl::robin_map<std::uint64_t, Index, KeyHash> vertex_of(shared + 1);
  std::vector<Index> index_of;
  for (Patch& patch : patches) {
    stop_if_cancelled();
    index_of.clear();
    for (std::size_t i = 0; i < patch.keys.size(); ++i) {
      const auto fresh = static_cast<Index>(positions.size());
      index_of.push_back(fresh);
      if (patch.keys[i] != 0) index_of.back() = vertex_of.try_emplace(patch.keys[i], fresh).first->second;
      if (index_of.back() == fresh) positions.push_back(patch.positions[i]);
    }
    for (Triangle& triangle : patch.triangles) {
      for (Index& corner : triangle) corner = index_of[corner];
    }
    patch.positions = std::vector<Vec3>();
    patch.keys = std::vector<std::uint64_t>();
  }
  return positions;
}

std::vector<Vec3> normals_of(std::span<const Patch> patches, std::span<const Vec3> positions) {
  std::vector<Vec3> normals(positions.size());
  for (const Patch& patch : patches) {
    stop_if_cancelled();
    for (const auto& [a, b, c] : patch.triangles) {
      const Vec3 area = cross(positions[b] - positions[a], positions[c] - positions[a]);
      for (const Index corner : {a, b, c}) normals[corner] += area;
    }
  }
  for (Vec3& normal : normals) normal = unit(normal);
  return normals;
}

// Upright and not mirrored, as seen from outside.
Vec2 projected(Vec3 point, std::size_t axis, bool is_backward) {
  const double sign = is_backward ? -1 : 1;
  return axis == 0   ? Vec2{sign * point.y, point.z}
         : axis == 1 ? Vec2{-sign * point.x, point.z}
                     : Vec2{point.x, sign * point.y};
}

// Makes a section for each material, in the order in which they show, and returns the section of each look.
std::vector<std::size_t> add_sections(Mesh& mesh, std::span<const Patch> patches, std::span<const Look> looks) {
  std::vector<std::size_t> section_of(looks.size(), none), counts;
  std::map<const Material*, std::size_t> by_material;
  for (const Patch& patch : patches) {
    for (const Index look : patch.looks) {
      if (section_of[look] == none) {
        const auto [entry, is_new] = by_material.try_emplace(looks[look].material, counts.size());
        if (is_new) mesh.sections.push_back({.material = looks[look].material, .is_smooth = true});
        counts.resize(mesh.sections.size());
        section_of[look] = entry->second;
      }
      ++counts[section_of[look]];
    }
  }
  for (std::size_t i = 0; i < counts.size(); ++i) {
    mesh.sections[i].wedges.reserve(counts[i] * 3 / 4);
    mesh.sections[i].triangles.reserve(counts[i]);
    mesh.sections[i].corners.reserve(3 * counts[i]);
    mesh.sections[i].face_starts.reserve(counts[i] + 1);
    mesh.face_count = mesh.triangle_count += counts[i];
  }
  return section_of;
}

}  // namespace

Mesh join(std::vector<Patch> patches, std::span<const Look> looks, const Grid& grid) {
  Mesh mesh;
  mesh.positions = share_vertices(patches);
  std::vector<Vec3> normals = normals_of(patches, mesh.positions);
  if (grid.has_smooth_borders) smooth_borders(patches, mesh.positions, normals, looks, grid.cell);
  const std::vector<std::size_t> section_of = add_sections(mesh, patches, looks);

  // The latest two wedges at each vertex, each after its look and projection.
  using Recent = std::array<std::pair<Index, Index>, 2>;
  std::vector<Recent> recent(mesh.positions.size(), {{{none, 0}, {none, 0}}});
  for (Patch& patch : patches) {
    stop_if_cancelled();
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
      const Triangle& triangle = patch.triangles[i];
      const Look& look = looks[patch.looks[i]];
      Section& section = mesh.sections[section_of[patch.looks[i]]];
      const Vec3 facing = normals[triangle[0]] + normals[triangle[1]] + normals[triangle[2]];
      const std::size_t axis = dominant_axis(facing);
      const bool is_backward = facing[axis] < 0;
      const auto kind = static_cast<Index>(std::size_t{6} * look.first_alike + 2 * axis + (is_backward ? 1 : 0));
      Triangle& wedges = section.triangles.emplace_back();
      for (std::size_t j = 0; j < 3; ++j) {
        const Index vertex = triangle[j];
        Recent& known = recent[vertex];
        if (known[0].first != kind) std::swap(known[0], known[1]);
        if (known[0].first != kind) {
          known[0] = {kind, static_cast<Index>(section.wedges.size())};
          const Vec2 uv = projected(mesh.positions[vertex], axis, is_backward);
          section.wedges.push_back({vertex, {uv.x * look.repeats.x, uv.y * look.repeats.y}, normals[vertex]});
        }
        section.corners.push_back(wedges[j] = known[0].second);
      }
      section.face_starts.push_back(static_cast<Index>(section.corners.size()));
      section.set_source_slot(look.source_slot);
    }
    patch = {};
  }
  for (const Vec3& position : mesh.positions) mesh.bounds.add(position);
  mesh.reach = mesh.bounds.reach();
  mesh.finest = finest_feature(mesh);
  return mesh;
}

}  // namespace sgen::field
