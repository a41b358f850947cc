#pragma once

#include <optional>

#include "csg/snapped.hpp"

namespace sgen::csg {

/// Convex polygons over shared vertices.
struct Surface {
  struct Face {
    Loop vertices;
    Index facet = 0;  ///< One that it lies in, or that looks the same.
    Vec3 normal;
  };
  std::vector<Vec3> positions;
  std::vector<Face> faces;
};

/// Rounds exact fragments to a mesh that is closed and manifold by index, and has nothing thinner than `tolerance`.
/// Fragments whose facets have one look are merged, and the result depends only on the
/// surface that they make. Gives nothing if features of about that size leave it in doubt.
std::optional<Surface> stitch(const Problem& problem, std::span<const Fragment> fragments, double tolerance);

/// Splits the vertices where pieces meet only along an edge or at a point. Returns false if the surface is not closed.
bool make_manifold(Surface& surface);

}  // namespace sgen::csg
