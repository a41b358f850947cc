// Checks that a mesh bounds a solid before a Boolean or a field uses it, and mends the faults that exporters commonly
// leave.

#pragma once

#include <boost/container/small_vector.hpp>

#include "mesh/mesh.hpp"

namespace sgen::csg {

using Loop = boost::container::small_vector<Index, 4>;

inline std::span<const Index> span_of(const Loop& loop) { return {loop.data(), loop.size()}; }

/// A mesh as closed shells. Its solid is where the sum of their winding numbers is positive.
struct Operand {
  struct Face {
    const Section* section = nullptr;
    Index index = 0;  ///< In its section.
    Index first_corner = 0, corner_count = 0;
    Index first_triangle = 0, triangle_count = 0;
  };
  struct Shell {
    Index first_face = 0, face_count = 0;
    bool is_cavity = false;
  };

  std::span<const Face> faces_of(const Shell& shell) const {
    return std::span(faces).subspan(shell.first_face, shell.face_count);
  }
  std::span<const Index> vertices_of(const Face& face) const {
    return std::span(corners).subspan(face.first_corner, face.corner_count);
  }
  /// The triangles that a warped face has in its mesh, as vertices. Any other face has none.
  std::span<const Triangle> triangles_of(const Face& face) const {
    return std::span(triangles).subspan(face.first_triangle, face.triangle_count);
  }

  std::vector<Shell> shells;
  std::vector<Face> faces;  ///< Shell by shell.
  std::vector<Index> corners;
  std::vector<Triangle> triangles;
};

/// Drops solids without thickness, closes seams between vertices that coincide, and turns shells that are inside out.
/// Throws a `Fault` whose text completes "the solid ..." if the mesh is open. Shells may cross themselves and each
/// other.
Operand examine(const Mesh& mesh);

using Corners = std::array<Vec3, 3>;

/// Triangles that cover a shell.
std::vector<Corners> triangles_of(const Mesh& mesh, const Operand& operand, const Operand::Shell& shell);

}  // namespace sgen::csg
