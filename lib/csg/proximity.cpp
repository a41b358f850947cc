#include "csg/proximity.hpp"

namespace sgen::csg {
namespace {

// A piece, and those of its corners that the other piece has too. There are two such at most.
struct Party {
  const Piece& piece;
  std::array<const Point*, 2> common{};

  bool is_common(const Point* corner) const { return corner == common[0] || corner == common[1]; }

  // Whether its other corners all lie before the plane, or all behind it. The doubt is that of `clear_side`.
  bool is_beside(const Plane& plane, double margin) const {
    double low = HUGE_VAL, high = -HUGE_VAL;
    for (const Point* corner : piece.corners) {
      const double height = dot(plane.normal, corner->at), doubt = 2 * corner->error;
      const bool counts = !is_common(corner);
      low = std::min(low, counts ? height - doubt : HUGE_VAL);
      high = std::max(high, counts ? height + doubt : -HUGE_VAL);
    }
    return std::max(low + plane.offset, -high - plane.offset) > margin + 14 * plane.error + 1e-14;
  }

  // Whether its other corners all lie more than `least` beyond `start` along `direction`.
  bool is_beyond(Vec3 start, Vec3 direction, double least) const {
    double nearest = HUGE_VAL;
    for (const Point* corner : piece.corners)
      nearest = std::min(nearest, is_common(corner) ? HUGE_VAL : dot(corner->at - start, direction));
    return nearest > least;
  }

  double error() const {
    double largest = 0;
    for (const Point* corner : piece.corners) largest = std::max(largest, corner->error);
    return largest;
  }
};

// Looks for a plane at right angles to the piece of `own`, through one of its edges, that has `other` beyond it. The
// edge must hold all common corners. Such a plane contains the exact edge and the approximate normal. The normal's
// error does not matter, since the piece lies behind the plane for any direction that is on the right side of its own.
bool has_parting_edge(const Party& own, const Party& other, double margin, double error) {
  const Vec3 normal = own.piece.plane->normal * own.piece.facing;
  const std::span<const Point* const> corners = own.piece.corners;
  const int wanted = (own.common[0] != nullptr ? 1 : 0) + (own.common[1] != nullptr ? 1 : 0);
  Vec3 both;
  double both_least = 0;
  for (std::size_t to = 0, from = corners.size() - 1; to < corners.size(); from = to++) {
    if ((own.is_common(corners[from]) ? 1 : 0) + (own.is_common(corners[to]) ? 1 : 0) != wanted) continue;
    const Vec3 edge = corners[to]->at - corners[from]->at, outward = cross(edge, normal);
    // The value that is tested is the volume of the edge, the normal and a spoke to the other corner. The edge and the
    // spoke are each off by 2 √3 times the error at most, and no spoke is longer than 14.
    const double least = (margin + 4 * error + 1e-14) * sum_of_sizes(edge) + 56 * error;
    if (other.is_beyond(corners[from]->at, outward, least)) return true;
    both += outward;
    both_least += least;
  }
  // Opposite corners of a grid lie on the lines of each other's edges, so only a plane between those parts them.
  return wanted == 1 && other.is_beyond(own.common[0]->at, both, both_least);
}

// 1 if a piece runs from one corner straight to the other, -1 if it runs the other way, and 0 if they are no edge.
int direction_in(const Piece& piece, const Point* start, const Point* end) {
  const std::span<const Point* const> corners = piece.corners;
  for (std::size_t to = 0, from = corners.size() - 1; to < corners.size(); from = to++) {
    if (corners[from] == start && corners[to] == end) return 1;
    if (corners[from] == end && corners[to] == start) return -1;
  }
  return 0;
}

}  // namespace

Proximity proximity_of(const Piece& first, const Piece& second, double margin) {
  // Large polygons are rare, and comparing all their corners would take quadratic time.
  constexpr std::size_t most_comparisons = 1024;
  const bool is_small = first.corners.size() * second.corners.size() <= most_comparisons;
  std::array<const Point*, 2> common{};
  std::size_t count = 0;
  if (first.shell == second.shell && is_small) {
    for (const Point* corner : first.corners) {
      bool is_common = false;
      for (const Point* other : second.corners) is_common |= corner == other;
      if (is_common) common[count++ % 2] = corner;
    }
  }
  if (count > 2) return Proximity::near;
  if (count == 2 && direction_in(first, common[0], common[1]) * direction_in(second, common[0], common[1]) != -1)
    return Proximity::near;
  const Party a{first, common}, b{second, common};
  const Proximity if_parted = count == 2 ? Proximity::hinged : Proximity::apart;
  if (first.plane != second.plane && (a.is_beside(*second.plane, margin) || b.is_beside(*first.plane, margin)))
    return count == 0 ? Proximity::clear : if_parted;
  if (!is_small) return Proximity::near;
  const double error = std::max(a.error(), b.error());
  return has_parting_edge(a, b, margin, error) || has_parting_edge(b, a, margin, error) ? if_parted : Proximity::near;
}

bool is_thin(const Piece& piece, double margin) {
  // A convex polygon is thinnest at a triangle of three consecutive corners.
  const std::size_t count = piece.corners.size();
  for (std::size_t i = 0; i < (count == 3 ? 1 : count); ++i) {
    const Vec3 start = piece.corners[i]->at;
    const Vec3 in = piece.corners[(i + 1) % count]->at - start, across = piece.corners[(i + 2) % count]->at - start;
    const Vec3 area = cross(in, across);
    if (dot(area, area) <= margin * margin * 2 * (dot(in, in) + dot(across, across))) return true;
  }
  return false;
}

}  // namespace sgen::csg
