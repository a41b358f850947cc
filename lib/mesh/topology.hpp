#pragma once

#include <cstdint>

#include "mesh/mesh.hpp"

namespace sgen {

/// How faces hang together by vertex index. No affine map changes it, and it adds up over separate meshes.
struct Topology {
  bool closed = true;    ///< Every edge is run along equally often in each direction.
  bool manifold = true;  ///< Every edge once at most in each direction, and one fan of faces at each vertex.
  std::uint64_t parts = 0;
  std::uint64_t genus = 0;  ///< Of the manifold parts, with their holes filled.
  std::uint64_t convex_edges = 0;
  std::uint64_t concave_edges = 0;

  Topology& operator+=(const Topology& other);
};

Topology topology_of(const Mesh& mesh);

}  // namespace sgen
