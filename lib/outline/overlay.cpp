#include "outline/overlay.hpp"

#include <boost/container/flat_map.hpp>
#include <boost/container/small_vector.hpp>
#include <numeric>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/disjoint_sets.hpp"
#include "outline/rings.hpp"
#include "outline/snap_rounding.hpp"

namespace sgen::outline {
namespace {

constexpr std::size_t most_border_meetings = 3'000'000;

// How often each claim goes around a face, by claim. None is 0.
using Windings = boost::container::small_flat_map<Index, int, 3>;
using Owners = boost::container::small_vector<Index, 2>;

void add_winding(Windings& windings, Index claim, int turns) {
  if ((windings[claim] += turns) == 0) windings.erase(claim);
}

// The planar graph of snapped edges. Half-edge 2e runs along edge e from its lesser vertex, and 2e + 1 runs back. Each
// has its face on its left. A face that has holes is several faces here, one for each ring.
class Arrangement {
 public:
  Arrangement(SnappedEdges snapped, const std::vector<Index>& claim_of_edge, std::size_t claims)
      : vertices_(std::move(snapped.vertices)), pieces_(std::move(snapped.pieces)), claim_starts_(claims + 1) {
    for (SnappedEdges::Piece& piece : pieces_) ++claim_starts_[(piece.edge = claim_of_edge[piece.edge]) + 1];
    std::partial_sum(claim_starts_.begin(), claim_starts_.end(), claim_starts_.begin());
    merge_pieces();
    link_half_edges();
    number_faces();
  }

  std::size_t half_edge_count() const { return tails_.size(); }
  Index face_of(Index half_edge) const { return faces_[half_edge]; }
  GridPoint tail_of(Index half_edge) const { return vertices_[tails_[half_edge]]; }

