#pragma once

#include <mpfr.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "base/double_double.hpp"

// What angles.cpp and exponentials.cpp share. Their functions return the double that is nearest to the true value.
// Only one double is, so no processor, compiler or C library has a say in a model.
//
// They follow Ziv's strategy ("Fast evaluation of elementary mathematical functions with correctly rounded last bit",
// 1991). A Taylor series in double-double arithmetic gives the value to about 70 bits. That nearly always settles the
// rounding. Where it does not, and for extreme arguments, MPFR computes the value again at whatever precision it takes.

namespace sgen {

/// Bounds the relative error of every series here, with a margin. The largest is that of the sine, about 2^-72.
constexpr double series_error = 0x1p-68;

/// Whether double-double products of such a number neither overflow nor lose bits to underflow.
inline bool is_moderate(double number) { return std::abs(number) > 0x1p-400 && std::abs(number) < 0x1p400; }

/// The nearest double, unless an error of the given relative size could make another one the nearest.
inline std::optional<double> safely_rounded(DoubleDouble value, double relative_error = series_error) {
  const double doubt = value.high * relative_error;
  const double above = value.high + (value.low + doubt);
  return above == value.high + (value.low - doubt) ? std::optional(above) : std::nullopt;
}

/// The coefficients `term(0)` to `term(count - 1)` of a power series.
template <std::size_t count, class Term>
constexpr std::array<DoubleDouble, count> coefficients(const Term& term) {
  std::array<DoubleDouble, count> all;
  for (std::size_t i = 0; i < count; ++i) all[i] = term(static_cast<double>(i));
  return all;
}

constexpr DoubleDouble inverse_factorial(double n) { return n <= 1 ? 1 : inverse_factorial(n - 1) / n; }

/// 1, 1/3, 1/5 and so on. They give atanh(x) / x as a series in x², and atan(x) / x as one in -x².
template <std::size_t count>
constexpr auto inverse_odd_numbers = coefficients<count>([](double i) { return DoubleDouble(1) / (2 * i + 1); });

/// Sums a power series by Horner's rule. Only the first `precise` terms are large enough to need double-double.
template <std::size_t precise, std::size_t count>
constexpr DoubleDouble polynomial(const std::array<DoubleDouble, count>& terms, DoubleDouble x) {
  double tail = 0;
  for (std::size_t i = count; i-- > precise;) tail = terms[i].high + x.high * tail;
  DoubleDouble sum = tail;
  for (std::size_t i = precise; i-- > 0;) sum = terms[i] + x * sum;
  return sum;
}

/// The double that `compute(result, a, b)` gives with MPFR, where `compute` returns MPFR's rounding direction.
template <class Compute>
double with_mpfr(double a, double b, const Compute& compute) {
  // With a double's range of exponents, a subnormal result is rounded once and not twice.
  const mpfr_exp_t usual_minimum = mpfr_get_emin();
  mpfr_set_emin(-1073);
  mpfr_t first, second, result;
  mpfr_inits2(53, first, second, result, static_cast<mpfr_ptr>(nullptr));
  mpfr_set_d(first, a, MPFR_RNDN);
  mpfr_set_d(second, b, MPFR_RNDN);
  mpfr_subnormalize(result, compute(result, first, second), MPFR_RNDN);
  const double value = mpfr_get_d(result, MPFR_RNDN);
  mpfr_clears(first, second, result, static_cast<mpfr_ptr>(nullptr));
  mpfr_set_emin(usual_minimum);
  mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);  // It would leak when this thread ends.
  return value;
}

}  // namespace sgen
