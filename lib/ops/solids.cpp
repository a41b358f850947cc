#include "expr/profiles.hpp"
#include "mesh/screws.hpp"
#include "ops/shared_solids.hpp"
#include "ops/table.hpp"
#include "outline/rings.hpp"

namespace sgen {
namespace {

Transform frame_of(const Visit& visit) { return visit.shape.unit_frame(); }

// The box that the first three arguments give, or else the scope.
Transform block_of(const Visit& visit) {
  return visit.arguments.has(0) ? frame_of(visit).scaled(visit.arguments.vector(0)) : visit.shape.scope;
}

Turn turn_at(const Visit& visit, std::size_t first) {
  return {visit.arguments.count(first), visit.arguments.number(first + 1)};
}

void box(Visit& visit) { place_frustum(visit, block_of(visit), {1, 1}); }

void pyramid(Visit& visit) { place_frustum(visit, block_of(visit), {0, 0}); }

void cylinder(Visit& visit) {
  const Arguments& a = visit.arguments;
  if (!a.has(0)) return place_cone(visit, visit.shape.scope, 0.5, 0.5, 1, turn_at(visit, 2));
  place_cone(visit, frame_of(visit), a.number(0), a.number(0), a.number(1), turn_at(visit, 2));
}

void cone(Visit& visit) {
  const Arguments& a = visit.arguments;
  if (!a.has(0)) return place_cone(visit, visit.shape.scope, 0.5, 0, 1, turn_at(visit, 3));
  place_cone(visit, frame_of(visit), a.number(0), a.number(1), a.number(2), turn_at(visit, 3));
}

void place_sphere(Visit& visit, const Transform& transform, Turn turn) {
  visit.place_solid(
      transform, [&] { return make_sphere(turn); }, static_cast<double>(turn.segments), turn.degrees);
}

void sphere(Visit& visit) {
  const Transform& scope = visit.shape.scope;
  const Transform transform = visit.arguments.has(0)
                                  ? frame_of(visit).scaled(Vec3{1, 1, 1} * visit.arguments.number(0))
                                  : Transform{scope.point({0, 0, 0.5}), scope.axes}.scaled({0.5, 0.5, 0.5});
  place_sphere(visit, transform, turn_at(visit, 1));
}

void ellipsoid(Visit& visit) { place_sphere(visit, block_of(visit), {visit.arguments.count(3)}); }

void torus(Visit& visit) {
  const Arguments& a = visit.arguments;
  const double tube = a.number(1) / a.number(0);
  visit.place_solid(
      frame_of(visit).scaled(Vec3{1, 1, 1} * a.number(0)), [&] { return make_torus(tube, turn_at(visit, 2)); }, tube,
      a[2], a[3]);
}

std::string check_torus(const Arguments& arguments) {
  if (arguments.number(1) < arguments.number(0)) return "";
  throw Fault("this torus would cross itself; make the tube's radius r smaller than the ring's radius R");
}

Vec2 slant_of(const Arguments& arguments) {
  return arguments.has(2) ? as_vec2(arguments[2], "slant of prism") : Vec2();
}

// By default no step turns by more than this, which leaves a square's volume right to a thousandth.
Twist twist_of(const Arguments& arguments) {
  constexpr double usual_step = 4;
  const double degrees = arguments.number(4);
  return {degrees, arguments.has(5)
                       ? arguments.count(5)
                       : static_cast<std::size_t>(std::clamp(std::ceil(std::abs(degrees) / usual_step), 1.0, 1e12))};
}

// The faceted walls of a screw can cross where its profile is very thin, so a Boolean is not told that they do not.
Mesh as_screw(Mesh mesh) {
  mesh = made_manifold(std::move(mesh));
  mesh.is_sound = false;
  return mesh;
}

// The outline is twisted at its true proportions.
void fill_outline_twisted(Visit& visit, Vec2 slant, double taper, Twist twist) {
  const Shape& shape = visit.shape;
  const Vec3 sizes = shape.scope.sizes();
  if (sizes.x * sizes.y == 0) return;
  const Profile profile = outline::mapped(shape.outline ? shape.outline->profile : unit_square(), [&](Vec2 point) {
    return Vec2{point.x * sizes.x, point.y * sizes.y};
  });
  const Address key = Address()
                          .numbered(shape.outline ? shape.outline->key : -1)
                          .numbered(sizes.x)
                          .numbered(sizes.y)
                          .child(twist.steps);
  visit.place_solid(
      shape.scope.scaled({1 / sizes.x, 1 / sizes.y, 1}),
      [&] { return as_screw(make_twisted_prism(profile, slant, taper, twist)); }, key.fraction(), slant.x, slant.y,
      taper, twist.degrees);
}

void fill_outline(Visit& visit, Vec2 slant, double taper) {
  const Shape& shape = visit.shape;
  if (!shape.outline && slant == Vec2()) return place_frustum(visit, shape.scope, {taper, taper});
  const Vec3 sizes = shape.scope.sizes();
  slant = {sizes.x > 0 ? slant.x / sizes.x : 0, sizes.y > 0 ? slant.y / sizes.y : 0};
  const Profile& profile = shape.outline ? shape.outline->profile : unit_square();
  const auto make = [&] {
    Mesh mesh = made_manifold(make_prism(profile, slant, taper));
    mesh.finest = finest_feature(mesh);
    return mesh;
  };
  visit.place_solid(shape.scope, make, shape.outline ? shape.outline->key : -1, slant.x, slant.y, taper);
}

void prism(Visit& visit) {
  const Arguments& a = visit.arguments;
  const Vec2 slant = slant_of(a);
  const double taper = a.number(3);
  const Twist twist = twist_of(a);
  if (!a.has(0) && visit.shape.stance == Stance::face) {
    visit.shape.outline = visit.shape.plane_outline();
    visit.shape.scope = visit.shape.prism_frame();
  }
  if (!a.has(0))
    return twist.degrees == 0 ? fill_outline(visit, slant, taper) : fill_outline_twisted(visit, slant, taper, twist);
  const auto make = [&] {
    const Profile profile = as_profile(a[0]);
    if (twist.degrees != 0) return as_screw(make_twisted_prism(profile, slant, taper, twist));
    return made_manifold(make_prism(profile, slant, taper));
  };
  visit.place_solid(frame_of(visit).scaled({1, 1, a.number(1)}), make, a[0], slant.x, slant.y, taper, twist.degrees,
                    static_cast<double>(twist.steps));
}

void revolve(Visit& visit) {
  const Arguments& a = visit.arguments;
  const auto make = [&] {
    const Profile profile = as_profile(a[0]);
    for (const Vec2& point : profile.points()) {
      if (point.x < 0)
        throw Fault("this profile has a negative radius, so the solid would cross itself; keep x from 0 up");
    }
    const Turn turn{a.count(2), a.number(1)};
    return a.number(3) == 0 ? made_manifold(make_lathe(profile, turn))
                            : as_screw(make_helix(profile, turn, a.number(3)));
  };
  visit.place_solid(frame_of(visit), make, a[0], a[1], a[2], a[3]);
}

std::string check_revolve(const Arguments& arguments) {
  if (arguments.number(1) <= 360 || arguments.number(3) != 0) return "";
  wrong_kind(arguments[1], "angle of revolve", "an angle above 0 and up to 360, unless a rise is given");
}

void frame(Visit& visit) {
  const Arguments& a = visit.arguments;
  if (a.number(3) == 1) return;
  visit.place_solid(
      frame_of(visit).scaled({a.number(1), a.number(1), a.number(2)}),
      [&] { return make_frame(a.count(0), a.number(3), a.number(4)); }, a[0], a[3], a[4]);
}

void part(Visit& visit) {
  const Arguments& a = visit.arguments;
  // Without a material of the shape it shows its own, and then keeps its texture coordinates too.
  visit.place_part(visit.part(a[0], {a.flag(2), a.flag(3), says_y_up(a[4])}), frame_of(visit),
                   a.flag(1) || visit.shape.material == nullptr, a.flag(5));
}

}  // namespace

std::vector<Operation> solid_operations() {
  constexpr auto terminal = Operation::Kind::terminal;
  std::vector<Operation> solids{
      {terminal,
       "box(l: length?, w: length?, h: length?)",
       {"A box that stands on the origin. With no sizes it fills the scope.", "box(4, 2, 1)"},
       box},
      {terminal,
       "pyramid(l: length?, w: length?, h: length?)",
       {"A pyramid that stands on the origin. With no sizes it fills the scope.", "pyramid(4, 4, 3)"},
       pyramid},
      {terminal,
       "cylinder(r: length?, h: length?, segments: sides = 32, angle: sweep = 360)",
       {"A cylinder that stands on the origin, or a sector of one. With no sizes it fills the scope.",
        "cylinder(1, 4, segments = 8)"},
       cylinder,
       {.may_be_smooth = true}},
      {terminal,
       "cone(r0: length?, r1: length?, h: length?, segments: sides = 32, angle: sweep = 360)",
       {"A cone with radius r0 at the origin and r1 at height h. With no sizes it fills the scope, to a point.",
        "cone(2, 0.5, 3)"},
       cone,
       {.may_be_smooth = true}},
      {terminal,
       "sphere(r: length?, segments: sides = 32, angle: sweep = 360)",
       {"A sphere about the origin, in half as many bands as segments. With no size it fills the scope.", "sphere(2)"},
       sphere,
       {.may_be_smooth = true}},
      {terminal,
       "ellipsoid(a: length, b: length, c: length, segments: sides = 32)",
       {"An ellipsoid about the origin, with these radii along x, y and z.", "ellipsoid(3, 2, 1)"},
       ellipsoid,
       {.may_be_smooth = true}},
      {terminal,
       "torus(R: positive, r: positive, segments: sides = 32, angle: sweep = 360)",
       {"A ring of radius R about z, with a tube of radius r.", "torus(3, 0.5)"},
       torus,
       {.check = check_torus, .may_be_smooth = true}},
      {terminal,
       "prism(profile: any?, h: length?, slant: any = [0, 0], taper: length = 1, twist = 0, "
       "steps: several = automatic)",
       {"A profile of [x, y] points, raised by h. The top is turned by `twist` degrees, scaled by `taper`, then "
        "moved by `slant`. A twist takes one step for each 4 degrees unless `steps` is given. With no profile it "
        "fills the shape's outline, or else its scope.",
        "prism([[0, 0], [4, 0], [4, 1], [1, 1], [1, 3], [0, 3]], 2)"},
       prism,
       {.may_be_smooth_by = 4}},
      {terminal,
       "revolve(profile: any, angle: positive = 360, segments: sides = 32, rise = 0)",
       {"A profile of [radius, z] points, turned about z. With a `rise` for each turn it is a thread, a spring or a "
        "ramp, and the angle may exceed 360.",
        "revolve([[0, 0], [2, 0], [1, 1], [1.5, 3], [0, 3]])"},
       revolve,
       {.check = check_revolve, .may_be_smooth = true}},
      {terminal,
       "frame(sides: sides, radius: length, height: length, inner: fraction = 0.9, bevel: fraction = 0.2)",
       {"The outline of a regular polygon, whose hole is the polygon scaled by `inner`. Its top is narrower by the "
        "fraction `bevel`.",
        "frame(8, 3, 0.5, inner = 0.8)"},
       frame,
       {.may_be_smooth = true}},
      {terminal,
       R"(part(file: mesh, textured: flag = 0, local: flag = 0, repair: flag = 0, up: text = "z", labels: flag = 0))",
       {"A mesh, a rule file or an include at its own size. `\"kit.glb#Door\"` is one node of a glTF file. With "
        "`labels`, rewrites can match its labels. The other "
        "arguments are those of `insert`.",
        R"(part("gate"))"},
       part,
       {check_up<4>}},
  };
  for (Operation& solid : solids) {
    solid.options.is_matchable = true;
    solid.options.advice.sizing = Operation::Sizing::own;
  }
  return solids;
}

}  // namespace sgen
