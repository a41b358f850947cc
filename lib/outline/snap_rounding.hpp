// Snap rounding (Hobby, "Practical segment intersection with finite precision output", 1999). Every end of an edge and
// every crossing marks the grid cell that it lies in, and each edge is then bent through the middles of all marked
// cells that it passes. The pieces meet only at their ends, however nearly the edges coincided, and none moves by a
// whole cell. All tests are exact in integers.

#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/mesh.hpp"

namespace sgen::outline {

__extension__ using WideInteger = __int128;

struct GridPoint {
  friend auto operator<=>(const GridPoint&, const GridPoint&) = default;
  GridPoint operator-(const GridPoint& other) const { return {x - other.x, y - other.y}; }

  /// Within this reach no product overflows.
  static constexpr double reach = 0x1p40;
  std::int64_t x = 0, y = 0;
};

inline Vec3 in_space(GridPoint point) { return {static_cast<double>(point.x), static_cast<double>(point.y), 0}; }
inline WideInteger exact_cross(GridPoint a, GridPoint b) { return WideInteger{a.x} * b.y - WideInteger{a.y} * b.x; }

struct SnappedEdges {
  struct Piece {
    Index from, to;
    Index edge;  ///< That it is part of.
  };

  std::vector<GridPoint> vertices;  ///< Sorted.
  std::vector<Piece> pieces;        ///< In the order of their edges.
};

/// It gives nothing if the edges meet more often than `most_meetings`.
std::optional<SnappedEdges> snap_round(const std::vector<std::array<GridPoint, 2>>& edges, std::size_t most_meetings);

}  // namespace sgen::outline
