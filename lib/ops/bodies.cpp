// The operations that make a solid a shape's own, take it apart, and write it.

#include "body/faces.hpp"
#include "derive/sub_derivation.hpp"
#include "mesh/builder.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

constexpr std::uint64_t steps_to_sort_face = 30;
constexpr std::uint64_t steps_for_face = 150;
constexpr std::uint64_t steps_for_face_corner = 20;

// The scope is the body's box along the shape's directions. It is measured from the middle of the mesh, so that it
// keeps its digits far from the origin.
Shape carrying(Shape shape, const PlacedBody& body) {
  Transform directions = shape.directions();
  if (std::abs(directions.determinant()) < 1e-6) directions = shape.unit_frame();
  directions.origin = {};
  const Vec3 center = body.body->mesh().bounds.center();
  const PlacedBody seen{body.body, directions.inverse() * Transform{{}, body.frame.axes} * Transform{-center},
                        body.paint};
  shape.clear();
  shape.set_scope({body.frame.point(center), directions.axes});
  shape.content = std::make_shared<const Content>(Content{.solid = seen});
  shape.reframe(scope_of_box(bounds_of(seen)));
  shape.is_repainted = false;
  return shape;
}

void body(Visit& visit) {
  const std::size_t chains = visit.successor_count();
  bool is_carried_on = false;
  for (std::size_t i = 1; i < chains; ++i) is_carried_on = is_carried_on || visit.is_wanted(i);
  if (!is_carried_on && visit.is_collecting() && !visit.shape.tagging.collected_in) {
    // Only a tag within the first chain is wanted, so there is nothing to fold.
    return visit.each(1, [](std::size_t, Shape& child) -> Visit::Deal {
      child.role = Role::add;
      child.cell = nullptr;
      return {0, 0, true};
    });
  }
  if (chains == 0) return;
  const std::optional<Shape>& carrier = visit.prepare([&]() -> std::optional<Shape> {
    const PlacedBody made = SubDerivation(visit).derive_body();
    if (!made.body) return std::nullopt;
    visit.spend(made.body->mesh().positions.size());
    return carrying(visit.shape, made);
  });
  visit.each(carrier ? chains - 1 : 0, [&](std::size_t i, Shape& child) -> Visit::Deal {
    child = *carrier;
    return {i + 1, i + 1, true};
  });
}

// The shape's body, or its prism in the shape's own material.
PlacedBody solid_to_split(Visit& visit) {
  const Shape& shape = visit.shape;
  if (!(length(shape.scope.origin) + length(shape.scope.sizes()) <= max_coordinate))
    throw Fault("this shape is too large or too far away to be taken apart; check the sizes that lead to it");
  PlacedBody solid = shape.solid();
  if (!shape.has_body()) solid.paint.material = shape.material;
  visit.spend(steps_to_sort_face * solid.body->mesh().face_count);
  return solid;
}

template <class Change>
void inherit(Shape& shape, const Change& change) {
  auto inherited = shape.inherited ? std::make_shared<Inherited>(*shape.inherited) : std::make_shared<Inherited>();
  change(*inherited);
  shape.inherited = std::move(inherited);
}

void faces(Visit& visit) {
  const FaceList& list = visit.prepare(
      [&] { return FaceList(solid_to_split(visit), visit.shape.unit_frame(), visit.arguments.number(0)); });
  const bool has_own_paint = visit.shape.has_body();
  visit.each(list.size(), [&](std::size_t i, Shape& child) -> Visit::Deal {
    std::optional<FaceList::Face> face = list[i];
    if (!face) return {Visit::no_turn, 0};
    visit.spend_on_child(steps_for_face + steps_for_face_corner *
                                              (face->content.face_outline ? face->content.face_outline->corners : 0));
    if (!has_own_paint) face->content = {.solid = face->content.solid, .face_outline = face->content.face_outline};
    child.clear();
    child.set_scope(face->scope);
    child.stance = Stance::face;
    child.is_face = true;
    child.is_repainted = child.is_repainted || !has_own_paint;
    child.uv_start = {};
    child.uv_size = {1, 1};
    child.content = std::make_shared<const Content>(std::move(face->content));
    Inherited inherited{.face_material = face->material};
    if (child.inherited) inherited.values = child.inherited->values;
    child.inherited = std::make_shared<const Inherited>(std::move(inherited));
    return {i, i};
  });
}

