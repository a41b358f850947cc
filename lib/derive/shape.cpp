#include "derive/shape.hpp"

#include <algorithm>

namespace sgen {

Transform Shape::directions() const {
  Transform frame = scope.with_unit_axes();
  if (!uncollapsed) return frame;
  const auto is_collapsed = [](Vec3 axis) { return unit(axis, {}) == Vec3(); };
  const bool is_flat = std::count_if(scope.axes.begin(), scope.axes.end(), is_collapsed) == 1;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!is_collapsed(scope.axes[axis])) continue;
    // A single collapsed axis stands at right angles to the other two, on the side where it was.
    const Vec3 former = uncollapsed->direction(axis);
    frame.axes[axis] = !is_flat ? former : dot(frame.axes[axis], former) < 0 ? -frame.axes[axis] : frame.axes[axis];
  }
  return frame;
}

Transform Shape::unit_frame() const {
  const Transform frame = directions();
  if (frame.is_square(1e-9)) return frame;
  Transform squared = frame.squared_up();
  if (uncollapsed && squared.mirrors() != uncollapsed->mirrors()) squared.axes[1] = -squared.axes[1];
  return squared;
}

// Rodrigues' rotation formula.
void Shape::turn(std::size_t axis, SineCosine angle) {
  if (angle.sine == 0 && angle.cosine == 1) return;
  is_face = is_face && axis == 2;
  const Vec3 pole = uncollapsed ? directions().axes[axis] : scope.direction(axis);
  const double sine = (uncollapsed ? *uncollapsed : scope).mirrors() ? -angle.sine : angle.sine;
  reorient([&](Transform& turned) {
    for (const std::size_t other : {(axis + 1) % 3, (axis + 2) % 3}) {
      Vec3& v = turned.axes[other];
      v = v * angle.cosine + cross(pole, v) * sine + pole * (dot(pole, v) * (1 - angle.cosine));
    }
  });
}

// Call it before the axes are multiplied by `factors`.
void Shape::keep_directions(Vec3 factors) {
  const auto sign = [](double factor) { return factor < 0 ? -1.0 : 1.0; };
  const Transform before = uncollapsed ? *uncollapsed : scope.with_unit_axes();
  uncollapsed = std::make_shared<const Transform>(before.scaled({sign(factors.x), sign(factors.y), sign(factors.z)}));
}

}  // namespace sgen
