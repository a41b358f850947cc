#pragma once

#include "expr/callable.hpp"
#include "surface/path.hpp"

namespace sgen {

/// `value` and `context` must outlive the result, whose calls spend the context's budget. All throw `Fault`.
surface::Path as_path(const Value& value, const Context& context, Address address, std::string_view what);
surface::Surface as_surface(const Value& value, const Context& context, Address address, std::string_view what);

/// What a function of one point makes of `point`, which must be a point again.
Vec3 mapped_by(const Callable& function, Vec3 point, const Context& context, Address address, std::string_view what);

/// The value that `polyline` gives for two points or more.
Value polyline_through(std::vector<Vec3> points);

/// Whether `value` is a function whose results depend on its arguments alone, and not on a scope or a draw.
bool is_spline(const Value& value);

/// A list of points within the limit on coordinates.
std::vector<Vec3> as_points(const Value& value, std::string_view what);

}  // namespace sgen
