// Checks that a mesh bounds a solid before a Boolean or a field uses it, and mends the faults that exporters commonly
// leave.

#pragma once

#include <boost/container/small_vector.hpp>

#include "mesh/mesh.hpp"

namespace sgen::csg {

using Loop = boost::container::small_vector<Index, 4>;

/// A mesh as closed shells that face away from its material.
struct Operand {
  struct Face {
    Loop vertices;
    const Section* section = nullptr;
    Index index = 0;  ///< In its section.
    /// Only for a warped face: the triangles that it has in its mesh, as vertices.
    std::vector<Triangle> triangles;
  };
  struct Shell {
    std::vector<Face> faces;
    bool is_cavity = false;
  };
  std::vector<Shell> shells;
};

/// Drops solids without thickness, closes seams between vertices that coincide, and turns shells that are inside out.
/// Throws a `Fault` whose text completes "the solid ..." if the mesh is open or crosses itself. Separate shells may
/// overlap.
Operand examine(const Mesh& mesh);

/// Drops each vertex that repeats the one before it.
void drop_repeats(Loop& loop);

}  // namespace sgen::csg
