#pragma once

#include <cmath>

namespace sgen {

/// In extended precision and rounded once, so that it is the same on every processor.
inline double rounded_power(double base, double exponent) {
  return static_cast<double>(std::pow(static_cast<long double>(base), static_cast<long double>(exponent)));
}

}  // namespace sgen
