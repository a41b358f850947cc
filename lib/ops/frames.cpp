#include "ops/frames.hpp"

namespace sgen {

void turn(Transform& scope, std::size_t axis, SineCosine angle) {
  if (angle.sine == 0 && angle.cosine == 1) return;
  const Vec3 pole = scope.direction(axis);
  const bool mirrors = scope.determinant() != 0 ? scope.mirrors() : scope.with_unit_axes().mirrors();
  const double sine = mirrors ? -angle.sine : angle.sine;
  for (const std::size_t other : {(axis + 1) % 3, (axis + 2) % 3}) {
    Vec3& v = scope.axes[other];
    v = v * angle.cosine + cross(pole, v) * sine + pole * (dot(pole, v) * (1 - angle.cosine));
  }
}

Transform unit_frame(const Transform& scope) {
  const Transform frame = scope.with_unit_axes();
  return frame.is_square(1e-9) ? frame : frame.squared_up();
}

}  // namespace sgen
