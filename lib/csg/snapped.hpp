// Turns the operands into exact geometry. After a turn, no doubles lie exactly in a given plane, so a vertex on flush
// faces is defined as the point where their sheets meet. Faces that were flush to within the tolerance are then exactly
// coplanar.

#pragma once

#include <deque>

#include "csg/exact.hpp"
#include "csg/facets.hpp"

namespace sgen::csg {

/// A strictly convex polygon that lies exactly in its plane: a facet, or a triangle of one.
struct Piece {
  boost::container::small_vector<const Point*, 4> corners;  ///< Anticlockwise from outside.
  const Plane* plane = nullptr;
  int facing = 1;  ///< -1 where the plane's normal points inward.
  Index facet = 0;
  Index shell = 0;
  Bounds box;  ///< Wide enough for the errors of the corners.
};

/// The operands with exact coordinates, on which all routes work. Each vertex is moved, by about the tolerance at most,
/// into the sheets of its facets, so that what is flush is exactly so at any angle.
struct Snapped {
  Snapped(const Facets& facets, double tolerance);

  std::deque<Plane> planes;  ///< Those of the sheets come first.
  std::deque<Point> points;  ///< One for each vertex.
  std::vector<Piece> pieces;
  /// For each sheet, whether a facet of it could not be moved into it, since more than three sheets meet at a vertex.
  std::vector<bool> is_warped;

 private:
  void add_point(const Facets& facets, Vec3 position, std::span<const Index> sheets, double tolerance);
  void add_pieces(const Facets& facets, Index index, double tolerance);
};

/// A convex part of the result's surface, anticlockwise from outside, and the facet that it lies in. Together they are
/// closed, but one's corner may lie on another's edge.
struct Fragment {
  boost::container::small_vector<Vec3, 4> corners;
  Index facet = 0;
};

/// All that a route is given.
struct Problem {
  std::span<const Term> terms;
  const Facets& facets;
  const Snapped& snapped;
  double tolerance = 0;
  /// For each facet, the first facet of its sheet that looks the same, so that the two can be merged unseen.
  std::vector<Index> looks;
};

}  // namespace sgen::csg
