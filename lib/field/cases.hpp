// The table of marching cubes. It is computed, not copied from the original paper, whose table leaves holes where a
// face of a cell is ambiguous. cases.cpp says why this one always gives a closed manifold.

#pragma once

#include <array>
#include <cstdint>

namespace sgen::field {

/// A corner of a cell has its x, y and z in bits 0, 1 and 2. An edge runs from a corner along +x, +y or +z.
struct CellEdge {
  std::uint8_t corner = 0;
  std::uint8_t axis = 0;
  friend auto operator<=>(const CellEdge&, const CellEdge&) = default;
};

/// The surface within a cell, as triangles over the edges that it crosses, anticlockwise from outside.
struct Case {
  std::array<std::array<CellEdge, 3>, 5> triangles;
  std::uint8_t count = 0;
};

/// By the corners that are inside, one bit for each.
const std::array<Case, 256>& marching_cases();

}  // namespace sgen::field
