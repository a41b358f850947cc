// A line is a point and a direction, and a plane a point and a normal.

#include "expr/builtins.hpp"
#include "expr/operators.hpp"

namespace sgen {
namespace {

// The sine below which two directions count as one.
constexpr double least_sine = 1e-12;

Vec3 direction_at(const BuiltinCall& call, std::size_t index) {
  const Vec3 given = call.point(index);
  if (given == Vec3()) wrong_kind(call.arguments[index], call.name_of(index), "a vector with some length");
  return unit(given / largest_component(given));
}

Value point_of(const BuiltinCall& call, Vec3 point) {
  for (std::size_t axis = 0; axis < 3; ++axis) require_finite(point[axis], call.signature.name);
  return Value::of_point(point);
}

Value project_to_line(const BuiltinCall& call) {
  const Vec3 direction = direction_at(call, 2);
  return point_of(call, call.point(1) + direction * dot(call.point(0) - call.point(1), direction));
}

Value project_to_plane(const BuiltinCall& call) {
  const Vec3 normal = direction_at(call, 2);
  return point_of(call, call.point(0) - normal * dot(call.point(0) - call.point(1), normal));
}

Value intersect_line_plane(const BuiltinCall& call) {
  const Vec3 direction = direction_at(call, 1), normal = direction_at(call, 3);
  if (std::abs(dot(direction, normal)) < least_sine) {
    throw Fault("the line is parallel to the plane, so they meet in no one point; test dot(direction, normal) first");
  }
  return point_of(call,
                  call.point(0) + direction * (dot(call.point(2) - call.point(0), normal) / dot(direction, normal)));
}

Value intersect_planes(const BuiltinCall& call) {
  const Vec3 a = direction_at(call, 1), b = direction_at(call, 3), along = cross(a, b);
  if (length(along) < least_sine)
    throw Fault("the planes are parallel, so they meet in no one line; test cross of their normals first");
  const Vec3 point =
      (cross(b, along) * dot(a, call.point(0)) + cross(along, a) * dot(b, call.point(2))) / dot(along, along);
  return Value::of_list({point_of(call, point), point_of(call, unit(along))});
}

Value closest_between_lines(const BuiltinCall& call) {
  const Vec3 a = direction_at(call, 1), b = direction_at(call, 3), across = cross(a, b);
  const Vec3 p = call.point(0), q = call.point(2);
  const Vec3 first = length(across) < least_sine ? p : p + a * (dot(cross(q - p, b), across) / dot(across, across));
  return Value::of_list({point_of(call, first), point_of(call, q + b * dot(first - q, b))});
}

}  // namespace

std::vector<Builtin> line_functions() {
  return {
      {parse_signature("project_to_line(point, start, direction)"),
       {"The nearest point on a line.", "project_to_line([3, 4, 5], [0, 1, 0], [2, 0, 0]) == [3, 1, 0]"},
       project_to_line},
      {parse_signature("project_to_plane(point, origin, normal)"),
       {"The nearest point in a plane.", "project_to_plane([3, 4, 5], [0, 0, 1], [0, 0, 2]) == [3, 4, 1]"},
       project_to_plane},
      {parse_signature("intersect_line_plane(start, direction, origin, normal)"),
       {"The point where a line meets a plane.",
        "intersect_line_plane([1, 2, 9], [0, 0, 1], [0, 0, 3], [0, 0, 1]) == [1, 2, 3]"},
       intersect_line_plane},
      {parse_signature("intersect_planes(origin1, normal1, origin2, normal2)"),
       {"The line where two planes meet, as its point nearest to [0, 0, 0] and its direction.",
        "intersect_planes([1, 0, 7], [1, 0, 0], [0, 2, 0], [0, 1, 0]) == [[1, 2, 0], [0, 0, 1]]"},
       intersect_planes},
      {parse_signature("closest_between_lines(start1, direction1, start2, direction2)"),
       {"The point of each line that is nearest to the other. For parallel lines the first is start1.",
        "closest_between_lines([0, 0, 0], [1, 0, 0], [3, 5, 2], [0, 1, 0]) == [[3, 0, 0], [3, 0, 2]]"},
       closest_between_lines},
  };
}

}  // namespace sgen
