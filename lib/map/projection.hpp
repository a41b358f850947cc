#pragma once

#include "mesh/transform.hpp"

namespace sgen {

/// Turns [longitude, latitude] on the WGS 84 ellipsoid into metres east and north of a centre. It keeps angles.
class Projection {
 public:
  /// Lengths are true to 0.1 % this many metres from the centre.
  static constexpr double true_reach = 400'000;

  explicit Projection(Vec2 center);
  Vec2 operator()(Vec2 degrees) const;

 private:
  Transform ground_;  // east, north and up at the centre
};

}  // namespace sgen
