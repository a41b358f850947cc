// Free-form deformation of a motif into a cell of a tiling. The surface is piecewise bilinear, so faces are first cut
// along its creases. Each edge is cut at the same points in both of its faces, which keeps a closed mesh closed.

#pragma once

#include "mesh/placement.hpp"
#include "surface/shell.hpp"

namespace sgen::surface {

/// The mesh of `flat`, with its materials and texture coordinates, laid onto a block before its turn. `to_unit`
/// takes the mesh to the cell's unit space, whose z reaches `thickness` outward. Faces are cut at every crease, and a
/// closed mesh stays closed. Throws `Fault` if that makes too many.
Mesh bent(const Placement& flat, const Transform& to_unit, const Block& block, double thickness);

}  // namespace sgen::surface
