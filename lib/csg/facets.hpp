// Finds out what the user meant to be flush. Splits and turns leave faces that should coincide a few roundings apart,
// and an exact Boolean would keep the slivers between them. So vertices within a tolerance are welded, and faces that
// lie in one plane to within the tolerance are given one common plane, which is called a sheet.

#pragma once

#include <map>

#include "csg/boolean.hpp"
#include "csg/operand.hpp"

namespace sgen::csg {

/// The frame in which a Boolean is computed. It is aligned with the first solid, and scaled by a power of two so that
/// all coordinates lie between -1 and 1.
struct Workspace {
  explicit Workspace(std::span<const Term> terms);

  /// From a solid's mesh to the workspace.
  Transform local(const Placement& solid) const;

  Transform frame;  ///< Rigid, and without the scale.
  double scale = 1;
  /// Points that are closer than this are taken to coincide. It is a billionth of the size of the result, or more where
  /// the model lies so far from the origin that rounding is coarser.
  double tolerance = 0;
  /// For each term, whether it is a solid that comes near the result.
  std::vector<bool> matters;
};

/// A flat face of an operand, or a triangle of a warped one.
struct Facet {
  Loop vertices;
  Vec3 normal;
  double area = 0;
  Index shell = 0;
  /// Facets that lie in one plane, to within the tolerance, have the same sheet.
  Index sheet = 0;
  const Operand::Face* source = nullptr;
};

struct Shell {
  Index term = 0;
  bool is_cavity = false;
  /// Whether it is known not to touch itself.
  bool is_plain = false;
};

/// The plane that flush facets are taken to share: that of the largest.
struct Sheet {
  Vec3 normal;
  double offset = 0;
  Index facets = 0;
};

/// The operands in the workspace, with their vertices welded and their facets assigned to sheets.
struct Facets {
  /// Throws `BadOperand`.
  Facets(std::span<const Term> terms, const Workspace& space);

  std::vector<Vec3> positions;
  std::vector<Facet> facets;  ///< Shell by shell, in the order of the terms.
  std::vector<Shell> shells;
  std::vector<Sheet> sheets;

  /// A facet's triangles, as vertices. Facets with the same four vertices get the same diagonal.
  std::vector<Triangle> triangles_of(const Loop& vertices) const;

 private:
  void add_facets(const Operand::Face& face, Loop vertices, Vec3 normal, double tolerance);
  void add_warped(const Operand::Face& face, const Loop& vertices, std::span<const Index> welded, bool mirrors);
  void add_triangles(const Operand::Face& face, std::span<const Triangle> triangles);
  void find_sheets(double tolerance);

  std::map<const Mesh*, Operand> operands_;
  // The triangles of each warped face so far. The key lists its vertices from the lowest one toward the lower of its
  // two neighbours, so it is the same for both solids that share the face.
  std::map<Loop, std::vector<Triangle>> warped_;
};

}  // namespace sgen::csg
