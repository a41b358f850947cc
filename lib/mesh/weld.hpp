#pragma once

#include <span>

#include "mesh/mesh.hpp"

namespace sgen {

struct Welded {
  /// In lexicographic order, so that nothing depends on the order in which the points came.
  std::vector<Vec3> positions;
  /// For each point, its index in `positions`.
  std::vector<Index> index_of;
};

/// Merges points that lie within `tolerance` of each other along every axis, directly or through others.
Welded weld(std::span<const Vec3> points, double tolerance);

}  // namespace sgen
