#include "derive/visit.hpp"
#include "expr/choices.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

using field::Step;

bool has_smooth_borders(const Arguments& arguments) {
  return choice_of(arguments[1], "borders of field", {"stepped", "smooth"}) == 1;
}

std::string check_field(const Arguments& arguments) {
  has_smooth_borders(arguments);
  return "";
}

void open_field(Visit& visit) {
  const field::Grid grid{visit.shape.unit_frame(), visit.arguments.number(0), has_smooth_borders(visit.arguments)};
  const auto finish = [grid](auto terms, auto steps, Kernel /*kernel*/) { return field::evaluate(terms, steps, grid); };
  visit.open_fold({.finish = finish, .step = {Step::Kind::field, grid.cell}});
}

template <Step::Kind kind>
void take_step(Visit& visit) {
  visit.open_fold({.step = {kind, visit.arguments.number(0)}});
}

void roughen(Visit& visit) {
  visit.open_fold({.step = {Step::Kind::roughen, visit.arguments.number(0), visit.arguments.number(1), visit.draws()}});
}

// The first six are the faces, axis by axis.
constexpr std::size_t face_bonds = 6;
constexpr std::size_t random_bond = 7;

std::size_t bond_of(const Arguments& arguments) {
  return choice_of(arguments[0], "side of attach", {"+x", "-x", "+y", "-y", "+z", "-z", "center", "random"});
}

std::string check_bond(const Arguments& arguments) {
  bond_of(arguments);
  return "";
}

void attach(Visit& visit) {
  std::size_t side = bond_of(visit.arguments);
  if (side == random_bond) side = static_cast<std::size_t>(visit.draws().fraction() * face_bonds);
  const Transform scope = visit.shape.scope, directions = visit.shape.directions();
  visit.shape.set_scope(directions, visit.arguments.vector(1));
  Transform& attached = visit.shape.scope;
  Vec3 center = scope.point({0, 0, 0.5});
  if (side < face_bonds) {
    const std::size_t axis = side / 2;
    const Vec3 step = (scope.axes[axis] + attached.axes[axis]) / 2 - directions.axes[axis] * visit.arguments.number(4);
    center += side % 2 == 0 ? step : -step;
  }
  attached.origin = center - attached.axes[2] / 2;
}

// The least turn that takes one unit vector to another. Between opposites it is a half turn about the axis nearest z.
Transform turn_between(Vec3 from, Vec3 to) {
  const auto mirror = [](Vec3 normal) {
    Transform map;
    for (Vec3& axis : map.axes) axis = axis - normal * (2 * dot(axis, normal));
    return map;
  };
  // Two mirrors make a turn by twice the angle between them.
  const Vec3 halfway = length(from + to) > 1e-9 ? unit(from + to) : unit(cross({0, 0, 1}, from), {0, 1, 0});
  return mirror(halfway) * mirror(from);
}

Vec3 bond_vector(const Arguments& arguments, std::size_t index) {
  constexpr std::array names{"point of bond", "direction of bond", "own_point of bond", "own_direction of bond"};
  const Vec3 vector = arguments.has(index) ? as_vec3(arguments[index], names[index]) : Vec3();
  if (largest_component(vector) > max_coordinate)
    wrong_kind(arguments[index], names[index], "within 1e18 of the origin");
  return vector;
}

std::string check_bonds(const Arguments& arguments) {
  for (std::size_t index = 0; index < 4; ++index) bond_vector(arguments, index);
  return "";
}

void bond(Visit& visit) {
  const Vec3 outward = unit(bond_vector(visit.arguments, 1), {}), own = unit(bond_vector(visit.arguments, 3), {});
  Transform joint = outward != Vec3() && own != Vec3() ? turn_between(own, -outward) : Transform();
  joint.origin = bond_vector(visit.arguments, 0) - joint.vector(bond_vector(visit.arguments, 2));
  visit.shape.set_scope(visit.shape.unit_frame() * joint, visit.shape.scope.sizes());
}

}  // namespace

std::vector<Operation> field_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::fold,
       R"(field(cell: positive, borders: text = "stepped"))",
       {"Like `union`, but on signed distances, which marching cubes samples in cells of this size. With `borders = "
        "\"smooth\"`, materials meet in curves and not along the cells.",
        "field(0.1){sphere(2) | move(2, 0, 0) carve sphere(1)}"},
       open_field,
       {.check = check_field, .advice = at_any_size.advice, .may_be_smooth = true}},
      {Kind::fold,
       "morph(a: fraction)",
       {"Within a field: each solid that follows pulls the base this share of the way to its own shape.",
        "field(0.1){box(3, 3, 3) | move(0, 0, 1.5) morph(0.5) sphere(2)}"},
       take_step<Step::Kind::morph>,
       at_any_size},
      {Kind::fold,
       "blend(r: length)",
       {"Within a field: the solids that follow are added, carved or clipped with a fillet of about this radius.",
        "field(0.1){sphere(1) | move(2, 0, 0) blend(0.5) sphere(1)}"},
       take_step<Step::Kind::blend>,
       at_any_size},
      {Kind::fold,
       "roughen(amplitude: length, wavelength: positive)",
       {"Within a field: seeded noise moves the surface of the solids that follow in and out by up to the amplitude.",
        "field(0.1){roughen(0.4, 1) sphere(2)}"},
       roughen,
       {.draws = Operation::Draws::some, .advice = at_any_size.advice}},
      {Kind::fold,
       "hollow(t: positive)",
       {"Within a field: of all that follows, taken as one solid, only a wall this thick is left, inward from its "
        "surface.",
        "field(0.1){hollow(0.3) sphere(2) | carve box(5, 5, 3)}"},
       take_step<Step::Kind::hollow>,
       at_any_size},
      {Kind::change,
       "attach(side: text, sx: length, sy: length, sz: length, overlap = 0)",
       {R"(A scope of this size, centred against one side: "+x", "-x", "+y", "-y", "+z", "-z" or "random". With "center" the centres meet.)",
        R"({box() | attach("+x", 4, 1, 1) box()})"},
       attach,
       {check_bond, Operation::Draws::some}},
      {Kind::change,
       "bond(point: any, direction: any = [0, 0, 0], own_point: any = [0, 0, 0], own_direction: any = [0, 0, 0])",
       {"Moves the scope until its `own_point` lies at what was `point`, and turns it as little as makes the two "
        "directions opposite. If either direction is zero, it does not turn.",
        "{box(4, 4, 4) | bond([2, 0, 3], [1, 0, 1], own_direction = [0, 0, -1]) cone(1, 0, 3)}"},
       bond,
       {.check = check_bonds, .advice = at_any_size.advice}},
  };
}

}  // namespace sgen
