// The operations that say where on its lot a building stands.

#include <fmt/format.h>

#include "base/text.hpp"
#include "mesh/without_noise.hpp"
#include "ops/advice.hpp"
#include "ops/plans.hpp"
#include "ops/table.hpp"
#include "outline/inner_rectangle.hpp"
#include "outline/offset.hpp"
#include "outline/rings.hpp"
#include "outline/setback.hpp"

namespace sgen {
namespace {

using namespace outline;

// A lot in two kinds of pieces: those for the first successor, and those for the second.
struct Division {
  std::vector<Lot> lots;
  std::size_t inner_count = 0;
  bool has_failed = false;
};

void deal_division(Visit& visit, const Division& division) {
  // A lone successor is for what is inside.
  const std::size_t count = visit.successor_count() > 1 ? division.lots.size() : division.inner_count;
  visit.each(count, [&](std::size_t i, Shape& child) -> Visit::Deal {
    if (!become(child, division.lots[i])) return {Visit::no_turn, 0};
    if (i < division.inner_count) return {0, i + 1};
    return {1, std::uint64_t{i - division.inner_count} << 32};
  });
}

void add_pieces(Profile profile, const Plan& plan, std::vector<Lot>& lots) {
  const double size = size_of(plan.profile);
  profile = mapped(std::move(profile), [&](Vec2 point) {
    return seen_along(without_noise({point.x, point.y, 0}, size, 47), 2);
  });
  tidy(profile, 4e-9 * size);
  for (Profile& piece : pieces_of(with_front_first(std::move(profile))))
    lots.push_back(lot_along(std::move(piece), plan.frame));
}

Division inset_evenly(const Shape& shape, const Plan& plan, double distance) {
  std::optional<Profile> found = distance < 0 ? grown(plan.profile, -distance) : shrunk(plan.profile, distance);
  if (!found && distance < 0) found = offset_profile(plan.profile, {.distance = -distance, .is_round = false});
  const Profile inner = found.value_or(Profile());
  Division inset{.has_failed = !found};
  const auto add = [&](Profile piece) {
    inset.lots.push_back(oriented(lot_of(std::move(piece), plan.frame), shape, plan));
  };
  for (Profile& piece : pieces_of(inner)) add(std::move(piece));
  inset.inner_count = inset.lots.size();
  if (distance == 0) return inset;
  Profile border = distance > 0 ? plan.profile : inner;
  for (const Ring& ring : (distance > 0 ? inner : plan.profile).rings)
    border.rings.emplace_back(ring.rbegin(), ring.rend());
  if (distance > 0) {
    add(std::move(border));
    return inset;
  }
  // Where pieces of the lot touch, the strips around them meet in another way than their rings do.
  for (Profile& piece : pieces_of(with_front_first(link(segments_of(border))))) add(std::move(piece));
  return inset;
}

Division inset_by_sides(const Plan& plan, const std::vector<double>& distances, bool wants_border) {
  const auto [least, most] = std::minmax_element(distances.begin(), distances.end());
  const std::optional<Profile> even = *least != *most ? std::nullopt
                                      : *least < 0    ? grown(plan.profile, -*least)
                                                      : shrunk(plan.profile, *least);
  const Profile inner = even ? *even : set_back(plan.profile, distances);
  Division inset;
  add_pieces(inner, plan, inset.lots);
  inset.inner_count = inset.lots.size();
  if (wants_border && *most > 0)
    add_pieces(inner.rings.empty() ? plan.profile : combine_profiles(plan.profile, inner, Role::carve), plan,
               inset.lots);
  if (wants_border && *least < 0 && !inner.rings.empty())
    add_pieces(combine_profiles(inner, plan.profile, Role::carve), plan, inset.lots);
  return inset;
}

// Its draws have an address of their own, since a draw site would move those that follow an inset.
std::vector<double> distances_by_function(Visit& visit, const Plan& plan) {
  const Callable& function = visit.arguments[0].function();
  const std::vector<Vec2> points = plan.profile.points();
  std::vector<double> distances;
  visit.evaluate([&](Context& context) {
    distances.clear();
    for (const auto& [from, to] : plan.profile.edges()) {
      const Vec2 middle = (points[from] + points[to]) * 0.5, inward = left_of(direction_of(points[to] - points[from]));
      Values arguments{Value::of_point(plan.frame.point({middle.x, middle.y, 0})),
                       Value::of_point(plan.frame.vector({-inward.x, -inward.y, 0}) + Vec3())};
      complete_arguments(function.signature(), arguments);
      const Value distance = function.call(context, visit.shape.address.named("inset").child(from), arguments);
      distances.push_back(as_number(distance, "each result of d in inset"));
    }
  });
  return distances;
}

// It gives one distance where that is for all sides.
std::vector<double> distances_of(Visit& visit, const Plan& plan) {
  const Value& given = visit.arguments[0];
  std::vector<double> distances;
  if (given.kind() == Value::Kind::function) {
    distances = distances_by_function(visit, plan);
  } else {
    for (const Value& one : given.is_list() ? std::span(given.items()) : std::span(&given, 1))
      distances.push_back(one.number());
  }
  if (const std::size_t sides = plan.profile.points().size(); distances.size() != 1 && distances.size() != sides) {
    throw Fault(
        fmt::format("this lot has {}, but inset is given {}; give one for each side, or a function such as fn(middle, "
                    "normal) normal.y < -0.5 ? 4 : 1",
                    counted(sides, "side"), counted(distances.size(), "distance")));
  }
  const double size = size_of(plan.profile);
  for (double& distance : distances) {
    if (distance < -1e3 * size)
      throw Fault("this would grow the lot by over a thousand times its size; use a smaller distance");
    // What rounding would leave of a thinner border has no area.
    if (std::abs(distance) <= 1e-8 * size) distance = 0;
    if (distances.size() > 1) distance = std::min(distance, 2e3 * size);
  }
  return distances;
}

void inset(Visit& visit) {
  const std::optional<Plan> plan = plan_in_plane(visit);
  if (!plan) return;
  spend_on_skeleton(visit, *plan);
  const Division& found = visit.prepare([&] {
    const std::vector<double> distances = distances_of(visit, *plan);
    return distances.size() == 1 ? inset_evenly(visit.shape, *plan, distances[0])
                                 : inset_by_sides(*plan, distances, visit.successor_count() > 1);
  });
  if (found.has_failed) {
    visit.warn(fmt::format("all of {} counts as border, since {}; simplify its outline", name_of_lot(visit.shape),
                           why_no_skeleton(*plan)));
  }
  deal_division(visit, found);
}

std::string check_inset(const Arguments& arguments) {
  const Value& given = arguments[0];
  const bool is_list_of_numbers =
      given.is_list() && !given.items().empty() &&
      std::all_of(given.items().begin(), given.items().end(), std::mem_fn(&Value::is_number));
  if (given.is_number() || is_list_of_numbers || given.kind() == Value::Kind::function) return "";
  wrong_kind(given, "d of inset", "a number, a list with one for each side, or a function fn(middle, normal)");
}

void inner_rectangle(Visit& visit) {
  const std::optional<Plan> plan = plan_in_plane(visit);
  if (!plan) return;
  const auto divide = [&] {
    // Unit space has the scope's own directions, even if those are not at right angles.
    const std::shared_ptr<const Outline> region = visit.shape.plane_outline();
    const Profile& whole = region ? region->profile : unit_square();
    const Bounds box = largest_rectangle_in(whole, [&](std::size_t edges) { visit.spend(4 + edges / 2); });
    const Transform plane = visit.shape.stance == Stance::face ? visit.shape.plane() : visit.shape.scope;
    const Vec2 corner = seen_along(box.min, 2), sizes = seen_along(box.size(), 2);
    const Outline found(mapped(unit_square(), [&](Vec2 point) {
      return corner + Vec2{sizes.x * (point.x + 0.5), sizes.y * (point.y + 0.5)};
    }));
    const Profile rectangle = found.area > 0 ? outline::plan_of(plane, &found).value_or(Plan()).profile : Profile();
    Division division;
    add_pieces(rectangle, *plan, division.lots);
    division.inner_count = division.lots.size();
    if (visit.successor_count() == 1) return division;
    visit.spend(steps_for_corner * whole.points().size());
    add_pieces(division.lots.empty() ? plan->profile : combine_profiles(plan->profile, rectangle, Role::carve), *plan,
               division.lots);
    return division;
  };
  deal_division(visit, visit.prepare(divide));
}

void turn_to(Visit& visit) {
  Shape& shape = visit.shape;
  expect_lot(visit);
  shape.leave_face();
  shape.keeps_front = true;
  const std::optional<Plan> plan = ground_plan(shape);
  if (!plan || visit.arguments[0].items().empty()) return;
  visit.spend(10 * plan->profile.points().size());
  const Vec3 offset = as_vec3(visit.arguments[0], "point of turn_to") - plan->frame.origin;
  const bool had_outline = bool(shape.outline);
  const Lot lot = lot_turned_to(*plan, {dot(offset, plan->frame.axes[0]), dot(offset, plan->frame.axes[1])});
  become(shape, lot);
  if (!had_outline && lot.outline->is_whole()) shape.outline = nullptr;
}

std::string check_turn_to(const Arguments& arguments) {
  if (arguments[0] == Value::of_list({}) ||
      largest_component(as_vec3(arguments[0], "point of turn_to")) <= max_coordinate)
    return "";
  wrong_kind(arguments[0], "point of turn_to", "nearer to the origin");
}

}  // namespace

std::vector<Operation> setback_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::split,
       "inset(d: any)",
       {"The first successor gets each lot that lies further than d from the edges, with sharp corners, and a second "
        "gets the rest. A negative d grows the lot. It may be a list with a distance for each side in the order of "
        "`comp`, or `fn(middle, normal)` of each side in the world.",
        "inset([2, 1, 0, 1]){extrude(2) prism() | prism()}"},
       inset,
       {.check = check_inset, .advice = dealing(always<2>)}},
      {Kind::split,
       "inner_rectangle()",
       {"The first successor gets the largest rectangle along the scope's directions that fits the outline, to within "
        "1 %. A second gets each piece that is left.",
        "inner_rectangle{extrude(2) box() | prism()}"},
       inner_rectangle,
       {.advice = dealing(always<2>)}},
      {Kind::change,
       "turn_to(point: any)",
       {"The same lot, turned so that its front (-y) and the first side of `comp` is the side nearest to a point of "
        "the world. The lots that are made from it keep that front. With `[]` it is not turned.",
        "turn_to([30, 0, 0]) roof_shed(20)"},
       turn_to,
       {check_turn_to}},
  };
}

}  // namespace sgen
