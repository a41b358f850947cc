#pragma once

#include <optional>

#include "csg/boolean.hpp"
#include "expr/context.hpp"
#include "mesh/placement.hpp"
#include "outline/outline.hpp"

namespace sgen {

namespace surface {
class Cell;
}

/// A node of the model component tree. It is copied for each child, so it only shares what it has on the heap.
struct Shape : Arrival {
  std::uint32_t level = 0;  ///< In the tree, where shapes that go to no handle count too.
  Address address;
  const Material* material = nullptr;
  const Group* group = nullptr;
  /// That its solids are to be fitted to. A fold takes it over, so that its result is fitted instead.
  std::shared_ptr<const surface::Cell> cell;
  /// The part of the image that falls to this shape, before `uv_scale`.
  Vec2 uv_start;
  Vec2 uv_size{1, 1};
  Vec2 uv_scale{1, 1};
  bool is_projected = false;  ///< As in `Paint`.
  bool is_obstacle = false;
  std::optional<Role> role;  ///< Of its solids in the fold around it, if there is one.

  Paint paint(bool keeps_own) const {
    if (is_projected) return {material, {}, uv_scale, true, keeps_own};
    return {material,
            {uv_start.x * uv_scale.x, uv_start.y * uv_scale.y},
            {uv_size.x * uv_scale.x, uv_size.y * uv_scale.y},
            false,
            keeps_own};
  }

  /// Narrows the shape to the part of one axis between two fractions, and the texture range with it.
  template <std::size_t axis>
  void slice(double from, double to) {
    narrow<axis>(from, to);
    if constexpr (axis != 1) {
      constexpr double Vec2::*coordinate = axis == 0 ? &Vec2::x : &Vec2::y;
      uv_start.*coordinate += uv_size.*coordinate * from;
      uv_size.*coordinate *= to - from;
    }
  }

  /// The same for the scope and the outline alone.
  template <std::size_t axis>
  void narrow(double from, double to) {
    scope.origin += scope.axes[axis] * (axis == 2 ? from : (from + to) / 2 - 0.5);
    scope.axes[axis] = scope.axes[axis] * (to - from);
    if (axis != 2 && outline) outline = outline::sliced(*outline, axis, from, to);
  }
};

}  // namespace sgen
