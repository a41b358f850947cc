#include "mesh/profile.hpp"

#include <map>
#include <numeric>

#include "base/angles.hpp"
#include "base/source.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/loops.hpp"
#include "mesh/triangulate.hpp"

namespace sgen {
namespace {

// Rings that cross at a shared point, or along a shared edge, show only in that the areas do not add up.
bool is_simple(const Profile& profile) {
  const std::vector<Vec2> points = profile.points();
  const auto triangles = triangulate_region(points, profile.edges());
  if (!triangles) return false;
  double covered = 0;
  for (const auto& [a, b, c] : *triangles) covered += std::abs(cross(points[b] - points[a], points[c] - points[a])) / 2;
  double enclosed = 0;
  for (const Ring& ring : profile.rings) enclosed += signed_area(ring);
  return std::abs(covered - enclosed) <= 1e-9 * covered;
}

bool is_hole(const Ring& ring) { return signed_area(ring) < 0; }

// Pairs of an edge and a point on it that is not one of its ends, as indices into `edges()` and `points()`.
std::vector<std::pair<Index, Index>> touches_of(const Profile& profile) {
  std::vector<Bounds> boxes;
  for (const Vec2& point : profile.points()) boxes.push_back({{point.x, point.y, 0}, {point.x, point.y, 0}});
  const BoxTree tree(boxes);
  std::vector<std::pair<Index, Index>> touches;
  for (const Edge& edge : profile.edges()) {
    const Vec3 from = boxes[edge[0]].min, to = boxes[edge[1]].min;
    tree.search([&](const Bounds& box) { return passes_near(box, from, to, 1e-12 * length(to - from)); },
                [&](Index point) {
                  if (point != edge[0] && point != edge[1]) touches.emplace_back(edge[0], point);
                });
  }
  return touches;
}

// A cap with holes is cut into triangles, which have a corner wherever a ring touches an edge. The sides of the solid
// need the same corners, or it would have cracks.
Profile with_corners_at_touches(const Profile& profile) {
  const std::vector<Vec2> points = profile.points();
  std::multimap<Index, Vec2> touching;
  for (const auto& [edge, point] : touches_of(profile)) touching.emplace(edge, points[point]);
  Profile result;
  Index edge = 0;
  for (const Ring& ring : profile.rings) {
    Ring& split = result.rings.emplace_back();
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec2 along = ring[(i + 1) % ring.size()] - ring[i];
      std::map<double, Vec2> corners{{0, ring[i]}};
      for (auto [touch, end] = touching.equal_range(edge++); touch != end; ++touch) {
        const double share = dot(touch->second - ring[i], along) / dot(along, along);
        if (share > 1e-11 && share < 1 - 1e-11) corners.emplace(share, touch->second);
      }
      for (const auto& [share, corner] : corners) split.push_back(corner);
    }
  }
  return result;
}

}  // namespace

std::vector<Vec2> Profile::points() const {
  std::vector<Vec2> all;
  for (const Ring& ring : rings) all.insert(all.end(), ring.begin(), ring.end());
  return all;
}

std::vector<Edge> Profile::edges() const {
  std::vector<Edge> all;
  for (const Ring& ring : rings) {
    const auto first = static_cast<Index>(all.size());
    const auto count = static_cast<Index>(ring.size());
    for (Index i = 0; i < count; ++i) all.push_back({first + i, first + (i + 1) % count});
  }
  return all;
}

std::vector<std::vector<Index>> Profile::faces() const {
  std::vector<std::vector<Index>> polygons;
  if (std::all_of(rings.begin(), rings.end(), [](const Ring& ring) { return signed_area(ring) > 0; })) {
    Index first = 0;
    for (const Ring& ring : rings) {
      polygons.emplace_back(ring.size());
      std::iota(polygons.back().begin(), polygons.back().end(), first);
      first += static_cast<Index>(ring.size());
    }
    return polygons;
  }
  for (const auto& [a, b, c] : triangulate_region(points(), edges()).value_or(std::vector<Triangle>())) {
    polygons.push_back({a, b, c});
  }
  return polygons;
}

bool Profile::touches_itself() const { return !touches_of(*this).empty(); }

Profile make_profile(std::vector<Ring> rings) {
  for (Ring& ring : rings) {
    drop_repeats(ring);
    if (ring.size() < 3) throw Fault("a profile needs at least 3 different points");
  }
  for (Ring& ring : rings) {
    // Another ring may touch this one at a corner, or at a round fraction of an edge.
    const Vec2 probe = ring[0] + (ring[1] - ring[0]) * 0.381966;
    const auto depth = std::count_if(rings.begin(), rings.end(),
                                     [&](const Ring& other) { return &other != &ring && encloses(other, probe); });
    if ((signed_area(ring) > 0) != (depth % 2 == 0)) std::reverse(ring.begin(), ring.end());
  }
  Profile profile{std::move(rings)};
  if (std::any_of(profile.rings.begin(), profile.rings.end(), is_hole)) profile = with_corners_at_touches(profile);
  if (!is_simple(profile)) throw Fault("the profile crosses itself; list its points in order along the outline");
  for (const Ring& ring : profile.rings) {
    if (signed_area(ring) == 0) throw Fault("the profile has no area, since its points lie on one line");
  }
  return profile;
}

double signed_area(const Ring& ring) {
  double sum = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) sum += cross(ring[i - 1] - ring[0], ring[i] - ring[0]);
  return sum / 2;
}

int winding_number(const Ring& ring, Vec2 point) {
  int turns = 0;
  Vec2 from = ring.back();
  for (const Vec2& to : ring) {
    const bool rises = to.y > from.y;
    if ((from.y > point.y) != (to.y > point.y) && (cross(to - from, point - from) > 0) == rises)
      turns += rises ? 1 : -1;
    from = to;
  }
  return turns;
}

const Profile& unit_square() {
  static const Profile square{{{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}}}};
  return square;
}

Ring regular_polygon(std::size_t sides, double radius) {
  Ring ring;
  for (std::size_t i = 0; i < sides; ++i) {
    const auto [sine, cosine] = turn_fraction(static_cast<double>(i), static_cast<double>(sides));
    ring.push_back({radius * cosine, radius * sine});
  }
  return ring;
}

}  // namespace sgen
