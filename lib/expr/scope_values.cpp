// The values that are written without parentheses. All but `pi` tell of the shape that has arrived.

#include <fmt/format.h>

#include <numbers>

#include "base/angles.hpp"
#include "expr/builtins.hpp"
#include "expr/curves.hpp"
#include "expr/profiles.hpp"
#include "outline/rings.hpp"

namespace sgen {
namespace {

template <std::size_t axis>
Value axis_length(const ShapeContext& shape) {
  return length(shape.scope.axes[axis]);
}

template <std::uint32_t ShapeContext::*member>
Value counter(const ShapeContext& shape) {
  return static_cast<double>(shape.*member);
}

Value is_whole_outline(const ShapeContext& shape) {
  const std::shared_ptr<const Outline> outline = shape.plane_outline();
  return Value::of_boolean(!outline || outline->is_whole());
}

Value outline_value(const ShapeContext& shape) {
  const std::optional<outline::Plan> plan = outline::plan_of(shape.plane(), shape.plane_outline().get());
  if (!plan) return Value::of_list({});
  const Vec3 middle = plan->frame.origin - shape.scope.origin;
  const Vec2 shift{dot(middle, plan->frame.axes[0]), dot(middle, plan->frame.axes[1])};
  return value_of(outline::mapped(plan->profile, [&](Vec2 point) { return point + shift; }));
}

// What rounding leaves of a zero is made a zero again.
Vec3 tidy_normal(const ShapeContext& shape) {
  Vec3 normal = shape.normal();
  for (std::size_t axis = 0; axis < 3; ++axis) normal[axis] = std::abs(normal[axis]) < 1e-12 ? 0 : normal[axis];
  return unit(normal);
}

Value tilt_value(const ShapeContext& shape) {
  const Vec3 normal = tidy_normal(shape);
  return to_nine_decimals(degrees_of(length(Vec2{normal.x, normal.y}), normal.z));
}

Value heading_value(const ShapeContext& shape) {
  const Vec3 normal = tidy_normal(shape);
  if (length(Vec2{normal.x, normal.y}) < 1e-11) return 0.0;
  const double degrees = degrees_of(normal.x, normal.y);
  return to_nine_decimals(degrees) < 0 ? to_nine_decimals(degrees + 360) : to_nine_decimals(degrees);
}

Value material_value(const ShapeContext& shape) {
  const Material* const material =
      shape.inherited ? shape.inherited->face_material.value_or(shape.material) : shape.material;
  return Value::of_text((material != nullptr ? *material : default_material()).name);
}

const Crease& crease_of(const ShapeContext& shape, std::string_view name) {
  if (shape.inherited && shape.inherited->crease) return *shape.inherited->crease;
  throw Fault(fmt::format("this shape is on no crease, so it has no {}; put creases before it", name));
}

// No pipe can follow a line that doubles back, as lines on maps sometimes do. Such a tip becomes two right angles, at
// most a centimetre apart.
std::vector<Vec2> with_blunt_tips(const std::vector<Vec2>& line) {
  std::vector<Vec2> blunt{line[0]};
  const bool is_closed = length(line.back() - line[0]) < 1e-4;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 in = outline::direction_of(line[i] - blunt.back());
    const Vec2 out = i + 1 < line.size() ? line[i + 1] - line[i] : is_closed ? line[1] - line[0] : in;
    blunt.push_back(line[i]);
    if (dot(in, out) > -0.98 * length(out)) continue;
    blunt.push_back(line[i] + outline::left_of(in) * std::copysign(std::min(0.01, length(out) / 10), cross(in, out)));
  }
  return blunt;
}

Value path_value(const ShapeContext& shape) {
  if (!shape.inherited || !shape.inherited->path)
    throw Fault("this shape stems from no line, so it has no scope.path; test scope.length > 0 first");
  std::vector<Vec3> points;
  for (const Vec2 point : with_blunt_tips(*shape.inherited->path)) points.push_back({point.x, point.y, 0});
  return polyline_through(std::move(points));
}

Value length_value(const ShapeContext& shape) {
  if (!shape.inherited || !shape.inherited->path) return 0.0;
  const std::vector<Vec2>& points = *shape.inherited->path;
  double total = 0;
  for (std::size_t i = 1; i < points.size(); ++i) total += length(points[i] - points[i - 1]);
  return total;
}

}  // namespace

