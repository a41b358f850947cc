// Makes a valid region of rings as maps and users give them, which may repeat points, touch, or cross themselves.

#pragma once

#include <functional>

#include "outline/rings.hpp"

namespace sgen::outline {

struct Repaired {
  /// Empty where nothing has an area, or where the rings are too tangled to mend.
  Profile profile;
  /// Whether rings crossed, or a hole lay outside the region.
  bool was_faulty = false;
};

/// The region within the first ring and outside the others. They may have either winding, and touch or cross.
/// What lies within `tolerance` is taken to meet.
Repaired repair(std::vector<Ring> rings, double tolerance);

/// The border of the places, among those that `edges` divide the plane into, that are inside. Edges may cross.
std::vector<Segment> border_among(const std::vector<Segment>& edges, const std::function<bool(Vec2)>& is_inside);

}  // namespace sgen::outline
