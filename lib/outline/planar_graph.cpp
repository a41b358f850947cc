#include "outline/planar_graph.hpp"

#include <numeric>

#include "base/cancellation_scope.hpp"

namespace sgen::outline {
namespace {

void add_winding(Windings& windings, Index claim, int turns) {
  if ((windings[claim] += turns) == 0) windings.erase(claim);
}

std::pair<Index, Index> ends_of(const SnappedEdges::Piece& piece) { return std::minmax(piece.from, piece.to); }

}  // namespace

PlanarGraph::PlanarGraph(SnappedEdges snapped, const std::vector<Index>& claim_of_edge, std::size_t claims)
    : vertices_(std::move(snapped.vertices)), pieces_(std::move(snapped.pieces)), claim_starts_(claims + 1) {
  for (SnappedEdges::Piece& piece : pieces_) ++claim_starts_[(piece.edge = claim_of_edge[piece.edge]) + 1];
  std::partial_sum(claim_starts_.begin(), claim_starts_.end(), claim_starts_.begin());
  merge_pieces();
  link_half_edges();
  number_faces();
}

// The windings spread from the outside of each connected part, changing at each edge that is crossed.
std::vector<Windings> PlanarGraph::windings() const {
  std::vector<Windings> all(face_starts_.size());
  std::vector<bool> is_known(all.size());
  DisjointSets parts(vertices_.size());
  for (const SnappedEdges::Piece& piece : pieces_) parts.join(piece.from, piece.to);
  const BoxTree tree(claim_boxes());
  // In this order each part is first met at its leftmost vertex, whose steepest edge has the outside on its left.
  for (std::size_t i = 0; i < around_.size(); ++i) {
    const bool is_steepest = i + 1 == around_.size() || tails_[around_[i + 1]] != tails_[around_[i]];
    if (!is_steepest || is_known[faces_[around_[i]]]) continue;
    std::vector<Index> open{faces_[around_[i]]};
    all[open[0]] = windings_of_other_parts(tails_[around_[i]], tree, parts);
    is_known[open[0]] = true;
    for (std::size_t k = 0; k < open.size(); ++k) {
      stop_if_cancelled(k);
      Index half_edge = face_starts_[open[k]];
      do {
        if (const Index beyond = faces_[half_edge ^ 1]; !is_known[beyond]) {
          is_known[beyond] = true;
          all[beyond] = across(half_edge, all[open[k]]);
          open.push_back(beyond);
        }
      } while ((half_edge = next_[half_edge]) != face_starts_[open[k]]);
    }
  }
  return all;
}

void PlanarGraph::merge_pieces() {
  by_edge_ = pieces_;
  polled_sort(by_edge_, [](const auto& a, const auto& b) { return ends_of(a) < ends_of(b); });
  for (Index i = 0; i < by_edge_.size(); ++i) {
    if (i > 0 && ends_of(by_edge_[i]) == ends_of(by_edge_[i - 1])) continue;
    edge_starts_.push_back(i);
    tails_.push_back(ends_of(by_edge_[i]).first);
    tails_.push_back(ends_of(by_edge_[i]).second);
  }
  edge_starts_.push_back(static_cast<Index>(by_edge_.size()));
}

void PlanarGraph::link_half_edges() {
  around_.resize(tails_.size());
  std::iota(around_.begin(), around_.end(), 0);
  // Anticlockwise, from just after straight down.
  polled_sort(around_, [&](Index a, Index b) {
    if (tails_[a] != tails_[b]) return tails_[a] < tails_[b];
    if (a % 2 != b % 2) return a % 2 < b % 2;
    return exact_cross(tail_of(a ^ 1) - tail_of(a), tail_of(b ^ 1) - tail_of(b)) > 0;
  });
  next_.resize(tails_.size());
  for (std::size_t first = 0, end = 0; first < around_.size(); first = end) {
    while (end < around_.size() && tails_[around_[end]] == tails_[around_[first]]) ++end;
    for (std::size_t i = first; i < end; ++i) next_[around_[i] ^ 1] = around_[(i == first ? end : i) - 1];
  }
}

void PlanarGraph::number_faces() {
  constexpr Index none = ~Index{0};
  faces_.assign(tails_.size(), none);
  for (Index start = 0; start < tails_.size(); ++start) {
    if (faces_[start] != none) continue;
    for (Index at = start; faces_[at] == none; at = next_[at]) faces_[at] = static_cast<Index>(face_starts_.size());
    face_starts_.push_back(start);
  }
}

Windings PlanarGraph::across(Index half_edge, Windings windings) const {
  for (Index i = edge_starts_[half_edge / 2]; i < edge_starts_[half_edge / 2 + 1]; ++i)
    add_winding(windings, by_edge_[i].edge, by_edge_[i].from == tails_[half_edge] ? -1 : 1);
  return windings;
}

std::span<const SnappedEdges::Piece> PlanarGraph::pieces_of_claim(std::size_t claim) const {
  return std::span(pieces_).subspan(claim_starts_[claim], claim_starts_[claim + 1] - claim_starts_[claim]);
}

std::vector<Bounds> PlanarGraph::claim_boxes() const {
  std::vector<Bounds> boxes(claim_starts_.size() - 1);
  for (const SnappedEdges::Piece& piece : pieces_) boxes[piece.edge].add(in_space(vertices_[piece.from]));
  for (Bounds& box : boxes) box = box.empty() ? Bounds{{}, {}} : box;
  return boxes;
}

Windings PlanarGraph::windings_of_other_parts(Index vertex, const BoxTree& tree, DisjointSets& parts) const {
  Windings windings;
  const GridPoint point = vertices_[vertex];
  tree.overlapping({in_space(vertices_[vertex]), in_space(vertices_[vertex])}, [&](Index claim) {
    for (const SnappedEdges::Piece& piece : pieces_of_claim(claim)) {
      if (parts.find(piece.from) == parts.find(vertex)) return;
      const GridPoint from = vertices_[piece.from] - point, to = vertices_[piece.to] - point;
      if ((from.y > 0) != (to.y > 0) && (exact_cross(from, to) > 0) == (to.y > 0))
        add_winding(windings, claim, to.y > 0 ? 1 : -1);
    }
  });
  return windings;
}

}  // namespace sgen::outline
