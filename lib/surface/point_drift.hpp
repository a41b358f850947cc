#pragma once

#include <span>

#include "mesh/transform.hpp"

namespace sgen::surface {

/// The move, turn and uniform scale that take `source` onto `target`, by the rigid Coherent Point Drift of Myronenko
/// and Song (2010). Neither is empty, and the order of their points has no part in it.
/// `variance` says how far apart matching points may be at first; 0 assumes nothing.
Transform coherent_point_drift(std::span<const Vec3> source, std::span<const Vec3> target, double variance = 0);

}  // namespace sgen::surface
