#include <fmt/format.h>

#include "expr/builtins.hpp"
#include "expr/curves.hpp"
#include "expr/operators.hpp"
#include "surface/spline.hpp"

namespace sgen {
namespace {

using namespace surface;

constexpr std::size_t steps_to_sample = 12;

Vec3 as_point(const Value& value, std::string_view what) {
  const Vec3 point = as_vec3(value, what);
  if (largest_component(point) > max_coordinate)
    throw Fault(fmt::format("{} is too far from the origin; the limit is {}", what, max_coordinate));
  return point;
}

Value value_of(Vec3 point) {
  return Value::of_list(
      {require_finite(point.x, "spline"), require_finite(point.y, "spline"), require_finite(point.z, "spline")});
}

class Spline final : public Callable {
 public:
  explicit Spline(SplineCurve curve)
      : spans(curve.basis.spans()),
        signature_(parse_signature("curve(t)")),
        steps_((curve.basis.degree() + 1) * (curve.basis.degree() + 1)),
        point_at_([curve = std::move(curve)](double t, double /*unused*/) { return curve(t); }) {}
  explicit Spline(SplineSurface sheet) : signature_(parse_signature("surface(u, v)")) {
    const std::size_t order = std::max(sheet.along_rows.degree(), sheet.across_rows.degree()) + 1;
    steps_ = 3 * order * order;
    point_at_ = std::move(sheet);
  }

  const Signature& signature() const override { return signature_; }
  Value call(const Context& context, Address /*address*/, Values& arguments) const override {
    context.budget->spend(steps_ + steps_to_sample);
    return value_of(point_at_(as_number(arguments.front(), "a spline's parameter"),
                              as_number(arguments.back(), "a spline's parameter")));
  }

  std::size_t spans = 1;

