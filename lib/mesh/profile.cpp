#include "mesh/profile.hpp"

#include <numeric>

#include "base/angles.hpp"
#include "base/source.hpp"
#include "mesh/box_tree.hpp"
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

bool Profile::touches_itself() const {
  const std::vector<Vec2> all = points();
  std::vector<Bounds> boxes;
  for (const Vec2& point : all) boxes.push_back({{point.x, point.y, 0}, {point.x, point.y, 0}});
  const BoxTree tree(boxes);
  bool touches = false;
  for (const Edge& edge : edges()) {
    const Vec3 from = boxes[edge[0]].min;
    const Vec3 to = boxes[edge[1]].min;
    tree.search([&](const Bounds& box) { return passes_near(box, from, to, 1e-12 * length(to - from)); },
                [&](Index point) { touches = touches || (point != edge[0] && point != edge[1]); });
  }
  return touches;
}

Profile make_profile(std::vector<Ring> rings) {
  for (Ring& ring : rings) {
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back()) ring.pop_back();
    if (ring.size() < 3) throw Fault("a profile needs at least 3 different points");
  }
  for (Ring& ring : rings) {
    // The middle of an edge, since rings may touch at their points.
    const Vec2 probe = (ring[0] + ring[1]) * 0.5;
    const auto depth = std::count_if(rings.begin(), rings.end(),
                                     [&](const Ring& other) { return &other != &ring && encloses(other, probe); });
    if ((signed_area(ring) > 0) != (depth % 2 == 0)) std::reverse(ring.begin(), ring.end());
  }
  Profile profile{std::move(rings)};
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
