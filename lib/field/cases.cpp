#include "field/cases.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <stdexcept>
#include <vector>

// The surface's trace on a face depends on that face's corners alone, so two cells agree on it and the mesh is closed.
// No other edge of a triangle lies in a face, so each edge has two triangles and the mesh is manifold.

namespace sgen::field {
namespace {

CellEdge edge_between(unsigned a, unsigned b) {
  return {static_cast<std::uint8_t>(a & b), static_cast<std::uint8_t>(std::countr_zero(a ^ b))};
}

bool share_a_face(CellEdge a, CellEdge b) {
  const unsigned alike = ~static_cast<unsigned>(a.corner ^ b.corner) & ~(1U << a.axis) & ~(1U << b.axis);
  return (alike & 7) != 0;
}

// On each face, one line cuts off each run of corners that are inside. So two that lie diagonally are kept apart.
std::map<CellEdge, CellEdge> traces_of(unsigned inside) {
  std::map<CellEdge, CellEdge> next;
  for (unsigned face = 0; face < 6; ++face) {
    const unsigned axis = face / 2, u = 1U << (axis + 1) % 3, v = 1U << (axis + 2) % 3, first = face % 2 << axis;
    std::array<unsigned, 4> ring{first, first | u, first | u | v, first | v};
    if (face % 2 == 0) std::reverse(ring.begin(), ring.end());  // now anticlockwise from outside
    const auto is_inside = [&](unsigned i) { return (inside >> ring[i % 4] & 1) != 0; };
    const auto edge_after = [&](unsigned i) { return edge_between(ring[i % 4], ring[(i + 1) % 4]); };
    for (unsigned before = 0; before < 4; ++before) {
      if (is_inside(before) || !is_inside(before + 1)) continue;
      unsigned last = before + 1;
      while (is_inside(last + 1)) ++last;
      next[edge_after(before)] = edge_after(last);
    }
  }
  return next;
}

void add_fan(std::vector<CellEdge> loop, Case& result) {
  const auto has_inner_diagonals = [&] {
    return std::none_of(loop.begin() + 2, loop.end() - 1, [&](CellEdge edge) { return share_a_face(loop[0], edge); });
  };
  for (std::size_t turns = 0; !has_inner_diagonals(); ++turns) {
    if (turns == loop.size()) throw std::logic_error("a loop of marching cubes has no fan");
    std::rotate(loop.begin(), loop.begin() + 1, loop.end());
  }
  for (std::size_t i = 2; i < loop.size(); ++i) result.triangles.at(result.count++) = {loop[0], loop[i - 1], loop[i]};
}

Case case_of(unsigned inside) {
  Case result;
  for (std::map<CellEdge, CellEdge> next = traces_of(inside); !next.empty();) {
    std::vector<CellEdge> loop;
    for (auto trace = next.extract(next.begin()); trace; trace = next.extract(trace.mapped())) {
      loop.push_back(trace.key());
    }
    add_fan(std::move(loop), result);
  }
  return result;
}

}  // namespace

const std::array<Case, 256>& marching_cases() {
  static const std::array<Case, 256> cases = [] {
    std::array<Case, 256> all;
    for (unsigned inside = 0; inside < all.size(); ++inside) all[inside] = case_of(inside);
    return all;
  }();
  return cases;
}

}  // namespace sgen::field
