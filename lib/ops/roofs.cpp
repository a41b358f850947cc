#include "outline/roofs.hpp"

#include <fmt/format.h>

#include "base/angles.hpp"
#include "expr/choices.hpp"
#include "ops/advice.hpp"
#include "ops/plans.hpp"
#include "ops/table.hpp"
#include "outline/offset.hpp"
#include "outline/rings.hpp"
#include "outline/roof_shapes.hpp"

namespace sgen {
namespace {

using namespace outline;

void limit_overhang(double overhang, const Plan& plan) {
  if (overhang > 1e3 * size_of(plan.profile))
    throw Fault("this overhang is over a thousand times the size of its lot; use a smaller one");
}

template <Roof kind>
void pitched_roof(Visit& visit) {
  expect_lot(visit);
  const std::optional<Plan> plan = ground_plan(visit.shape);
  if (!plan) return;
  spend_on_skeleton(visit, *plan);
  const double overhang = kind == Roof::shed ? 0 : visit.arguments.number(1);
  limit_overhang(overhang, *plan);
  std::optional<Mesh> mesh = make_roof(plan->profile, kind, tangent(visit.arguments.number(0)), overhang);
  if (!mesh) {
    visit.warn(fmt::format("the roof falls back to a flat one on {}, since {}; simplify its outline",
                           name_of_lot(visit.shape), why_no_skeleton(*plan)));
    visit.report(visit.model().palette.report_name("roof.fallback"), 1);
  }
  visit.place_own(mesh ? std::move(*mesh) : make_flat_roof(plan->profile), plan->frame);
}

std::string check_pitch(const Arguments& arguments) {
  if (arguments.number(0) <= 0 || arguments.number(0) >= 90)
    wrong_kind(arguments[0], "the pitch of a roof", "an angle above 0 and below 90");
  return "";
}

RoofShape roof_shape_of(const Arguments& arguments) {
  return static_cast<RoofShape>(choice_of(arguments[0], "shape of roof",
                                          {"gabled", "hipped", "half-hipped", "gambrel", "mansard", "saltbox",
                                           "skillion", "pyramidal", "round", "dome", "onion"}));
}

std::string check_roof_shape(const Arguments& arguments) {
  roof_shape_of(arguments);
  return "";
}

void shaped_roof(Visit& visit) {
  expect_lot(visit);
  const Arguments& a = visit.arguments;
  const std::optional<Plan> plan = ground_plan(visit.shape);
  if (!plan) return;
  spend_on_skeleton(visit, *plan);
  limit_overhang(a.number(2), *plan);
  std::optional<Profile> eaves = grown(plan->profile, a.number(2));
  if (!eaves || eaves->rings.empty())
    eaves = offset_profile(plan->profile, {.distance = a.number(2), .is_round = false});
  visit.place_own(make_shaped_roof(*eaves, roof_shape_of(a), a.number(1), a.has(3) && a.flag(3)), plan->frame);
}

}  // namespace

std::vector<Operation> roof_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::terminal,
       "roof(shape: text, height: positive, overhang: length = 0, across: flag = false)",
       {R"(A closed roof of exactly this height on any outline: "gabled", "hipped", "half-hipped", "gambrel", "mansard", "saltbox", "skillion", "pyramidal", "round", "dome" or "onion". Its ridge runs along the longer side, unless `across`.)",
        R"(roof("gambrel", 4, 0.3))"},
       shaped_roof,
       {check_roof_shape}},
      {Kind::terminal,
       "roof_hip(pitch, overhang: length = 0)",
       {"A closed roof that rises from every edge of the lot. Its eaves lie at the lot's level, `overhang` further "
        "out.",
        "roof_hip(35, 0.5)"},
       pitched_roof<Roof::hip>,
       {check_pitch}},
      {Kind::terminal,
       "roof_gable(pitch, overhang: length = 0)",
       {"The same as `roof_hip`, with each triangular end stood upright.", "roof_gable(45)"},
       pitched_roof<Roof::gable>,
       {check_pitch}},
      {Kind::terminal,
       "roof_shed(pitch)",
       {"A closed roof of one slope, which rises along y.", "roof_shed(15)"},
       pitched_roof<Roof::shed>,
       {check_pitch}},
  };
}

}  // namespace sgen