const std::vector<BuiltinValue>& builtin_values() {
  static const std::vector<BuiltinValue> values{
      {"pi",
       {"The ratio of a circle's circumference to its diameter.", "2 * pi"},
       [](const ShapeContext&) -> Value { return std::numbers::pi; }},
      {"scope.sx", {"The length of the arriving shape's x axis.", "scope.sx / 3"}, axis_length<0>},
      {"scope.sy", {"The length of its y axis.", "scope.sy / 3"}, axis_length<1>},
      {"scope.sz", {"The length of its z axis.", "floor(scope.sz / 3)"}, axis_length<2>},
      {"scope.area",
       {"The area of its outline, or of its base where it has none. For a shape from `faces` or `as_face` it is that "
        "of the face.",
        "scope.area / 25"},
       [](const ShapeContext& shape) -> Value { return shape.area(); }},
      {"scope.volume",
       {"The volume of its body, or of its prism where it has none.", "scope.volume == 1"},
       [](const ShapeContext& shape) -> Value { return shape.volume(); }},
      {"scope.whole", {"Whether its outline fills its rectangle.", "scope.whole"}, is_whole_outline},
      {"scope.outline",
       {"Its outline as a profile, in lengths from its origin: along x and y for a lot, and along x and z for a face.",
        "len(scope.outline) == 4"},
       outline_value,
       true},
      {"scope.normal",
       {"Its outward direction in the world: -y of a face, and z of anything else.", "scope.normal == [0, 0, 1]"},
       [](const ShapeContext& shape) { return Value::of_point(tidy_normal(shape)); },
       true},
      {"scope.tilt",
       {"The angle of its normal from straight up, from 0 to 180. It is rounded to 1e-9, so that `== 90` works.",
        "scope.tilt == 0"},
       tilt_value},
      {"scope.heading",
       {"The compass bearing of its normal, from 0 for +y through 90 for +x to under 360. It is rounded in the same "
        "way.",
        "scope.heading == 0"},
       heading_value},
      {"scope.material",
       {"The name of the material that its face had on the body. Outside `faces` it is that of the shape.",
        R"(scope.material == "default")"},
       material_value},
      {"scope.bend",
       {"By how many degrees the body bends at its crease. It is negative where that is concave.", "scope.bend == 90"},
       [](const ShapeContext& shape) -> Value { return crease_of(shape, "scope.bend").bend; }},
      {"scope.edge",
       {R"(What its crease is. Between two faces that look upward it is a "ridge" if level, else a "hip", or a "valley" if concave. With one such face it is an "eave" if level, else a "verge". Between walls it is a "corner". Any other is a "base", or a "nook" if concave.)",
        R"(scope.edge != "valley")"},
       [](const ShapeContext& shape) { return Value::of_text(std::string(crease_of(shape, "scope.edge").name())); }},
      {"scope.path",
       {"The curve of the line or stretch of street that it stems from, for `pipe` and `along`. Its points are lengths "
        "from the origin that the root gave the shape, so it moves and turns with the scope.",
        "scope.length == 0 || curve_length(scope.path) > 0"},
       path_value},
      {"scope.length", {"The length of that curve, or 0 if there is none.", "scope.length == 0"}, length_value},
      {"scope.origin",
       {"Its origin in the world: the middle of its base.", "scope.origin.z"},
       [](const ShapeContext& shape) { return Value::of_point(shape.scope.origin); },
       true},
      {"scope.center",
       {"The middle of its box, in the world.", "norm(scope.center)"},
       [](const ShapeContext& shape) {
         return Value::of_point(shape.scope.point({0, 0, 0.5}));
       },
       true},
      {"scope.index",
       {"Its place, from 0, among the shapes of the latest operation that can yield several.", "scope.index % 2 == 0"},
       counter<&ShapeContext::index>},
      {"scope.count",
       {"How many shapes that operation yielded.", "scope.index == scope.count - 1"},
       counter<&ShapeContext::count>},
      {"scope.depth",
       {"How many handles lie between it and its root; 0 in a root's own rules.", "scope.depth < 8"},
       counter<&ShapeContext::depth>},
  };
  return values;
}

}  // namespace sgen
