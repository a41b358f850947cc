#include "base/exponentials.hpp"

#include <cmath>
#include <numbers>

#include "base/correct_rounding.hpp"

namespace sgen {
namespace {

constexpr DoubleDouble ln2{0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};

// Up to this argument the exponential is a normal double, so scaling it by a power of two is exact.
constexpr double largest_quick_exponent = 700;

template <std::size_t count>
constexpr auto exponential_series = coefficients<count>(inverse_factorial);

// The powers of two from 2^0 to 2^(63/64).
constexpr auto roots_of_two =
    coefficients<64>([](double i) { return polynomial<28>(exponential_series<28>, ln2 * (i / 64)); });

// With x = n ln 2 / 64 + rest, e^x is 2^(n / 64) times e^rest, where the rest is below 0.0055.
std::optional<double> rounded_exponential(DoubleDouble x, double relative_error) {
  if (!(std::abs(x.high) <= largest_quick_exponent)) return std::nullopt;
  const double nearest = std::floor(x.high * (64 / std::numbers::ln2) + 0.5);
  const auto n = static_cast<int>(nearest);
  const DoubleDouble mantissa = roots_of_two[n & 63] * polynomial<3>(exponential_series<9>, x - ln2 * (nearest / 64));
  const std::optional<double> rounded = safely_rounded(mantissa, relative_error);
  return rounded ? std::optional(std::ldexp(*rounded, n >> 6)) : std::nullopt;
}

// With x = m 2^n and m within a factor of √2 of 1, ln x is n ln 2 + 2 atanh((m - 1) / (m + 1)).
DoubleDouble precise_logarithm(double x) {
  int n = 0;
  double m = std::frexp(x, &n);
  if (m < std::numbers::sqrt2 / 2) m *= 2, --n;
  const DoubleDouble ratio = DoubleDouble(m - 1) / exact_sum(m, 1);
  return ln2 * n + 2 * ratio * polynomial<4>(inverse_odd_numbers<16>, ratio * ratio);
}

bool is_whole(double number) { return number == std::floor(number); }

}  // namespace

double exponential(double x) {
  if (const std::optional<double> quick = rounded_exponential(x, series_error)) return *quick;
  return with_mpfr(x, 0, [](mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr) { return mpfr_exp(result, a, MPFR_RNDN); });
}

double logarithm(double x) {
  if (x > 0 && std::isfinite(x)) {
    if (const std::optional<double> quick = safely_rounded(precise_logarithm(x))) return *quick;
  }
  return with_mpfr(x, 0, [](mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr) { return mpfr_log(result, a, MPFR_RNDN); });
}

double power(double base, double exponent) {
  if (exponent == 2) return base * base;
  if (exponent == 0) return 1;
  if (base == 0 && !std::signbit(base) && exponent > 0) return 0;
  if (is_moderate(base) && is_moderate(exponent) && (base > 0 || is_whole(exponent))) {
    // The relative error of the logarithm becomes an absolute one of the product, and so a relative one of the result.
    const DoubleDouble product = precise_logarithm(std::abs(base)) * exponent;
    const std::optional<double> quick = rounded_exponential(product, series_error * (1 + std::abs(product.high)));
    if (quick) return base < 0 && !is_whole(exponent / 2) ? -*quick : *quick;
  }
  return with_mpfr(base, exponent,
                   [](mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr b) { return mpfr_pow(result, a, b, MPFR_RNDN); });
}

}  // namespace sgen
