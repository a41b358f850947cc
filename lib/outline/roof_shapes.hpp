// The roof shapes of OpenStreetMap's Simple 3D Buildings, on any outline.

#pragma once

#include "mesh/profile.hpp"

namespace sgen::outline {

enum class RoofShape : std::uint8_t {
  gabled,
  hipped,
  half_hipped,
  gambrel,
  mansard,
  saltbox,
  skillion,
  pyramidal,
  round,
  dome,
  onion
};

/// A closed roof from z = 0 to `height`. Its ridge runs along the longer side of the region's box, unless `across`.
Mesh make_shaped_roof(const Profile& outline, RoofShape shape, double height, bool across);

}  // namespace sgen::outline
