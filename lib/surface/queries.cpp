#include "surface/queries.hpp"

#include "base/source.hpp"

namespace sgen::surface {
namespace {

constexpr Vec3 none;

// From t toward t + step, which is lengthened until the curve has moved by more than rounding. None at the curve's end.
Vec3 heading(const Curve& curve, double t, double step) {
  const Vec3 start = curve(t);
  for (;; step *= 4) {
    const double reached = std::clamp(t + step, 0.0, 1.0);
    const Vec3 chord = curve(reached) - start;
    if (length(chord) > 1e-11 * largest_component(start)) {
      // The error of the direction halves with the chord, so Richardson extrapolation gives the limit.
      const Vec3 half = unit(curve((t + reached) / 2) - start, none);
      return dot(half, unit(chord, none)) > 0.999 ? unit(half * 2 - unit(chord)) : unit(chord, none);
    }
    if (reached != t + step) return none;
  }
}

// The first and second derivatives, from five points around t that all lie within 0 to 1.
std::pair<Vec3, Vec3> derivatives(const Curve& curve, double t) {
  constexpr double step = 0x1p-13;
  const double middle = std::clamp(t, 2 * step, 1 - 2 * step);
  const Vec3 center = curve(middle);
  const auto at = [&](double i) { return curve(middle + i * step) - center; };
  const Vec3 a = at(-2), b = at(-1), c = at(1), d = at(2);
  const Vec3 first = (a - d + (c - b) * 8) / 12, second = ((b + c) * 16 - a - d) / 12;
  const Vec3 third = (d - a) / 2 - (c - b), fourth = a + d - (b + c) * 4;
  const double x = (t - middle) / step;
  return {(first + (second + (third / 2 + fourth * (x / 6)) * x) * x) / step,
          (second + (third + fourth * (x / 2)) * x) / (step * step)};
}

// A parameter a little further from the nearer end.
double inward(double t, double by) { return t < 0.5 ? t + by : t - by; }

}  // namespace

Vec3 tangent_at(const Curve& curve, double t) {
  constexpr double step = 0x1p-17;
  const Vec3 ahead = heading(curve, t, step), behind = heading(curve, t, -step);
  if (ahead == none && behind == none)
    throw Fault("this curve has no length, and so no direction; make its points differ");
  return length(ahead - behind) > 1e-3 ? unit(ahead - behind) : ahead;
}

double curvature_at(const Curve& curve, double t) {
  tangent_at(curve, t);
  for (const double by : {0.0, 1e-3, 1e-2}) {
    const auto [first, second] = derivatives(curve, inward(t, by));
    const double speed = length(first);
    if (speed > 1e-6 * length(second) && speed > 1e-9 * largest_component(curve(t))) {
      return length(cross(first / speed, second)) / speed / speed;
    }
  }
  throw Fault("the curve rests here, so it has no curvature; ask at another parameter");
}

Vec3 normal_at(const Surface& surface, double u, double v) {
  const double noise = 1e-9 * largest_component(surface(u, v));
  for (const double by : {0.0, 1e-6, 1e-4, 1e-2}) {
    const double near_u = inward(u, by), near_v = inward(v, by);
    const Vec3 du = derivatives([&](double t) { return surface(t, near_v); }, near_u).first;
    const Vec3 dv = derivatives([&](double t) { return surface(near_u, t); }, near_v).first;
    const double longer = std::max(length(du), length(dv));
    if (length(cross(du, dv)) > longer * std::max(noise, 1e-8 * longer)) return unit(cross(unit(du), unit(dv)));
  }
  throw Fault("the surface shrinks to a line or a point here, so it has no normal; let u and v move it different ways");
}

}  // namespace sgen::surface
