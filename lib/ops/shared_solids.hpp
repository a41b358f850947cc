#pragma once

#include "derive/visit.hpp"
#include "mesh/primitives.hpp"

namespace sgen {

/// Places a cone or cylinder in `frame`. All with one ratio of radii share a mesh.
inline void place_cone(Visit& visit, const Transform& frame, double bottom, double top, double height, Turn turn) {
  const double widest = std::max(bottom, top);
  if (widest == 0) return;
  const Vec2 radii{bottom / widest, top / widest};
  visit.place_solid(
      frame.scaled({widest, widest, height}), [&] { return make_cone(radii.x, radii.y, turn); }, radii.x, radii.y,
      static_cast<double>(turn.segments), turn.degrees);
}

inline void place_frustum(Visit& visit, const Transform& transform, Vec2 top) {
  visit.place_solid(
      transform, [&] { return make_frustum(top); }, top.x, top.y);
}

}  // namespace sgen
