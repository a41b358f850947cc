// Marching cubes gives each triangle one look, so a border between two looks follows the edges of triangles and is
// ragged. Here each look's share at each vertex is blurred over a few cells, and the triangles are cut where another
// look comes to lead. That is a level set of a smooth function. No vertex moves, so the surface stays as it was.

#pragma once

#include "field/march.hpp"

namespace sgen::field {

/// The patches' triangles refer to `positions` and `normals`, which gain the vertices on the borders.
void smooth_borders(std::vector<Patch>& patches, std::vector<Vec3>& positions, std::vector<Vec3>& normals,
                    std::span<const Look> looks, double cell);

}  // namespace sgen::field
