#include "io/gltf_geometry.hpp"

#include "io/buffer.hpp"

namespace sgen {
namespace {

struct Fill {
  std::size_t floats = 0;
  std::size_t indices = 0;
};

void bake_section(const Placement& placement, const Section& section, const Transform& transform,
                  std::vector<Vec2>& uvs, GltfBlock& block, Fill& fill) {
  const std::size_t stride = floats_per_vertex(placement.material(section));
  const bool has_uvs = placement.material(section).needs_uv;
  if (has_uvs) placement.texture_coordinates(section, uvs);

  const auto first = static_cast<Index>(fill.floats / stride);
  const bool mirrors = transform.mirrors();
  for (const auto& [a, b, c] : section.triangles) {
    for (const Index corner : {a, mirrors ? c : b, mirrors ? b : c}) block.indices[fill.indices++] = first + corner;
  }

  const Transform normals = transform.for_normals();
  Vec3 own_normal{2, 0, 0};  // like no real one
  Float3 normal{};
  Bounds bounds;
  for (std::size_t i = 0; i < section.wedges.size(); ++i, fill.floats += stride) {
    const Wedge& wedge = section.wedges[i];
    const Vec3 position = transform.point(placement.mesh->positions[wedge.vertex]);
    bounds.add(position);
    if (wedge.normal != own_normal) normal = to_floats(unit(normals.vector(own_normal = wedge.normal)));
    float* const out = &block.vertices[fill.floats];
    std::copy_n(to_floats(position).begin(), 3, out);
    std::copy_n(normal.begin(), 3, out + 3);
    if (!has_uvs) continue;
    out[6] = static_cast<float>(uvs[i].x);
    out[7] = static_cast<float>(1 - uvs[i].y);  // glTF counts rows from the top
  }
  block.bounds.add(bounds);
}

}  // namespace

void GltfGeometry::append(GltfGeometry&& other) {
  for (std::size_t own = 0; own < other.runs.size(); ++own) {
    const std::uint32_t run = numbers.number_of(other.numbers.keys()[own]);
    if (run == runs.size()) runs.emplace_back();
    std::move(other.runs[own].begin(), other.runs[own].end(), std::back_inserter(runs[run]));
  }
}

GltfGeometry bake_for_gltf(std::span<const Placement* const> placements, Vec3 anchor) {
  GltfGeometry geometry;
  std::vector<std::uint32_t> run_of_section;
  std::vector<Fill> fills;
  for (const Placement* placement : placements) {
    for (const Section& section : placement->mesh->sections) {
      const Material& material = placement->material(section);
      const std::uint32_t run = run_of_section.emplace_back(geometry.numbers.number_of({placement->group, &material}));
      if (run == fills.size()) fills.emplace_back();
      fills[run].floats += section.wedges.size() * floats_per_vertex(material);
      fills[run].indices += section.triangles.size() * 3;
    }
  }
  for (Fill& fill : fills) {
    GltfBlock& block = geometry.runs.emplace_back().emplace_back();
    block.vertices.resize(fill.floats);
    block.indices.resize(fill.indices);
    fill = {};
  }

  std::vector<Vec2> uvs;
  auto run = run_of_section.begin();
  for (const Placement* placement : placements) {
    const Transform transform =
        z_up_to_y_up * Transform{placement->transform.origin - anchor, placement->transform.axes};
    for (const Section& section : placement->mesh->sections) {
      bake_section(*placement, section, transform, uvs, geometry.runs[*run][0], fills[*run]);
      ++run;
    }
  }
  return geometry;
}

}  // namespace sgen
