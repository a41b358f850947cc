#include "base/angles.hpp"

#include <cmath>
#include <utility>

#include "base/correct_rounding.hpp"

namespace sgen {
namespace {

constexpr DoubleDouble pi{0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53};
constexpr DoubleDouble degrees_per_radian = 180 / pi;

// Both series are in the negative of the argument's square.
constexpr auto sine_series = coefficients<11>([](double i) { return inverse_factorial(2 * i + 1); });
constexpr auto cosine_series = coefficients<12>([](double i) { return inverse_factorial(2 * i); });

// The arctangents of 0, 1/16, ... 1 in degrees. Each differs from the one before by atan(16 / (256 + i (i - 1))).
constexpr auto arctangent_table = [] {
  std::array<DoubleDouble, 17> table;
  for (std::size_t i = 1; i < table.size(); ++i) {
    const DoubleDouble step = DoubleDouble(16) / static_cast<double>(256 + i * (i - 1));
    table[i] = table[i - 1] + step * polynomial<13>(inverse_odd_numbers<13>, -step * step) * degrees_per_radian;
  }
  return table;
}();

// `angle` is measured in units of which `full_turn` make a turn. Taking whole quarter turns from it is exact, and
// leaves at most 45 degrees for the series. Gives nothing if that rest is extremely small or not a number.
std::optional<std::pair<DoubleDouble, DoubleDouble>> precise_sine_cosine(double angle, double full_turn) {
  int quarters = 0;
  const double rest = std::remquo(angle, full_turn / 4, &quarters);
  DoubleDouble sine = 0, cosine = 1;
  if (rest != 0) {
    if (!is_moderate(rest)) return std::nullopt;
    const DoubleDouble radians = pi / (full_turn / 2) * rest;
    const DoubleDouble square = -radians * radians;
    sine = radians * polynomial<4>(sine_series, square);
    cosine = polynomial<5>(cosine_series, square);
  }
  switch (quarters & 3) {
    case 0: return {{sine, cosine}};
    case 1: return {{cosine, -sine}};
    case 2: return {{-sine, -cosine}};
    default: return {{-cosine, sine}};
  }
}

// Calls one of MPFR's functions of an angle, or of their inverses, which take the size of a full turn.
template <class Function>
double by_mpfr(Function function, double argument, double full_turn) {
  return with_mpfr(argument, 0, [&](mpfr_ptr result, mpfr_srcptr x, mpfr_srcptr /*unused*/) {
    return function(result, x, static_cast<unsigned long>(full_turn), MPFR_RNDN);
  });
}

// The angle of a point that is not the origin. By symmetry the ratio of its coordinates is at most 1, and the table
// leaves at most 1/32 of that for the series.
std::optional<double> rounded_angle(DoubleDouble y, DoubleDouble x) {
  const DoubleDouble across = x.high < 0 ? -x : x, up = y.high < 0 ? -y : y;
  const bool is_steep = up.high > across.high;
  const DoubleDouble ratio = is_steep ? across / up : up / across;
  const double sixteenths = std::floor(ratio.high * 16 + 0.5);
  const DoubleDouble rest = (ratio - sixteenths / 16) / (1 + ratio * (sixteenths / 16));
  DoubleDouble angle = arctangent_table[static_cast<std::size_t>(sixteenths)] +
                       rest * polynomial<2>(inverse_odd_numbers<8>, -rest * rest) * degrees_per_radian;
  if (is_steep) angle = 90 - angle;
  if (x.high < 0) angle = 180 - angle;
  return safely_rounded(std::signbit(y.high) ? -angle : angle);
}

// The square root of 1 - x², by one step of Newton's method from the square root of a double.
DoubleDouble other_leg(double x) {
  const DoubleDouble square = exact_sum(1, -x) * exact_sum(1, x);
  const double root = std::sqrt(square.high);
  return root == 0 ? 0 : ordered_sum(root, (square - exact_product(root, root)).high / (2 * root));
}

bool is_zero_or_moderate(double number) { return number == 0 || is_moderate(number); }

}  // namespace

SineCosine turn_fraction(double step, double steps) {
  const auto precise = precise_sine_cosine(step, steps);
  const std::optional<double> sine = precise ? safely_rounded(precise->first) : std::nullopt;
  const std::optional<double> cosine = precise ? safely_rounded(precise->second) : std::nullopt;
  // Adding zero turns minus zero into zero.
  return {(sine ? *sine : by_mpfr(mpfr_sinu, step, steps)) + 0.0,
          (cosine ? *cosine : by_mpfr(mpfr_cosu, step, steps)) + 0.0};
}

SineCosine sine_cosine(double degrees) { return turn_fraction(degrees, 360); }

double tangent(double degrees) {
  const auto precise = precise_sine_cosine(degrees, 360);
  const std::optional<double> quick =
      precise && precise->second.high != 0 ? safely_rounded(precise->first / precise->second) : std::nullopt;
  return (quick ? *quick : by_mpfr(mpfr_tanu, degrees, 360)) + 0.0;
}

double degrees_of(double y, double x) {
  if (y == 0 && !std::isnan(x)) return std::copysign(std::signbit(x) ? 180.0 : 0.0, y);
  if (is_moderate(y) && is_zero_or_moderate(x)) {
    if (const std::optional<double> quick = rounded_angle(y, x)) return *quick;
  }
  return with_mpfr(
      y, x, [](mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr b) { return mpfr_atan2u(result, a, b, 360, MPFR_RNDN); });
}

double arcsine(double sine) {
  if (sine == 0) return sine;
  const std::optional<double> quick =
      is_moderate(sine) && std::abs(sine) <= 1 ? rounded_angle(sine, other_leg(sine)) : std::nullopt;
  return quick ? *quick : by_mpfr(mpfr_asinu, sine, 360);
}

double arccosine(double cosine) {
  const std::optional<double> quick =
      is_zero_or_moderate(cosine) && std::abs(cosine) <= 1 ? rounded_angle(other_leg(cosine), cosine) : std::nullopt;
  return quick ? *quick : by_mpfr(mpfr_acosu, cosine, 360);
}

}  // namespace sgen
