#pragma once

#include "field/field.hpp"
#include "field/samples.hpp"

namespace sgen::field {

/// Counted in cells from a corner of the field, and below `max_field_span`.
using Cell = std::array<std::uint32_t, 3>;

/// The surface within one block.
struct Patch {
  std::vector<Vec3> positions;
  /// For each vertex that a neighbouring block has too, a key that is the same there. Else 0.
  std::vector<std::uint64_t> keys;
  std::vector<Triangle> triangles;
  std::vector<Index> looks;  ///< One for each triangle.
};

/// Marching cubes. A sample of zero is outside.
Patch march(Cell corner, const Block& block, const Values& values);

/// One mesh with smooth normals, and with each image projected along the axis that its face looks most along.
Mesh join(std::vector<Patch> patches, std::span<const Look> looks, const Grid& grid);

}  // namespace sgen::field
