#include "outline/outline.hpp"

#include <algorithm>
#include <tuple>

#include "base/random.hpp"
#include "outline/rings.hpp"

namespace sgen {

Outline::Outline(Profile unit_profile) : profile(std::move(unit_profile)), area(outline::area_of(profile)) {
  Address hash;
  for (const Ring& ring : profile.rings) {
    corners += ring.size();
    hash = hash.child(corners);
    for (const Vec2& point : ring) hash = hash.numbered(point.x).numbered(point.y);
  }
  key = hash.fraction();
}

namespace outline {
namespace {

// `frame` takes the profile's plane to the world.
Lot boxed(Profile profile, const Transform& frame) {
  const Bounds box = bounds_of(profile);
  const Vec3 size = box.size();
  const auto to_unit = [&](Vec2 point) {
    return Vec2{(point.x - box.min.x) / size.x - 0.5, (point.y - box.min.y) / size.y - 0.5};
  };
  return {Transform{frame.point(box.center()), frame.axes}.scaled({size.x, size.y, 1}),
          std::make_shared<const Outline>(mapped(std::move(profile), to_unit))};
}

// The lot with x along the edge from corner `first` of the first ring, which then starts there.
Lot lot_from_edge(Profile profile, std::size_t first, const Transform& frame) {
  Ring& outer = profile.rings[0];
  const Vec2 start = outer[first], x = direction_of(outer[(first + 1) % outer.size()] - start), y = left_of(x);
  std::rotate(outer.begin(), outer.begin() + static_cast<std::ptrdiff_t>(first), outer.end());
  const Transform turned{{start.x, start.y, 0}, {{{x.x, x.y, 0}, {y.x, y.y, 0}, {0, 0, 1}}}};
  const auto in_turned = [&](Vec2 point) { return Vec2{dot(point - start, x), dot(point - start, y)}; };
  return boxed(mapped(std::move(profile), in_turned), frame * turned);
}

// How far back a point lies. The direction is a little off +y, so that the corners of a straight front do not tie.
double depth_of(Vec2 point) { return point.y + 0.0137 * point.x; }

}  // namespace

std::optional<Plan> plan_of(const Transform& scope, const Outline* outline) {
  const auto& [x, y, z] = scope.axes;
  const Vec3 along = unit(x, {}), across = unit(y - along * dot(y, along), {}), up = cross(along, across);
  if (!(dot(y, across) > 1e-9 * length(x) && length(x) > 1e-9 * length(y))) return std::nullopt;
  const Vec2 slant{dot(y, along), dot(y, across)};
  return Plan{{scope.origin, {along, across, dot(up, z) < 0 ? -up : up}},
              mapped(outline != nullptr ? outline->profile : unit_square(), [&, width = length(x)](Vec2 point) {
                return Vec2{point.x * width, 0} + slant * point.y;
              })};
}

Lot lot_of(Profile profile, const Transform& frame) {
  const auto is_larger = [](const Ring& a, const Ring& b) { return signed_area(a) > signed_area(b); };
  std::iter_swap(profile.rings.begin(), std::min_element(profile.rings.begin(), profile.rings.end(), is_larger));
  Ring& outer = profile.rings[0];
  const auto edge = [&](std::size_t i) { return outer[(i + 1) % outer.size()] - outer[i]; };
  double longest = 0;
  for (std::size_t i = 0; i < outer.size(); ++i) longest = std::max(longest, length(edge(i)));
  // Of edges that are about as long, the one that runs most nearly along x, whichever point the ring starts at.
  const auto rank = [&](std::size_t i) {
    return length(edge(i)) < longest * (1 - 1e-4) ? -2 : dot(direction_of(edge(i)), {1, 0.01});
  };
  std::size_t first = 0;
  for (std::size_t i = 1; i < outer.size(); ++i) {
    if (std::pair(rank(i), outer[first]) > std::pair(rank(first), outer[i])) first = i;
  }
  return lot_from_edge(std::move(profile), first, frame);
}

Lot lot_along(Profile profile, const Transform& frame) { return boxed(with_front_first(std::move(profile)), frame); }

// Where a corner is nearest, the side that faces the point more squarely wins.
Lot lot_turned_to(const Plan& plan, Vec2 point) {
  const double tolerance = 1e-9 * (size_of(plan.profile) + length(point));
  double least = HUGE_VAL, most_ahead = 0;
  std::size_t best_ring = 0, best_side = 0;
  for (std::size_t r = 0; r < plan.profile.rings.size(); ++r) {
    const Ring& ring = plan.profile.rings[r];
    if (signed_area(ring) <= 0) continue;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Segment side{ring[i], ring[(i + 1) % ring.size()]};
      const double distance = distance_from(point, side),
                   ahead = cross(point - side[0], direction_of(side[1] - side[0]));
      if (distance < least - tolerance || (distance < least + tolerance && ahead > most_ahead + tolerance))
        std::tie(least, most_ahead, best_ring, best_side) = std::tuple(distance, ahead, r, i);
    }
  }
  Profile profile = plan.profile;
  std::swap(profile.rings[0], profile.rings[best_ring]);
  return lot_from_edge(std::move(profile), best_side, plan.frame);
}

Profile with_front_first(Profile profile) {
  for (Ring& ring : profile.rings) {
    const auto edge = [&](std::size_t i) { return ring[(i + 1) % ring.size()] - ring[i]; };
    std::size_t front = 0;
    for (std::size_t i = 1; i < ring.size(); ++i) {
      const double gain = direction_of(edge(i)).x - direction_of(edge(front)).x;
      if (gain > 1e-9 || (gain > -1e-9 && depth_of(ring[i]) < depth_of(ring[front]))) front = i;
    }
    std::rotate(ring.begin(), ring.begin() + static_cast<std::ptrdiff_t>(front), ring.end());
  }
  const auto rank = [](const Ring& ring) { return std::pair(signed_area(ring) < 0, depth_of(ring[0])); };
  std::stable_sort(profile.rings.begin(), profile.rings.end(),
                   [&](const Ring& a, const Ring& b) { return rank(a) < rank(b); });
  return profile;
}

std::optional<Transform> shrink_to_box(std::shared_ptr<const Outline>& outline) {
  const Vec3 size = bounds_of(outline->profile).size();
  if (std::min(size.x, size.y) > 1 - 1e-9) return std::nullopt;
  Lot lot = boxed(outline->profile, {});
  outline = std::move(lot.outline);
  return lot.scope;
}

std::shared_ptr<const Outline> sliced(const Outline& outline, std::size_t axis, double from, double to) {
  if (to <= from || outline.corners == 0) return std::make_shared<const Outline>(Profile());
  return std::make_shared<const Outline>(mapped(clipped(outline.profile, axis, from - 0.5, to - 0.5), [&](Vec2 point) {
    double& coordinate = axis == 0 ? point.x : point.y;
    coordinate = (coordinate + 0.5 - from) / (to - from) - 0.5;
    return point;
  }));
}

}  // namespace outline
}  // namespace sgen
