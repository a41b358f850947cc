#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace sgen {

using Ring = std::vector<Vec2>;

/// A region of the plane. Its rings do not cross, and have the inside on their left: holes run clockwise.
struct Profile {
  std::vector<Ring> rings;

  /// All rings' points, one ring after the other.
  std::vector<Vec2> points() const;
  /// As indices into `points()`.
  std::vector<std::array<Index, 2>> edges() const;
  /// Anticlockwise polygons that cover the region, as indices into `points()`: one where there are no holes.
  std::vector<std::vector<Index>> faces() const;
  /// Whether two of its corners coincide, or one lies on an edge.
  bool touches_itself() const;
};

/// The region that `rings` bound, in either winding; a ring inside another is a hole. Repeated points are dropped.
/// Throws `Fault` where a ring has no area or rings cross.
Profile make_profile(std::vector<Ring> rings);

/// Positive for an anticlockwise ring.
double signed_area(const Ring& ring);

/// How often a ring goes anticlockwise around a point that is not on it.
int winding_number(const Ring& ring, Vec2 point);
inline bool encloses(const Ring& ring, Vec2 point) { return winding_number(ring, point) != 0; }

/// About the origin.
const Profile& unit_square();

/// With its first vertex on +x.
Ring regular_polygon(std::size_t sides, double radius);

}  // namespace sgen
