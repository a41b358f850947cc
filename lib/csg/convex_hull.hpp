#pragma once

#include <span>

#include "mesh/mesh.hpp"

namespace sgen::csg {

/// Outward triangles over `points`, which must all differ, in a canonical order. Empty if they lie in one plane.
std::vector<Triangle> convex_hull(std::span<const Vec3> points);

}  // namespace sgen::csg
