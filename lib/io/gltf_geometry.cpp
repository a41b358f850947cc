#include "io/gltf_geometry.hpp"

#include "base/cancellation_scope.hpp"
#include "io/buffer.hpp"

namespace sgen {
namespace {

// A block is baked by one task, into memory that should stay in the processor's cache.
constexpr std::size_t block_vertices = 16'384;

// The placements of a large scene lie far beyond the cache, so each is fetched a few turns before it is needed.
constexpr std::size_t look_ahead = 8;
void prefetch(const Placement& placement) {
  __builtin_prefetch(&placement);
  __builtin_prefetch(&placement.transform.axes[1].z);
  __builtin_prefetch(&placement.group);
}

Transform in_file(const Placement& placement, Vec3 anchor) {
  const auto& [origin, axes] = placement.transform;
  return {turned_y_up(origin - anchor), {turned_y_up(axes[0]), turned_y_up(axes[1]), turned_y_up(axes[2])}};
}

void add_section(GltfBlock& block, const Placement& placement, const Section& section) {
  block.sections.push_back({&placement, &section});
  block.is_mirrored.push_back(placement.transform.mirrors());
  block.vertex_count += section.wedges.size();
  block.index_count += 3 * section.triangles.size();
  const Transform transform = in_file(placement, block.anchor);
  const Mesh& mesh = *placement.mesh;
  // A lone section uses all vertices, and those are fewer than its wedges.
  if (mesh.sections.size() == 1) {
    for (const Vec3& position : mesh.positions) block.bounds.add(transform.point(position));
  } else {
    for (const Wedge& wedge : section.wedges) block.bounds.add(transform.point(mesh.positions[wedge.vertex]));
  }
}

}  // namespace

void GltfBlock::bake_vertices(float* out) const {
  std::vector<Vec2> uvs;
  for (std::size_t i = 0; i < sections.size(); ++i) {
    if (i + look_ahead < sections.size()) prefetch(*sections[i + look_ahead].placement);
    const auto [placement, section] = sections[i];
    const bool has_uvs = placement->material(*section).needs_uv;
    if (has_uvs) placement->texture_coordinates(*section, uvs);
    const Transform transform = in_file(*placement, anchor);
    const Transform normals = transform.for_normals();
    const Vec3* const positions = placement->mesh->positions.data();
    const Wedge* previous = nullptr;
    Float3 normal{};
    for (const Wedge& wedge : polled(section->wedges)) {
      const Float3 position = to_floats(transform.point(positions[wedge.vertex]));
      if (previous == nullptr || wedge.normal != previous->normal)
        normal = to_floats(unit(normals.vector(wedge.normal)));
      previous = &wedge;
      for (const float coordinate : position) *out++ = coordinate;
      for (const float coordinate : normal) *out++ = coordinate;
      if (!has_uvs) continue;
      const Vec2 uv = uvs[static_cast<std::size_t>(&wedge - section->wedges.data())];
      *out++ = static_cast<float>(uv.x);
      *out++ = static_cast<float>(1 - uv.y);  // glTF counts rows from the top.
    }
  }
}

void GltfBlock::bake_indices(Index first_vertex, Index* out) const {
  for (std::size_t i = 0; i < sections.size(); ++i) {
    const Section* const section = sections[i].section;
    const std::size_t second = is_mirrored[i] ? 2 : 1;
    for (const Triangle& triangle : section->triangles) {
      *out++ = first_vertex + triangle[0];
      *out++ = first_vertex + triangle[second];
      *out++ = first_vertex + triangle[3 - second];
    }
    first_vertex += static_cast<Index>(section->wedges.size());
  }
}

GltfGeometry::GltfGeometry(std::span<const Placement* const> placements, Vec3 anchor) {
  for (const Placement* placement : placements) {
    if (placement->mesh->face_count > block_vertices / 64) stop_if_cancelled();
    for (const Section& section : placement->mesh->sections) {
      const std::uint32_t run = numbers.number_of({placement->group, &placement->material(section)});
      if (run == runs.size()) runs.emplace_back();
      if (runs[run].empty() || runs[run].back().vertex_count >= block_vertices) runs[run].push_back({.anchor = anchor});
      add_section(runs[run].back(), *placement, section);
    }
  }
}

void GltfGeometry::append(GltfGeometry&& other) {
  for (std::size_t own = 0; own < other.runs.size(); ++own) {
    const std::uint32_t run = numbers.number_of(other.numbers.keys()[own]);
    if (run == runs.size()) runs.emplace_back();
    std::move(other.runs[own].begin(), other.runs[own].end(), std::back_inserter(runs[run]));
  }
}

}  // namespace sgen
