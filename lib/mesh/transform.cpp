#include "mesh/transform.hpp"

#include "mesh/without_noise.hpp"

namespace sgen {
namespace {

Vec3 any_perpendicular(Vec3 direction) {
  return unit(cross(std::abs(direction.y) < 0.9 ? Vec3{0, 1, 0} : Vec3{0, 0, -1}, direction));
}

}  // namespace

Vec3 Transform::direction(std::size_t axis) const {
  constexpr Vec3 none;
  if (const Vec3 own = unit(axes[axis], none); own != none) return own;
  const Vec3 next = unit(axes[(axis + 1) % 3], none);
  const Vec3 last = unit(axes[(axis + 2) % 3], none);
  if (next == none && last == none) return Transform().axes[axis];
  if (next == none) return any_perpendicular(last) * (axis == 0 ? 1 : -1);
  if (last == none) return cross(next, any_perpendicular(next) * (axis == 1 ? 1 : -1));
  return unit(cross(next, last), any_perpendicular(next));
}

Transform Transform::squared_up() const {
  const Vec3 z = direction(2);
  const Vec3 x = unit(direction(0) - z * dot(direction(0), z), any_perpendicular(z));
  return {origin, {x, cross(z, x) * (mirrors() ? -1 : 1), z}};
}

bool Transform::is_square(double tolerance) const {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Vec3 a = axes[axis];
    const Vec3 b = axes[(axis + 1) % 3];
    if (dot(a, b) * dot(a, b) > tolerance * tolerance * dot(a, a) * dot(b, b)) return false;
  }
  return true;
}

Transform Transform::for_normals() const {
  const Transform cofactors{{}, {cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])}};
  return dot(axes[0], cofactors.axes[0]) < 0 ? cofactors.scaled({-1, -1, -1}) : cofactors;
}

Transform Transform::inverse() const {
  const std::array<Vec3, 3> rows = for_normals().axes;
  const double volume = std::abs(determinant());
  Transform result;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    result.axes[axis] = Vec3{rows[0][axis], rows[1][axis], rows[2][axis]} / volume;
  }
  result.origin = -result.vector(origin);
  return result;
}

Transform upright_frame(Vec3 origin, Vec3 z) {
  const Vec3 x = unit(length(Vec2{z.x, z.y}) > 1e-6 ? cross({0, 0, 1}, z) : Vec3{1, 0, 0} - z * z.x);
  return {origin, {x, cross(z, x), z}};
}

Transform proportions_of(const Transform& transform) {
  const std::array<Vec3, 3>& axes = transform.axes;
  const double size = dot(axes[0], axes[0]) + dot(axes[1], axes[1]) + dot(axes[2], axes[2]);
  const auto share = [&](std::size_t i) { return std::sqrt(rounded_to_float(dot(axes[i], axes[i]) / size)); };
  const auto cosine = [&](std::size_t i, std::size_t j) {
    return std::nearbyint(dot(unit(axes[i]), unit(axes[j])) * 0x1p20) * 0x1p-20;
  };
  const Vec3 lengths{share(0), share(1), share(2)};
  const double xy = cosine(0, 1), xz = cosine(0, 2), y_height = std::sqrt(std::max(1e-12, 1 - xy * xy));
  const double z_along_y = (cosine(1, 2) - xy * xz) / y_height;
  const Vec3 z{xz, z_along_y, std::sqrt(std::max(1e-12, 1 - xz * xz - z_along_y * z_along_y))};
  return Transform{{}, {{{1, 0, 0}, {xy, y_height, 0}, z}}}.scaled(lengths);
}

Bounds box_around(const Bounds& box, const Transform& transform) {
  Bounds result;
  for (int corner = 0; corner < 8 && !box.empty(); ++corner) {
    const auto pick = [&](int axis) { return ((corner >> axis & 1) != 0 ? box.max : box.min)[axis]; };
    result.add(transform.point({pick(0), pick(1), pick(2)}));
  }
  return result;
}

}  // namespace sgen