void creases(Visit& visit) {
  const auto& list = visit.prepare(
      [&] { return creases_of(solid_to_split(visit), visit.shape.unit_frame(), visit.arguments.number(0)); });
  visit.each(list.size(), [&](std::size_t i, Shape& child) {
    visit.spend_on_child(steps_for_face);
    child.clear();
    child.set_scope(list[i].scope);
    inherit(child, [&](Inherited& inherited) { inherited.crease = list[i].crease; });
  });
}

// A polygon in z = 0 that faces up. `uvs` takes it to the image.
Mesh flat_polygon(const Profile& profile, const Transform& uvs) {
  MeshBuilder builder;
  const std::vector<Vec2> points = profile.points();
  std::vector<Corner> corners;
  for (const std::vector<Index>& face : profile.faces()) {
    corners.clear();
    for (const Index i : face) {
      const Vec3 position{points[i].x, points[i].y, 0};
      corners.push_back({builder.weld_vertex(position), seen_along(uvs.point(position), 2)});
    }
    builder.add_face(corners);
  }
  return std::move(builder).finish();
}

void fill(Visit& visit) {
  Shape& shape = visit.shape;
  if (shape.has_body()) {
    const PlacedBody solid = shape.solid();
    // The coordinates of a cut mesh are still those of the whole.
    shape.uv_start = {};
    shape.uv_size = {1, 1};
    if (!shape.is_repainted) shape.take_paint(solid.paint);
    return visit.place_body(solid, !shape.is_repainted && solid.paint.keeps_own);
  }
  const std::shared_ptr<const Outline> region = shape.plane_outline();
  const Profile& profile = region ? region->profile : unit_square();
  const Content* const own =
      shape.content && shape.content->face_paint && !shape.is_repainted ? shape.content.get() : nullptr;
  if (own != nullptr) shape.take_paint(*own->face_paint);
  if (own != nullptr && own->face_uvs)
    return visit.place_own(
        flat_polygon(profile, shape.stance == Stance::lot ? *own->face_uvs : *own->face_uvs * lot_of_face),
        shape.plane());
  visit.place_solid(
      shape.plane(),
      [&] {
        return flat_polygon(profile, {{0.5, 0.5, 0}});
      },
      region ? region->key : -1);
}

void set(Visit& visit) {
  const Arguments& a = visit.arguments;
  inherit(visit.shape, [&](Inherited& inherited) {
    visit.spend(20 + 2 * inherited.values.size());
    std::erase_if(inherited.values, [&](const auto& entry) { return entry.first == a[0]; });
    inherited.values.emplace_back(a[0], a[1]);
  });
}

}  // namespace

std::vector<Operation> body_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::split,
       "body()",
       {"The first successor derives solids, which are folded as in `union` and not written. Each later one gets a "
        "shape that carries the result, with its box as the scope. Splits cut that body, and `fill` writes it.",
        "body{pyramid() | uniform_subdiv(4) scale(0.9, 0.9, 0.8) fill()}"},
       body,
       {.advice = {.sizing = Operation::Sizing::independent,
                   .on_lone_operand = "this body has one chain, so nothing gets it and nothing is written; add "
                                      "another, as in body{A | fill()}"},
        .staging = Operation::Staging::body}},
      {Kind::split,
       "faces(angle: length = 0)",
       {"A face for each connected flat region of one material, on the body or else on the prism. Regions that bend by "
        "no more than `angle` are one. A face lies in y = 0 and looks toward -y, with x level and z up the slope.",
        "body{roof_gable(40) | faces if (scope.tilt < 90) inset(0.5) fill()}"},
       faces},
      {Kind::split,
       "creases(angle: length = 1)",
       {"A shape on each straight edge that bends by more than `angle`. Its origin is the middle of the edge, x runs "
        "along it and is as long, and z points outward between its two faces. y and z have length 1.",
        R"(body{roof_hip(40) | creases if (scope.edge != "eave") box(scope.sx, 0.3, 0.1)})"},
       creases},
      {Kind::terminal,
       "fill()",
       {"The body that the shape carries, in its own materials unless one was set after `body`. Without a body it is "
        "one flat polygon: the outline of a lot, facing up, or of a face, facing outward.",
        "comp(4) fill()"},
       fill,
       {.is_matchable = true}},
      {Kind::change,
       "set(key: text, value: any)",
       {"In all that follows, `data(key, default)` gives this value.",
        R"(set("tall", true) extrude(data("tall", false) ? 2 : 1) box())"},
       set,
       at_any_size},
  };
}

}  // namespace sgen
