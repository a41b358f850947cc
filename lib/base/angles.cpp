#include "base/angles.hpp"

#include <cmath>
#include <numbers>
#include <utility>

namespace sgen {
namespace {

constexpr long double pi = std::numbers::pi_v<long double>;

// `angle` is measured in units of which `full_turn` make a turn. The reduction to the first octant is exact.
std::pair<long double, long double> extended_sine_cosine(double angle, double full_turn) {
  int quarters = 0;
  const double rest = std::remquo(angle, full_turn / 4, &quarters);
  const long double radians = rest * (2 * pi / full_turn);
  const long double sine = rest == 0 ? 0 : std::sin(radians);
  const long double cosine = rest == 0 ? 1 : std::cos(radians);
  switch (quarters & 3) {
    case 0: return {sine, cosine};
    case 1: return {cosine, -sine};
    case 2: return {-sine, -cosine};
    default: return {-cosine, sine};
  }
}

}  // namespace

SineCosine turn_fraction(double step, double steps) {
  const auto [sine, cosine] = extended_sine_cosine(step, steps);
  return {static_cast<double>(sine) + 0.0, static_cast<double>(cosine) + 0.0};  // adding zero clears a minus zero
}

SineCosine sine_cosine(double degrees) { return turn_fraction(degrees, 360); }

double tangent(double degrees) {
  const auto [sine, cosine] = extended_sine_cosine(degrees, 360);
  return static_cast<double>(sine / cosine) + 0.0;
}

double to_degrees(long double radians) { return static_cast<double>(radians * (180 / pi)); }

double degrees_of(double y, double x) {
  return to_degrees(std::atan2(static_cast<long double>(y), static_cast<long double>(x)));
}

}  // namespace sgen