 private:
  Signature signature_;
  std::size_t steps_ = 0;
  Surface point_at_;
};

template <class Shape>
Value function_of(const BuiltinCall& call, Shape shape) {
  call.budget().spend(4 * call.arguments[0].weight());
  return Value::of_function(std::make_unique<Spline>(std::move(shape)), call.arguments);
}

template <class... Parameters>
std::function<Vec3(Parameters...)> sampler_of(const Value& value, const Context& context, Address address,
                                              std::string_view what) {
  constexpr bool is_curve = sizeof...(Parameters) == 1;
  if (value.kind() != Value::Kind::function) {
    wrong_kind(value, what,
               is_curve ? "a function, such as fn(t) [t, 0, 0] or polyline(points)"
                        : "a function, such as fn(u, v) [u, v, 0]");
  }
  return [&function = value.function(), &context, address](Parameters... parameters) {
    context.budget->spend(steps_to_sample);
    Values arguments{Value(parameters)...};
    complete_arguments(function.signature(), arguments);
    return as_point(function.call(context, address, arguments),
                    is_curve ? "each point of a curve" : "each point of a surface");
  };
}

Curve curve_at(const BuiltinCall& call) {
  return sampler_of<double>(call.arguments[0], call.context, call.address, call.name_of(0));
}

Path path_at(const BuiltinCall& call) {
  return as_path(call.arguments[0], call.context, call.address, call.name_of(0));
}

double parameter_at(const BuiltinCall& call, std::size_t index) {
  if (call.number(index) < 0 || call.number(index) > 1)
    wrong_kind(call.arguments[index], call.name_of(index), "from 0 to 1");
  return call.number(index);
}

std::vector<Vec3> control_points(const BuiltinCall& call) {
  std::vector<Vec3> points = as_points(call.arguments[0], call.name_of(0));
  if (points.size() < 2) wrong_kind(call.arguments[0], call.name_of(0), "a list of 2 points or more");
  return points;
}

std::size_t degree_of(const Value& value, const std::string& what) {
  if (value.is_none()) return 3;
  const double degree = as_number(value, what);
  if (degree < 1 || degree > max_items || degree != std::floor(degree))
    wrong_kind(value, what, "a whole number from 1");
  return static_cast<std::size_t>(degree);
}

std::vector<double> numbers_at(const BuiltinCall& call, std::size_t index) {
  std::vector<double> numbers;
  if (call.arguments[index].is_none()) return numbers;
  const std::string what = "each of the " + call.name_of(index);
  for (const Value& item : call.list(index)) numbers.push_back(as_number(item, what));
  return numbers;
}

Value polyline(const BuiltinCall& call) {
  std::vector<Vec3> points = control_points(call);
  return function_of(call, SplineCurve{{points.size(), 1}, std::move(points)});
}

Value bezier(const BuiltinCall& call) {
  std::vector<Vec3> points = control_points(call);
  return function_of(call, SplineCurve{{points.size(), points.size() - 1}, std::move(points)});
}

Value bspline(const BuiltinCall& call) {
  std::vector<Vec3> points = control_points(call);
  const std::size_t degree = degree_of(call.arguments[1], call.name_of(1));
  std::vector<double> weights = numbers_at(call, 2), knots = numbers_at(call, 3);
  if (!weights.empty() && (weights.size() != points.size() || *std::min_element(weights.begin(), weights.end()) <= 0)) {
    wrong_kind(call.arguments[2], call.name_of(2),
               fmt::format("{} numbers above zero, one for each point", points.size()));
  }
  if (call.arguments[4].is_none() || !as_boolean(call.arguments[4], call.name_of(4))) {
    return function_of(call,
                       SplineCurve{{points.size(), degree, std::move(knots)}, std::move(points), std::move(weights)});
  }
  if (!knots.empty()) throw Fault("a closed bspline has evenly spaced knots; leave out either knots or closed");
  return function_of(call, closed_spline(std::move(points), degree, std::move(weights)));
}

Value interpolate(const BuiltinCall& call) {
  call.budget().spend(20 * call.arguments[0].weight());
  return function_of(call, spline_through(control_points(call)));
}

Value spline_surface(const BuiltinCall& call) {
  std::vector<std::vector<Vec3>> rows;
  for (const Value& row : call.list(0)) {
    if (rows.emplace_back(as_points(row, "each row of spline_surface")).size() != rows[0].size()) {
      throw Fault(fmt::format("row {} has {} points, and the first has {}; give all equally many", rows.size(),
                              rows.back().size(), rows[0].size()));
    }
  }
  const Value& given = call.arguments[1];
  const bool is_pair = given.is_list() && given.items().size() == 2;
  const auto degree = [&](std::size_t i) { return degree_of(is_pair ? given.items()[i] : given, call.name_of(1)); };
  return function_of(
      call, SplineSurface{{rows.empty() ? 0 : rows[0].size(), degree(0)}, {rows.size(), degree(1)}, std::move(rows)});
}

Value surface_normal(const BuiltinCall& call) {
  const Surface sheet = as_surface(call.arguments[0], call.context, call.address, call.name_of(0));
  return Value::of_point(normal_at(sheet, parameter_at(call, 1), parameter_at(call, 2)));
}

}  // namespace

Path as_path(const Value& value, const Context& context, Address address, std::string_view what) {
  return Path(sampler_of<double>(value, context, address, what),
              is_spline(value) ? static_cast<const Spline&>(value.function()).spans : 1);
}

Surface as_surface(const Value& value, const Context& context, Address address, std::string_view what) {
  return sampler_of<double, double>(value, context, address, what);
}

Vec3 mapped_by(const Callable& function, Vec3 point, const Context& context, Address address, std::string_view what) {
  context.budget->spend(steps_to_sample);
  Values arguments{Value::of_point(point)};
  complete_arguments(function.signature(), arguments);
  return as_point(function.call(context, address, arguments), what);
}

Value polyline_through(std::vector<Vec3> points) {
  return Value::of_function(std::make_unique<Spline>(SplineCurve{{points.size(), 1}, std::move(points)}));
}

bool is_spline(const Value& value) {
  return value.kind() == Value::Kind::function && dynamic_cast<const Spline*>(&value.function()) != nullptr;
}

std::vector<Vec3> as_points(const Value& value, std::string_view what) {
  std::vector<Vec3> points;
  const std::string each = fmt::format("each point in {}", what);
  for (const Value& item : as_list(value, what)) points.push_back(as_point(item, each));
  return points;
}

std::vector<Builtin> curve_functions() {
  using Result = Builtin::Result;
  // A query calls a function that may draw, or read the scope.
  constexpr auto query = Builtin::Nature::random;
  return {
      {parse_signature("polyline(points)"),
       {"The curve straight from point to point. Each stretch takes an equal part of t.",
        "polyline([[0, 0], [2, 0], [2, 8]])(0.75) == [2, 4, 0]"},
       polyline,
       Result::single},
      {parse_signature("bezier(points)"),
       {"The Bézier curve with these control points.", "bezier([[0, 0], [2, 4], [4, 0]])(0.5) == [2, 2, 0]"},
       bezier,
       Result::single},
      {parse_signature("bspline(points, degree = 3, weights = [], knots = [], closed = false)"),
       {"A B-spline, or with weights a NURBS. Unless it has knots or is closed, it runs from the first point to the "
        "last.",
        "bspline([[0, 0], [1, 2], [3, 2], [4, 0]], degree = 2)(0.5) == [2, 2, 0]"},
       bspline,
       Result::single},
      {parse_signature("interpolate(points)"),
       {"The smooth curve that passes through the points at equal steps of t. It is closed if the last is the first.",
        "interpolate([[0, 0], [1, 3], [4, 0]])(0.5) == [1, 3, 0]"},
       interpolate,
       Result::single},
      {parse_signature("spline_surface(rows, degree = 3)"),
       {"A B-spline surface: u runs along each row of control points, and v from row to row. The degree may be a pair.",
        "spline_surface([[[0, 0], [2, 0]], [[0, 2], [2, 2, 4]]], 1)(0.5, 0.5) == [1, 1, 1]"},
       spline_surface,
       Result::single},
      {parse_signature("curve_length(c)"),
       {"The length of a curve.", "round(curve_length(fn(t) [3 * t, 4 * t])) == 5"},
       [](const BuiltinCall& call) { return path_at(call).length(); },
       Result::single,
       query},
      {parse_signature("curve_tangent(c, t)"),
       {"The direction of a curve, as a vector of length 1.", "curve_tangent(fn(t) [0, 5 * t * t], 0) == [0, 1, 0]"},
       [](const BuiltinCall& call) { return Value::of_point(tangent_at(curve_at(call), parameter_at(call, 1))); },
       Result::any,
       query},
      {parse_signature("curve_curvature(c, t)"),
       {"One over the radius of the circle that fits a curve there.",
        "round(curve_curvature(fn(t) [t, t * t], 0)) == 2"},
       [](const BuiltinCall& call) {
         return require_finite(curvature_at(curve_at(call), parameter_at(call, 1)), "curve_curvature");
       },
       Result::single,
       query},
      {parse_signature("closest_parameter(c, point)"),
       {"The t at which a curve comes nearest to a point.", "closest_parameter(fn(t) [t, 0], [7, 3]) == 1"},
       [](const BuiltinCall& call) {
         return path_at(call).closest_parameter(as_point(call.arguments[1], call.name_of(1)));
       },
       Result::single,
       query},
      {parse_signature("surface_normal(s, u, v)"),
       {"The normal of a surface, of length 1: its direction in u crossed with that in v.",
        "surface_normal(fn(u, v) [u, v, 0], 0.5, 1) == [0, 0, 1]"},
       surface_normal,
       Result::any,
       query},
  };
}

}  // namespace sgen
