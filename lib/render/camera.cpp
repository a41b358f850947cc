#include "render/camera.hpp"

#include "base/angles.hpp"

namespace sgen {
namespace {

// In model diagonals. Near enough for depth, and far enough that towers do not lean.
constexpr double eye_distance = 1.9;
constexpr double margin = 1.12;
constexpr double before_scene = 0.51;
// A camera at a given point sees 77 degrees across the longer side of the picture, which suits a room.
constexpr double half_view = 0.8;
constexpr int probes_across = 12;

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
      convergence_(settings.is_orthographic ? 0 : 1 / eye_distance),
      azimuth_(settings.azimuth) {
  if (settings.camera) {
    stand_at(tracer.from_world(*settings.camera), settings.look_at ? tracer.from_world(*settings.look_at) : Vec3(),
             tracer);
    return;
  }
  Bounds seen;
  for (const auto& [x, y, z] : tracer.points()) {
    const Vec3 point{x, y, z};
    seen.add(Vec3{dot(point, right_), dot(point, up_), 0} / (1 - dot(point, back_) * convergence_));
  }
  if (seen.empty()) seen.add(Vec3());
  shift_ = {seen.center().x, seen.center().y};
  pixel_width_ = margin * std::max({seen.size().x / settings.width, seen.size().y / settings.height, 1e-6});
}

void Camera::stand_at(Vec3 eye, Vec3 target, const RayTracer& tracer) {
  back_ = unit(eye - target, {0, -1, 0});
  right_ = unit(cross({0, 0, 1}, back_), {1, 0, 0});
  up_ = cross(back_, right_);
  azimuth_ = degrees_of(right_.y, right_.x);
  pixel_width_ = half_view / std::max(half_size_.x, half_size_.y);
  vantage_ = {eye};

  std::vector<double> distances;
  for (int row = 0; row < probes_across; ++row) {
    for (int column = 0; column < probes_across; ++column) {
      const Vec2 share = Vec2{column + 0.5, row + 0.5} * (2.0 / probes_across);
      const Ray seen = ray_through({share.x * half_size_.x, share.y * half_size_.y});
      if (const std::optional<Hit> hit = tracer.trace(seen, 1))
        distances.push_back(hit->distance + length(seen.origin - eye));
      // Equal steps in height give equal areas of the sphere.
      const double height = share.y - 1;
      const Vec3 around = direction_toward(180 * share.x, 0) * std::sqrt(1 - height * height) + Vec3{0, 0, height};
      if (length(eye) < 1 && tracer.is_blocked({eye, around}, Bounds::far))
        vantage_->enclosure += 1.0 / (probes_across * probes_across);
    }
  }
  std::sort(distances.begin(), distances.end());
  vantage_->distance =
      std::max(distances.empty() ? length(eye) : distances[distances.size() / 2], 100 * RayTracer::tolerance);
}

Ray Camera::ray_through(Vec2 pixel) const {
  const Vec3 through = right_ * (shift_.x + (pixel.x - half_size_.x) * pixel_width_) +
                       up_ * (shift_.y + (half_size_.y - pixel.y) * pixel_width_);
  if (vantage_) {
    const Vec3 direction = unit(through - back_);
    return {vantage_->eye + direction * std::max(0.0, length(vantage_->eye) - before_scene), direction};
  }
  const Vec3 along = through * convergence_ - back_;
  return {through - along * before_scene, unit(along)};
}

}  // namespace sgen
