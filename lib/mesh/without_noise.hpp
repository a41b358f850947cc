#pragma once

#include "mesh/vector.hpp"

namespace sgen {

/// Rounds to the decimal place that lies about `bits` below `size`. Round numbers then lose their noise, and gain none.
inline Vec3 without_noise(Vec3 v, double size, int bits) {
  const int decimals = size > 0 ? static_cast<int>(std::floor((bits - std::ilogb(size)) * 0.30103)) : -1;
  if (decimals < 0 || decimals > 22) return v;
  double scale = 1;
  for (int i = 0; i < decimals; ++i) scale *= 10;
  return Vec3{std::nearbyint(v.x * scale), std::nearbyint(v.y * scale), std::nearbyint(v.z * scale)} / scale + Vec3();
}

/// The nearest number that single precision holds. Without the store, GCC 12 drops both casts when it vectorises them.
inline double rounded_to_float(double number) {
  const volatile auto single = static_cast<float>(number);
  return single;
}

}  // namespace sgen
