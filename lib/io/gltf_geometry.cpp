#include "io/gltf_geometry.hpp"

#include <cstring>

namespace sgen {
namespace {

// Four numbers that the compiler works on at once; the last is spare.
using Float4 = float __attribute__((vector_size(16)));

Float4 to_float4(Vec3 v) {
  return Float4{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z), 0};
}

// How far a block has been filled.
struct Fill {
  std::size_t vertices = 0;
  std::size_t indices = 0;
  Float4 low = to_float4(Bounds().min);
  Float4 high = to_float4(Bounds().max);
};

void bake_section(const Placement& placement, const Section& section, const Transform& transform,
                  std::vector<Vec2>& uvs, const GltfBlock& block, Fill& fill) {
  const std::size_t stride = floats_per_vertex(placement.material(section));
  const bool has_uvs = placement.material(section).needs_uv;
  if (has_uvs) placement.texture_coordinates(section, uvs);

  const auto first = static_cast<Index>(fill.vertices);
  const std::size_t second = transform.mirrors() ? 2 : 1;
  Index* index = &block.indices[fill.indices];
  for (const Triangle& triangle : section.triangles) {
    *index++ = first + triangle[0];
    *index++ = first + triangle[second];
    *index++ = first + triangle[3 - second];
  }

  const Transform normals = transform.for_normals();
  const Vec3* const positions = placement.mesh->positions.data();
  const Wedge* previous = nullptr;
  Float4 normal{};
  Float4 low = fill.low;
  Float4 high = fill.high;
  float* out = &block.vertices[fill.vertices * stride];
  for (const Wedge& wedge : section.wedges) {
    const Float4 position = to_float4(transform.point(positions[wedge.vertex]));
    low = position < low ? position : low;
    high = position > high ? position : high;
    if (previous == nullptr || wedge.normal != previous->normal) normal = to_float4(unit(normals.vector(wedge.normal)));
    previous = &wedge;
    std::memcpy(out, &position, sizeof position);
    std::memcpy(out + 3, &normal, 3 * sizeof(float));
    if (has_uvs) {
      const Vec2 uv = uvs[static_cast<std::size_t>(&wedge - section.wedges.data())];
      out[6] = static_cast<float>(uv.x);
      out[7] = static_cast<float>(1 - uv.y);  // glTF counts rows from the top
    }
    out += stride;
  }
  fill = {fill.vertices + section.wedges.size(), fill.indices + 3 * section.triangles.size(), low, high};
}

}  // namespace

void GltfGeometry::append(GltfGeometry&& other) {
  for (std::size_t own = 0; own < other.runs.size(); ++own) {
    const std::uint32_t run = numbers.number_of(other.numbers.keys()[own]);
    if (run == runs.size()) runs.emplace_back();
    std::move(other.runs[own].begin(), other.runs[own].end(), std::back_inserter(runs[run]));
  }
}

GltfGeometry bake_for_gltf(std::span<const Placement* const> placements, Vec3 anchor, Arena& arena) {
  GltfGeometry geometry;
  std::vector<std::uint32_t> run_of_section;
  std::vector<Fill> fills;
  for (const Placement* placement : placements) {
    for (const Section& section : placement->mesh->sections) {
      const Material& material = placement->material(section);
      const std::uint32_t run = run_of_section.emplace_back(geometry.numbers.number_of({placement->group, &material}));
      if (run == fills.size()) fills.emplace_back();
      fills[run].vertices += section.wedges.size();
      fills[run].indices += section.triangles.size() * 3;
    }
  }
  for (std::size_t run = 0; run < fills.size(); ++run) {
    const std::size_t stride = floats_per_vertex(*geometry.numbers.keys()[run].material);
    geometry.runs.push_back(
        {{arena.allocate<float>(fills[run].vertices * stride), arena.allocate<Index>(fills[run].indices)}});
    fills[run] = {};
  }

  std::vector<Vec2> uvs;
  auto run = run_of_section.begin();
  for (const Placement* placement : placements) {
    const auto& [origin, axes] = placement->transform;
    const Transform transform{turned_y_up(origin - anchor),
                              {turned_y_up(axes[0]), turned_y_up(axes[1]), turned_y_up(axes[2])}};
    for (const Section& section : placement->mesh->sections) {
      bake_section(*placement, section, transform, uvs, geometry.runs[*run][0], fills[*run]);
      ++run;
    }
  }
  for (std::size_t i = 0; i < fills.size(); ++i) {
    const Fill& fill = fills[i];
    geometry.runs[i][0].bounds = {{fill.low[0], fill.low[1], fill.low[2]}, {fill.high[0], fill.high[1], fill.high[2]}};
  }
  return geometry;
}

}  // namespace sgen
