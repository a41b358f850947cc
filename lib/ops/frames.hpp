#pragma once

#include "base/angles.hpp"
#include "mesh/transform.hpp"

namespace sgen {

/// Turns `scope` rigidly about one of its own axes. In a mirrored scope the turn is mirrored too, so that all that
/// follows a mirror is the mirror image of what follows without.
void turn(Transform& scope, std::size_t axis, SineCosine angle);

/// Where absolute lengths are measured: the scope's origin and directions, set at right angles if they are not.
Transform unit_frame(const Transform& scope);

}  // namespace sgen
