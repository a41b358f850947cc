#include "outline/overlay.hpp"

#include <boost/container/small_vector.hpp>

#include "base/parallel.hpp"
#include "outline/planar_graph.hpp"
#include "outline/rings.hpp"

namespace sgen::outline {
namespace {

constexpr std::size_t most_border_meetings = 3'000'000;

using Owners = boost::container::small_vector<Index, 2>;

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
  const PlanarGraph graph(std::move(*snapped), claim_of_edge, claims.size());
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
