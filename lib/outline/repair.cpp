#include "outline/repair.hpp"

#include <algorithm>
#include <utility>

#include "mesh/box_tree.hpp"
#include "mesh/weld.hpp"

namespace sgen::outline {
namespace {

// Both keep a scribble from taking minutes. The first counts pairs of edges, or of a place and an edge.
constexpr std::size_t most_work = 50'000'000;
constexpr std::size_t most_crossings = 2000;

bool straddles(const Segment& a, const Segment& b) {
  return (cross(b[1] - b[0], a[0] - b[0]) > 0) != (cross(b[1] - b[0], a[1] - b[0]) > 0);
}

// Where the edges of some rings meet, other than each with the next.
struct Contacts {
  Contacts(const std::vector<Ring>& rings, double tolerance) {
    std::vector<Index> next;
    std::vector<Bounds> boxes;
    for (const Ring& ring : rings) {
      const std::size_t first = edges.size();
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const auto& [a, b] = edges.emplace_back(Segment{ring[i], ring[(i + 1) % ring.size()]});
        next.push_back(static_cast<Index>(first + (i + 1) % ring.size()));
        boxes.push_back(
            Bounds{{std::min(a.x, b.x), std::min(a.y, b.y), 0}, {std::max(a.x, b.x), std::max(a.y, b.y), 0}}.widened(
                tolerance));
      }
    }
    const BoxTree tree(boxes);
    std::size_t work = 0;
    for (Index i = 0; i < edges.size() && !is_tangled; ++i) {
      tree.overlapping(boxes[i], [&](Index j) {
        ++work;
        if (i == j || next[i] == j) return;
        if (is_near(edges[j][0], edges[i], tolerance)) touches.emplace_back(i, edges[j][0]);
        const auto ends_on = [&](Index a, Index b) {
          return is_near(edges[a][0], edges[b], tolerance) || is_near(edges[a][1], edges[b], tolerance);
        };
        if (i < j && straddles(edges[i], edges[j]) && straddles(edges[j], edges[i]) && !ends_on(i, j) && !ends_on(j, i))
          ++crossings;
      });
      is_tangled = work > most_work || crossings + touches.size() > most_crossings;
    }
  }

  // The edges, each broken at the points that touch it.
  std::vector<Segment> broken_edges() {
    const auto progress = [&](const std::pair<Index, Vec2>& touch) {
      const auto& [from, to] = edges[touch.first];
      return std::pair(touch.first, dot(touch.second - from, to - from));
    };
    std::sort(touches.begin(), touches.end(), [&](const auto& a, const auto& b) { return progress(a) < progress(b); });
    std::vector<Segment> broken = edges;
    for (const auto& [edge, point] : touches) {
      if (point != edges[edge][0] && point != edges[edge][1])
        broken.push_back({std::exchange(broken[edge][0], point), point});
    }
    return broken;
  }

  std::vector<Segment> edges;
  std::vector<std::pair<Index, Vec2>> touches;
  std::size_t crossings = 0;
  bool is_tangled = false;
};

void merge_near_points(std::vector<Ring>& rings, double tolerance) {
  std::vector<Vec3> points;
  for (const Ring& ring : rings) {
    for (const Vec2& point : ring) points.push_back({point.x, point.y, 0});
  }
  const Welded welded = weld(points, tolerance);
  auto index = welded.index_of.begin();
  for (Ring& ring : rings) {
    for (Vec2& point : ring) point = seen_along(welded.positions[*index++], 2);
    tidy(ring, 0);
  }
}

// For rings that do not meet.
Repaired with_holes_sorted_out(const std::vector<Ring>& rings) {
  Repaired repaired;
  for (const Ring& ring : rings) {
    const bool is_outer = &ring == rings.data();
    const auto holds_it = [&](const Ring& other) { return &other != &ring && encloses(other, ring[0]); };
    if (!is_outer && (!holds_it(rings[0]) || std::any_of(rings.begin() + 1, rings.end(), holds_it))) {
      repaired.was_faulty = true;
      continue;
    }
    Ring& kept = repaired.profile.rings.emplace_back(ring);
    if ((signed_area(kept) > 0) != is_outer) std::reverse(kept.begin(), kept.end());
  }
  return repaired;
}

}  // namespace

Repaired repair(std::vector<Ring> rings, double tolerance) {
  const auto drop_empty = [&] {
    if (!rings.empty() && rings[0].empty()) rings.clear();
    std::erase_if(rings, [](const Ring& ring) { return ring.empty(); });
    return rings.empty();
  };
  for (Ring& ring : rings) tidy(ring, tolerance);
  if (drop_empty()) return {};
  Contacts contacts(rings, tolerance);
  const std::size_t count = contacts.edges.size();
  if (contacts.is_tangled || count * rings.size() > most_work) return {{}, true};
  if (contacts.crossings == 0 && contacts.touches.empty()) return with_holes_sorted_out(rings);
  if (count * (contacts.crossings + contacts.touches.size()) > most_work) return {{}, true};

  merge_near_points(rings, tolerance);
  if (drop_empty()) return {};
  contacts = Contacts(rings, tolerance);
  Profile profile = link(border_among(contacts.broken_edges(), [&](Vec2 point) {
    const auto holds_it = [&](const Ring& ring) { return encloses(ring, point); };
    return holds_it(rings[0]) && std::none_of(rings.begin() + 1, rings.end(), holds_it);
  }));
  tidy(profile, tolerance / 16);
  // Rings that cross at a shared point show only in that the areas do not add up.
  double plain_area = 2 * std::abs(signed_area(rings[0]));
  for (const Ring& ring : rings) plain_area -= std::abs(signed_area(ring));
  const bool adds_up = std::abs(area_of(profile) - plain_area) <= 8 * tolerance * size_of({rings});
  return {std::move(profile), contacts.crossings > 0 || !adds_up};
}

}  // namespace sgen::outline
