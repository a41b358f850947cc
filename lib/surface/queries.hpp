#pragma once

#include <functional>

#include "mesh/vector.hpp"

// Curves and surfaces are known only by their points, for parameters from 0 to 1, so derivatives are differences.
// Each function throws `Fault` where there is no answer.

namespace sgen::surface {

using Curve = std::function<Vec3(double)>;
using Surface = std::function<Vec3(double, double)>;

/// Of length 1. Where the curve rests it is the way that it goes on, and at a corner it halves the turn.
Vec3 tangent_at(const Curve& curve, double t);
double curvature_at(const Curve& curve, double t);
/// ∂u × ∂v, of length 1. At a pole it is the limit from within.
Vec3 normal_at(const Surface& surface, double u, double v);

}  // namespace sgen::surface
