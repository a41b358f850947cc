#include "ops/plans.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "body/cut.hpp"
#include "ops/advice.hpp"
#include "outline/rings.hpp"
#include "outline/skeleton.hpp"

namespace sgen {
namespace {

void require_writable(const Shape& shape) {
  if (!(length(shape.scope.sizes()) <= max_coordinate))
    throw Fault("this lot is too large to be written; check the sizes that lead to it");
}

// Returns whether anything is left.
bool cut_body_to(Shape& shape, const Outline& outline) {
  auto content = std::make_shared<Content>(*shape.content);
  if (outline.is_whole()) {
    content->is_uncut = {true, true, false};
  } else if (content->solid.body->is_closed()) {
    content->solid = cut_to_outline(content->solid, outline.profile);
  } else {
    throw Fault(
        "an open body can only be cut into rectangles; use splits such as divide_x, or take it apart with faces first");
  }
  shape.content = std::move(content);
  return shape.has_body() && shape.settle();
}

}  // namespace

std::optional<outline::Plan> ground_plan(const Shape& shape) {
  require_writable(shape);
  Transform scope = shape.scope;
  if (shape.uncollapsed) scope.axes[2] = shape.directions().axes[2];  // The plan needs to know which way is up.
  return outline::plan_of(scope, shape.outline.get());
}

std::optional<outline::Plan> plan_in_plane(Visit& visit) {
  const Shape& shape = visit.shape;
  if (shape.stance != Stance::face) {
    expect_lot(visit);
    return ground_plan(shape);
  }
  require_writable(shape);
  return outline::plan_of(shape.plane(), shape.plane_outline().get());
}

outline::Lot oriented(outline::Lot lot, const Shape& shape, const outline::Plan& plan) {
  if (shape.stance != Stance::face && !shape.keeps_front) return lot;
  const Transform to_plan =
      Transform{{}, plan.frame.axes}.inverse() * Transform{lot.scope.origin - plan.frame.origin, lot.scope.axes};
  const auto in_plan = [&](Vec2 point) { return seen_along(to_plan.point({point.x, point.y, 0}), 2); };
  return outline::lot_along(outline::mapped(lot.outline->profile, in_plan), plan.frame);
}

bool become(Shape& shape, const outline::Lot& lot) {
  const bool is_face = shape.stance == Stance::face;
  const Transform was = shape.invertible_scope();
  const auto scope_with = [&](const Transform& third) {
    return is_face ? face_of_lot(lot.scope, third.axes[1])
                   : Transform{lot.scope.origin, {lot.scope.axes[0], lot.scope.axes[1], third.axes[2]}};
  };
  const Transform scope = scope_with(shape.scope);
  if (is_face && shape.has_body()) shape.content = nullptr;
  if (shape.content || is_face) {
    const Transform now = scope_with(was);
    shape.reframe(Transform{{}, was.axes}.inverse() * Transform{now.origin - was.origin, now.axes});
  }
  shape.scope = scope;
  if (shape.has_body()) return cut_body_to(shape, *lot.outline);
  if (is_face) {
    auto content = shape.content ? std::make_shared<Content>(*shape.content) : std::make_shared<Content>();
    content->face_outline = lot.outline;
    shape.content = std::move(content);
    return true;
  }
  shape.leave_face();
  shape.outline = lot.outline;
  return true;
}

void spend_on_skeleton(Visit& visit, const outline::Plan& plan) {
  const std::uint64_t corners = std::min(plan.profile.points().size(), outline::max_skeleton_corners);
  visit.spend(corners * (steps_for_corner + 10 * corners));
}

std::string name_of_lot(const Shape& shape) {
  if (shape.feature != nullptr) return description_of(*shape.feature);
  const auto rounded = [](double coordinate) { return std::round(coordinate * 1000) / 1000 + 0.0; };
  return fmt::format("the lot at ({}, {})", rounded(shape.scope.origin.x), rounded(shape.scope.origin.y));
}

std::string why_no_skeleton(const outline::Plan& plan) {
  return plan.profile.points().size() + 4 > outline::max_skeleton_corners
             ? fmt::format("it is at the limit of {} corners or beyond", with_commas(outline::max_skeleton_corners))
             : "no straight skeleton was found for it";
}

}  // namespace sgen
