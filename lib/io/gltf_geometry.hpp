// A GLB file states the size and the bounds of its geometry before the geometry itself. So placements are first only
// sorted into blocks and measured, and a block is baked into vertices when its turn comes to be written.

#pragma once

#include "io/runs.hpp"

namespace sgen {

/// Sections of placed meshes that have one group and one material.
struct GltfBlock {
  struct PlacedSection {
    const Placement* placement = nullptr;
    const Section* section = nullptr;
  };
  std::vector<PlacedSection> sections;
  std::vector<bool> is_mirrored;  ///< One for each section, so that the indices can be made without the placements.
  Vec3 anchor;                    ///< The point of the model that becomes the origin of the vertices.
  std::size_t vertex_count = 0;
  std::size_t index_count = 0;
  Bounds bounds;  ///< Of the vertices as they are written: Y up, and from the anchor.

  /// Each vertex is a position, a normal and, if the material needs them, texture coordinates.
  void bake_vertices(float* out) const;
  /// The block's vertices are numbered from `first_vertex`.
  void bake_indices(Index first_vertex, Index* out) const;
};

constexpr std::size_t floats_per_vertex(const Material& material) { return material.needs_uv ? 8 : 6; }

/// Blocks by group and material. The blocks of one key make one glTF primitive.
struct GltfGeometry {
  GltfGeometry() = default;
  /// The placements must outlive it.
  GltfGeometry(std::span<const Placement* const> placements, Vec3 anchor);

  void append(GltfGeometry&& other);

  RunNumbers numbers;
  std::vector<std::vector<GltfBlock>> runs;
};

}  // namespace sgen
