#include "render/camera.hpp"

#include "base/angles.hpp"

namespace sgen {
namespace {

// In model diagonals. Near enough for depth, and far enough that towers do not lean.
constexpr double eye_distance = 1.9;
constexpr double margin = 1.12;

}  // namespace

Vec3 direction_toward(double azimuth, double elevation) {
  const SineCosine around = sine_cosine(azimuth);
  const SineCosine upward = sine_cosine(elevation);
  return {around.sine * upward.cosine, -around.cosine * upward.cosine, upward.sine};
}

Camera::Camera(const RayTracer& tracer, const PictureSettings& settings)
    : right_(direction_toward(settings.azimuth + 90, 0)),
      up_(direction_toward(settings.azimuth, settings.elevation + 90)),
      back_(direction_toward(settings.azimuth, settings.elevation)),
      half_size_{settings.width / 2.0, settings.height / 2.0},
      convergence_(settings.is_orthographic ? 0 : 1 / eye_distance) {
  Bounds seen;
  for (const auto& [x, y, z] : tracer.points()) {
    const Vec3 point{x, y, z};
    seen.add(Vec3{dot(point, right_), dot(point, up_), 0} / (1 - dot(point, back_) * convergence_));
  }
  if (seen.empty()) seen.add(Vec3());
  shift_ = {seen.center().x, seen.center().y};
  pixel_width_ = margin * std::max({seen.size().x / settings.width, seen.size().y / settings.height, 1e-6});
}

Ray Camera::ray_through(Vec2 pixel) const {
  const Vec3 through = right_ * (shift_.x + (pixel.x - half_size_.x) * pixel_width_) +
                       up_ * (shift_.y + (half_size_.y - pixel.y) * pixel_width_);
  const Vec3 along = through * convergence_ - back_;
  constexpr double before_scene = 0.51;
  return {through - along * before_scene, unit(along)};
}

}  // namespace sgen
