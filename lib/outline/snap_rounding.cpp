#include "outline/snap_rounding.hpp"

#include <algorithm>

#include "base/cancellation_scope.hpp"
#include "mesh/box_tree.hpp"

namespace sgen::outline {
namespace {

using GridEdge = std::array<GridPoint, 2>;

Bounds box_of_edge(const GridEdge& edge) {
  Bounds box;
  for (const GridPoint end : edge) box.add(in_space(end));
  return box;
}

// A half is rounded up, since a cell owns its lower and left sides.
std::int64_t rounded_quotient(WideInteger numerator, WideInteger denominator) {
  if (denominator < 0) return rounded_quotient(-numerator, -denominator);
  const WideInteger raised = 2 * numerator + denominator, divisor = 2 * denominator;
  return static_cast<std::int64_t>(raised / divisor - (raised % divisor < 0 ? 1 : 0));
}

// Edges that only touch or overlap do so at an end, which is marked anyway.
std::optional<GridPoint> cell_of_crossing(const GridEdge& a, const GridEdge& b) {
  const GridPoint along = a[1] - a[0], other = b[1] - b[0];
  const auto are_opposite = [](WideInteger p, WideInteger q) { return (p < 0 && q > 0) || (p > 0 && q < 0); };
  const WideInteger start = exact_cross(other, a[0] - b[0]), end = exact_cross(other, a[1] - b[0]);
  if (!are_opposite(start, end) || !are_opposite(exact_cross(along, b[0] - a[0]), exact_cross(along, b[1] - a[0])))
    return std::nullopt;
  return GridPoint{a[0].x + rounded_quotient(start * along.x, start - end),
                   a[0].y + rounded_quotient(start * along.y, start - end)};
}

// The cell must lie in the edge's box. Of its corners it owns only the lower left one.
bool passes_through(const GridEdge& edge, GridPoint cell) {
  const GridPoint along = edge[1] - edge[0];
  const WideInteger aside = 2 * exact_cross(along, cell - edge[0]);
  return (aside < 0 ? -aside : aside) < std::abs(along.x) + std::abs(along.y) || aside == along.x - along.y;
}

// Calls `visit` for the boxes that an edge comes near. Its own box would take in far more if it is long and slanted.
template <class Visit>
void search_along(const BoxTree& tree, const GridEdge& edge, const Visit& visit) {
  const Bounds own = box_of_edge(edge);
  const Vec3 from = in_space(edge[0]), along = in_space(edge[1]) - from;
  const auto is_near = [&](const Bounds& box) {
    if (!box.overlaps(own)) return false;
    const Vec3 half = box.size() * 0.5;
    return std::abs(cross(along, box.center() - from).z) <=
           std::abs(along.x) * (half.y + 2) + std::abs(along.y) * (half.x + 2);
  };
  tree.search(is_near, visit);
}

}  // namespace

std::optional<SnappedEdges> snap_round(const std::vector<GridEdge>& edges, std::size_t most_meetings) {
  SnappedEdges snapped;
  std::vector<GridPoint>& vertices = snapped.vertices;
  std::vector<Bounds> boxes;
  for (const GridEdge& edge : edges) {
    boxes.push_back(box_of_edge(edge));
    vertices.insert(vertices.end(), edge.begin(), edge.end());
  }
  const BoxTree edge_tree(boxes);
  std::size_t looked_at = 0;
  for (Index i = 0; i < edges.size(); ++i) {
    search_along(edge_tree, edges[i], [&](Index j) {
      stop_if_cancelled(++looked_at);
      if (const auto cell = i < j ? cell_of_crossing(edges[i], edges[j]) : std::nullopt) vertices.push_back(*cell);
    });
    if (vertices.size() > 2 * edges.size() + most_meetings || looked_at > 100 * most_meetings) return std::nullopt;
  }
  polled_sort(vertices);
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());

  boxes.clear();
  for (const GridPoint vertex : vertices) boxes.push_back({in_space(vertex), in_space(vertex)});
  const BoxTree cell_tree(boxes);
  std::vector<std::pair<WideInteger, Index>> passed;
  for (Index i = 0; i < edges.size(); ++i) {
    stop_if_cancelled(i);
    const GridEdge& edge = edges[i];
    const GridPoint along = edge[1] - edge[0];
    passed.clear();
    search_along(cell_tree, edge, [&](Index vertex) {
      if (passes_through(edge, vertices[vertex]))
        passed.emplace_back(exact_cross(vertices[vertex] - edge[0], {-along.y, along.x}), vertex);
    });
    std::sort(passed.begin(), passed.end());
    for (std::size_t k = 1; k < passed.size(); ++k)
      snapped.pieces.push_back({passed[k - 1].second, passed[k].second, i});
    if (snapped.pieces.size() > edges.size() + 4 * most_meetings) return std::nullopt;
  }
  return snapped;
}

}  // namespace sgen::outline
