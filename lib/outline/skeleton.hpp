#pragma once

#include <optional>

#include "mesh/profile.hpp"

namespace sgen::outline {

/// The time and memory of a skeleton grow with the square of its corners.
constexpr std::size_t max_skeleton_corners = 1000;

/// The straight skeleton of a region: what its edges sweep as they move inward at one speed.
struct Skeleton {
  /// z is the distance from the border.
  std::vector<Vec3> nodes;
  /// One for each edge of the border. It starts with that edge's ends, and runs anticlockwise.
  std::vector<std::vector<Index>> faces;
};

/// Of an outer ring with its holes, no two corners of which meet. Each result is checked. A wrong one is worked again
/// exactly, and then with its corners shaken. Nothing if none is right, or there are too many corners.
std::optional<Skeleton> skeleton_of(const Profile& piece);

// What CGAL gives, unchecked. One file each.
std::optional<Skeleton> rounded_skeleton(const Profile& piece);
std::optional<Skeleton> exact_skeleton(const Profile& piece);

}  // namespace sgen::outline
