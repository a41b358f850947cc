#pragma once

#include "base/arena.hpp"
#include "io/runs.hpp"

namespace sgen {

/// Triangles as glTF stores them: each vertex is a position, a normal and, if the material needs one, a uv.
struct GltfBlock {
  std::span<float> vertices;
  std::span<Index> indices;  ///< From this block's first vertex.
  Bounds bounds;
};

constexpr std::size_t floats_per_vertex(const Material& material) { return material.needs_uv ? 8 : 6; }

/// Blocks by group and material. The blocks of one key make one glTF primitive.
struct GltfGeometry {
  RunNumbers numbers;
  std::vector<std::vector<GltfBlock>> runs;

  void append(GltfGeometry&& other);
};

/// The placements' triangles, Y up, with `anchor` (in the model) as their origin. They live in `arena`.
GltfGeometry bake_for_gltf(std::span<const Placement* const> placements, Vec3 anchor, Arena& arena);

}  // namespace sgen
