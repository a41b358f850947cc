// Mitred offsets of a region. An inset is a level line of the straight skeleton. An outset is an inset of the ground
// around the region.

#pragma once

#include <optional>

#include "mesh/profile.hpp"

// Both keep corners sharp. They give nothing where a skeleton cannot be built.

namespace sgen::outline {

/// What lies further than `distance` from the border. It may be several pieces, or none.
std::optional<Profile> shrunk(const Profile& profile, double distance);

std::optional<Profile> grown(const Profile& profile, double distance);

}  // namespace sgen::outline
