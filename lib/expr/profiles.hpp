#pragma once

#include "expr/value.hpp"
#include "mesh/profile.hpp"

namespace sgen {

/// A list of [x, y] points, as it stands.
Ring as_ring(const Value& value);

/// Whether a profile is written as a list of rings rather than of points.
bool has_rings(const Value& profile);

/// A list of [x, y] points, or a list of such rings. Throws `Fault` if it is neither, or crosses itself.
Profile as_profile(const Value& value);

/// A list of points for a single ring, and else a list of rings.
Value value_of(const Profile& profile);

}  // namespace sgen
