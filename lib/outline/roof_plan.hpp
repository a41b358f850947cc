// The faces of a roof on the straight skeleton, before they have a pitch.

#pragma once

#include "outline/skeleton.hpp"

namespace sgen::outline {

enum class RoofEnds : std::uint8_t { hipped, half_hipped, gabled };

struct RoofPlan {
  Profile eaves;
  /// The z of a node is its height under a slope of 1. A gable is an upright face.
  std::vector<Skeleton> pieces;
  double gable_area = 0;
};

/// No two corners of `eaves` may meet. Walls that bend by less than 3° are straightened if that gives more gables. It
/// gives nothing where a skeleton cannot be built.
std::optional<RoofPlan> roof_plan_of(const Profile& eaves, RoofEnds ends);

}  // namespace sgen::outline
