#include "outline/parcels.hpp"

#include <algorithm>

#include "base/cancellation_scope.hpp"
#include "mesh/triangulate.hpp"
#include "outline/rings.hpp"

namespace sgen::outline {

std::vector<Parcel> parcels_of(const Plan& plan, double most_area, Address draws) {
  std::vector<Parcel> parcels;
  std::vector<std::pair<Lot, Address>> open;
  // In reverse, so that the first is taken first.
  const auto add = [&](const Profile& profile, const Transform& frame, Address address) {
    std::vector<Profile> pieces = pieces_of(profile);
    for (std::size_t i = pieces.size(); i-- > 0;)
      open.emplace_back(lot_of(std::move(pieces[i]), frame), address.child(i));
  };
  add(plan.profile, plan.frame, draws);
  while (!open.empty()) {
    stop_if_cancelled();
    auto [lot, address] = std::move(open.back());
    open.pop_back();
    const Vec3 size = lot.scope.sizes();
    const std::optional<Plan> piece = plan_of(lot.scope, lot.outline.get());
    if (!piece || lot.outline->area * size.x * size.y <= most_area * (1 + 1e-12)) {
      parcels.push_back({std::move(lot), address.bits()});
      continue;
    }
    const std::size_t axis = size.x >= size.y * (1 - 1e-9) ? 0 : 1;
    const double cut = (address.draw(0).fraction() - 0.5) / 5 * size[axis];
    add(clipped(piece->profile, axis, cut, HUGE_VAL), piece->frame, address.child(1));
    add(clipped(piece->profile, axis, -HUGE_VAL, cut), piece->frame, address.child(0));
  }
  return parcels;
}

Scatter::Scatter(const Profile& profile) {
  const std::vector<Vec2> points = profile.points();
  double area = 0;
  for (const auto& [a, b, c] : triangulate_region(points, profile.edges()).value_or(std::vector<Triangle>())) {
    triangles_.push_back({points[a], points[b], points[c]});
    areas_so_far_.push_back(area += std::abs(cross(points[b] - points[a], points[c] - points[a])));
  }
}

Vec2 Scatter::point(Address draws) const {
  const double drawn = draws.draw(0).fraction() * areas_so_far_.back();
  const auto& [a, b, c] =
      triangles_[std::lower_bound(areas_so_far_.begin(), areas_so_far_.end(), drawn) - areas_so_far_.begin()];
  const double s = draws.draw(1).fraction(), t = draws.draw(2).fraction();
  return s + t <= 1 ? a + (b - a) * s + (c - a) * t : a + (b - a) * (1 - s) + (c - a) * (1 - t);
}

}  // namespace sgen::outline
