#include <fmt/format.h>

#include "base/text.hpp"
#include "derive/visit.hpp"
#include "expr/profiles.hpp"
#include "ops/advice.hpp"
#include "ops/plans.hpp"
#include "ops/table.hpp"
#include "outline/parcels.hpp"
#include "outline/repair.hpp"

namespace sgen {
namespace {

using namespace outline;

// All parcels of a lot are held at once, at some hundred bytes each.
constexpr std::size_t max_parcels = 1'000'000;
constexpr std::uint64_t steps_for_parcel = 500;

Lot lot_of_points(const Arguments& arguments) {
  std::vector<Ring> rings{as_ring(arguments[0])};
  if (arguments.has(1)) {
    const Value& holes = arguments[1];
    const bool is_one = !as_list(holes, "holes of polygon").empty() && !has_rings(holes);
    for (const Value& hole : is_one ? std::span(&holes, 1) : std::span(holes.items())) rings.push_back(as_ring(hole));
  }
  if (rings[0].size() < 3) wrong_kind(arguments[0], "points of polygon", "a list of 3 points or more");
  const Vec2 start = rings[0][0];
  const Profile moved = mapped({std::move(rings)}, [&](Vec2 point) { return point - start; });
  Repaired repaired = repair(moved.rings, 1e-8 * size_of(moved) + 1e-15 * length(start));
  if (repaired.was_faulty) {
    throw Fault("this polygon crosses itself, or a hole lies outside it; list the points in order along each ring");
  }
  if (repaired.profile.rings.empty())
    throw Fault("this polygon has no area; its points must not lie on one line, nor its holes fill it");
  return lot_of(std::move(repaired.profile), {{start.x, start.y, 0}});
}

std::string check_polygon(const Arguments& arguments) {
  lot_of_points(arguments);
  return "";
}

void polygon(Visit& visit) { become(visit.shape, lot_of_points(visit.arguments)); }

void parcels(Visit& visit) {
  const std::optional<Plan> plan = plan_in_plane(visit);
  if (!plan) return;
  const double least_count = area_of(plan->profile) / visit.arguments.number(0);
  if (least_count > max_parcels) {
    throw Fault(fmt::format("this would make {:.3g} parcels or more, and the limit is {}; use a larger area",
                            least_count, with_commas(max_parcels)));
  }
  visit.spend(static_cast<std::uint64_t>(least_count + 1) * steps_for_parcel);
  const auto& found = visit.prepare([&] { return parcels_of(*plan, visit.arguments.number(0), visit.draws()); });
  visit.each(found.size(), [&](std::size_t i, Shape& child) -> Visit::Deal {
    const bool is_left = become(child, oriented(found[i].lot, visit.shape, *plan));
    return {is_left ? i : Visit::no_turn, found[i].key};
  });
}

void scatter(Visit& visit) {
  const Shape& shape = visit.shape;
  const bool is_face = shape.stance == Stance::face;
  if (!is_face) expect_lot(visit);
  const std::shared_ptr<const Outline> region = shape.plane_outline();
  const Scatter& points = visit.prepare([&] { return Scatter(region ? region->profile : unit_square()); });
  visit.spend(steps_for_corner * (region ? region->corners : 4));
  const Transform frame = shape.directions(), plane = is_face ? shape.plane() : shape.scope;
  visit.each(points.is_empty() ? 0 : visit.arguments.count(0), [&](std::size_t i, Shape& child) {
    const Vec2 point = points.point(visit.draws().child(i));
    child.clear();
    child.set_scope({plane.point({point.x, point.y, 0}), frame.axes});
    child.stance = is_face ? Stance::face : Stance::lot;
    child.has_height = is_face;
  });
}

}  // namespace

std::vector<Operation> outline_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::root,
       "polygon(points: any, holes: any = [])",
       {"A lot with an outline of [x, y] points, in either winding. Its scope is the outline's box, with x along the "
        "longest edge.",
        "polygon([[0, 0], [20, 0], [20, 8], [8, 8], [8, 16], [0, 16]])"},
       polygon,
       {check_polygon}},
      {Kind::split,
       "parcels(area: positive)",
       {"Halves the lot across its longer side, near the middle, until no piece is larger than the area.",
        "parcels(20) inset(0.2) extrude(rand(0.5, 1.5)) prism()"},
       parcels,
       {nullptr, Operation::Draws::some}},
      {Kind::split,
       "scatter(n: count)",
       {"n shapes with axes of length 1, at random points within the lot.", "scatter(30) cone(0.4, 0, 2)"},
       scatter,
       {.draws = Operation::Draws::some, .advice = dealing(count_at<0>)}},
  };
}

}  // namespace sgen