  // The windings spread from the outside of each connected part, changing at each edge that is crossed.
  std::vector<Windings> windings() const {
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

 private:
  static std::pair<Index, Index> ends_of(const SnappedEdges::Piece& piece) { return std::minmax(piece.from, piece.to); }

  void merge_pieces() {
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

  void link_half_edges() {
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

  void number_faces() {
    constexpr Index none = ~Index{0};
    faces_.assign(tails_.size(), none);
    for (Index start = 0; start < tails_.size(); ++start) {
      if (faces_[start] != none) continue;
      for (Index at = start; faces_[at] == none; at = next_[at]) faces_[at] = static_cast<Index>(face_starts_.size());
      face_starts_.push_back(start);
    }
  }

  Windings across(Index half_edge, Windings windings) const {
    for (Index i = edge_starts_[half_edge / 2]; i < edge_starts_[half_edge / 2 + 1]; ++i)
      add_winding(windings, by_edge_[i].edge, by_edge_[i].from == tails_[half_edge] ? -1 : 1);
    return windings;
  }

  std::span<const SnappedEdges::Piece> pieces_of_claim(std::size_t claim) const {
    return std::span(pieces_).subspan(claim_starts_[claim], claim_starts_[claim + 1] - claim_starts_[claim]);
  }

  Vec3 position(Index vertex) const {
    return {static_cast<double>(vertices_[vertex].x), static_cast<double>(vertices_[vertex].y), 0};
  }

  std::vector<Bounds> claim_boxes() const {
    std::vector<Bounds> boxes(claim_starts_.size() - 1);
    for (const SnappedEdges::Piece& piece : pieces_) boxes[piece.edge].add(position(piece.from));
    for (Bounds& box : boxes) box = box.empty() ? Bounds{{}, {}} : box;
    return boxes;
  }

  Windings windings_of_other_parts(Index vertex, const BoxTree& tree, DisjointSets& parts) const {
    Windings windings;
    const GridPoint point = vertices_[vertex];
    tree.overlapping({position(vertex), position(vertex)}, [&](Index claim) {
      for (const SnappedEdges::Piece& piece : pieces_of_claim(claim)) {
        if (parts.find(piece.from) == parts.find(vertex)) return;
        const GridPoint from = vertices_[piece.from] - point, to = vertices_[piece.to] - point;
        if ((from.y > 0) != (to.y > 0) && (exact_cross(from, to) > 0) == (to.y > 0))
          add_winding(windings, claim, to.y > 0 ? 1 : -1);
      }
    });
    return windings;
  }

  std::vector<GridPoint> vertices_;
  // In both lists `edge` is the number of the claim.
  std::vector<SnappedEdges::Piece> pieces_, by_edge_;
  std::vector<Index> claim_starts_, edge_starts_;
  std::vector<Index> tails_, next_, faces_;  // of each half-edge
  std::vector<Index> around_;                // half-edges by their tails
  std::vector<Index> face_starts_;
};

Owners winners_among(const Windings& windings, const std::vector<Claim>& claims,
                     const std::function<bool(Index, Index)>& compete) {
  Owners wanting, winners;
  for (const auto& [claim, turns] : windings) {
    if (turns > 0) wanting.push_back(claims[claim].owner);
  }
  std::sort(wanting.begin(), wanting.end());
  for (const Index owner : wanting) {
    if (std::none_of(winners.begin(), winners.end(), [&](Index won) { return won == owner || compete(won, owner); }))
      winners.push_back(owner);
  }
  return winners;
}

Profile region_within(std::vector<Segment> border, double step) {
  Profile profile = link(std::move(border));
  tidy(profile, 4 * step);
  std::erase_if(profile.rings,
                [&](const Ring& ring) { return std::abs(signed_area(ring)) < 16 * step * size_of({{ring}}); });
  return profile;
}

// The outside is fenced in, so that it is a piece like the others and takes the holes that are in none of them.
std::vector<Profile> enclosed_pieces(Profile unclaimed) {
  if (unclaimed.rings.empty()) return {};
  const Bounds box = bounds_of(unclaimed).widened(1);
  unclaimed.rings.push_back(
      {{box.min.x, box.min.y}, {box.max.x, box.min.y}, {box.max.x, box.max.y}, {box.min.x, box.max.y}});
  std::vector<Profile> pieces = pieces_of(unclaimed);
  pieces.pop_back();
  return pieces;
}

}  // namespace

std::optional<Overlay> overlay_of(const std::vector<Claim>& claims, std::size_t owners,
                                  const std::function<bool(Index, Index)>& compete) {
  double step = 0x1p-20;
  for (const Claim& claim : claims) {
    for (const Vec2 point : claim.ring) {
      while (std::max(std::abs(point.x), std::abs(point.y)) > step * GridPoint::reach) step *= 2;
    }
  }
  const auto on_grid = [&](Vec2 point) {
    return GridPoint{std::llround(point.x / step), std::llround(point.y / step)};
  };
  std::vector<std::array<GridPoint, 2>> edges;
  std::vector<Index> claim_of_edge;
  for (Index claim = 0; claim < claims.size(); ++claim) {
    const Ring& ring = claims[claim].ring;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const GridPoint from = on_grid(ring[i]), to = on_grid(ring[(i + 1) % ring.size()]);
      if (from == to) continue;
      edges.push_back({from, to});
      claim_of_edge.push_back(claim);
    }
  }
  std::optional<SnappedEdges> snapped = snap_round(edges, most_border_meetings);
  if (!snapped) return std::nullopt;
  const Arrangement graph(std::move(*snapped), claim_of_edge, claims.size());
  std::vector<Owners> winners;
  for (const Windings& windings : graph.windings()) winners.push_back(winners_among(windings, claims, compete));

  // The last is the border of what nobody has.
  std::vector<std::vector<Segment>> borders(owners + 1);
  const auto tail_of = [&](Index half_edge) {
    const GridPoint point = graph.tail_of(half_edge);
    return Vec2{static_cast<double>(point.x), static_cast<double>(point.y)} * step;
  };
  for (Index half_edge = 0; half_edge < graph.half_edge_count(); ++half_edge) {
    const Owners &left = winners[graph.face_of(half_edge)], &right = winners[graph.face_of(half_edge ^ 1)];
    const Segment side{tail_of(half_edge), tail_of(half_edge ^ 1)};
    if (left.empty() && !right.empty()) borders.back().push_back(side);
    for (const Index owner : left) {
      if (std::find(right.begin(), right.end(), owner) == right.end()) borders[owner].push_back(side);
    }
  }
  Overlay overlay{std::vector<Profile>(borders.size())};
  parallel_in_order(borders.size(),
                    [&](std::size_t i) { overlay.shares[i] = region_within(std::move(borders[i]), step); });
  overlay.enclosed = enclosed_pieces(std::move(overlay.shares.back()));
  overlay.shares.pop_back();
  return overlay;
}

}  // namespace sgen::outline
