#pragma once

// Double-double arithmetic (Dekker, "A floating-point technique for extending the available precision", 1971). A number
// is the unevaluated sum of two doubles, which gives it about 106 bits. Only the basic operations of IEEE 754 are used,
// so results are the same on every processor. Each operation is off by less than 2^-100 of its larger operand or its
// result, as long as all magnitudes lie between 2^-900 and 2^900.

namespace sgen {

struct DoubleDouble {
  constexpr DoubleDouble(double leading = 0, double trailing = 0) : high(leading), low(trailing) {}

  double high;  ///< The nearest double.
  double low;   ///< What `high` lacks.
};

/// a + b without rounding (Knuth's two-sum).
constexpr DoubleDouble exact_sum(double a, double b) {
  const double sum = a + b;
  const double b_part = sum - a;
  return {sum, (a - (sum - b_part)) + (b - b_part)};
}

/// The same in fewer steps, where `large` is at least as large in magnitude as `small`.
constexpr DoubleDouble ordered_sum(double large, double small) {
  const double sum = large + small;
  return {sum, small - (sum - large)};
}

/// a * b without rounding. Each factor is split into halves of 26 bits, whose products are exact.
constexpr DoubleDouble exact_product(double a, double b) {
  const auto upper_half = [](double x) {
    const double spread = x * (0x1p27 + 1);
    return spread - (spread - x);
  };
  const double a_high = upper_half(a), a_low = a - a_high;
  const double b_high = upper_half(b), b_low = b - b_high;
  const double product = a * b;
  return {product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
}

constexpr DoubleDouble operator-(DoubleDouble a) { return {-a.high, -a.low}; }

constexpr DoubleDouble operator+(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble sum = exact_sum(a.high, b.high);
  return ordered_sum(sum.high, sum.low + (a.low + b.low));
}

constexpr DoubleDouble operator-(DoubleDouble a, DoubleDouble b) { return a + -b; }

constexpr DoubleDouble operator*(DoubleDouble a, DoubleDouble b) {
  const DoubleDouble product = exact_product(a.high, b.high);
  return ordered_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

constexpr DoubleDouble operator/(DoubleDouble a, DoubleDouble b) {
  const double quotient = a.high / b.high;
  return ordered_sum(quotient, (a - b * quotient).high / b.high);
}

}  // namespace sgen
