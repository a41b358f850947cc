#include "map/projection.hpp"

#include "base/angles.hpp"

namespace sgen {
namespace {

Transform ground_at(Vec2 degrees) {
  constexpr double equator = 6'378'137;
  constexpr double flattening = 1 / 298.257223563;
  constexpr double squared_eccentricity = flattening * (2 - flattening);
  const SineCosine longitude = sine_cosine(degrees.x), latitude = sine_cosine(degrees.y);
  const Vec3 east{-longitude.sine, longitude.cosine, 0};
  const Vec3 up{latitude.cosine * longitude.cosine, latitude.cosine * longitude.sine, latitude.sine};
  const double radius = equator / std::sqrt(1 - squared_eccentricity * up.z * up.z);
  return {Vec3{up.x, up.y, up.z * (1 - squared_eccentricity)} * radius, {east, cross(up, east), up}};
}

}  // namespace

Projection::Projection(Vec2 center) : ground_(ground_at(center)) {}

// Stereographic, so that the far side of the earth does not fold back onto the near one.
Vec2 Projection::operator()(Vec2 degrees) const {
  const Transform there = ground_at(degrees);
  const Vec3 away = there.origin - ground_.origin;
  return Vec2{dot(away, ground_.axes[0]), dot(away, ground_.axes[1])} *
         (2 / std::max(1e-6, 1 + dot(there.axes[2], ground_.axes[2])));
}

}  // namespace sgen
