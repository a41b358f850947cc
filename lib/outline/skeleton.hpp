// The straight skeleton (Aichholzer, Aurenhammer, Alberts and Gärtner, "A novel type of skeleton for polygons", 1995),
// from which roofs and insets are made. CGAL computes it. Its fast kernel can go wrong when several events coincide, as
// they do in any regular building, so each result is verified and computed again more carefully if need be.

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

/// The skeleton of an outer ring with its holes, no two corners of which meet. A result that fails its check is
/// computed again exactly, and then with slightly perturbed corners. Gives nothing if all fail, or if there are too
/// many corners.
std::optional<Skeleton> skeleton_of(const Profile& piece);

// What CGAL gives, unchecked. One file each.
std::optional<Skeleton> rounded_skeleton(const Profile& piece);
std::optional<Skeleton> exact_skeleton(const Profile& piece);

}  // namespace sgen::outline
