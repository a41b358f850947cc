// The elementary functions against MPFR. The reference is worked in radians with 400 bits, so it shares nothing with
// either of the two ways in which sgen computes a value.

#include <mpfr.h>

#include <cmath>

#include "base/angles.hpp"
#include "base/exponentials.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

class Precise {
 public:
  explicit Precise(double value) {
    mpfr_init2(number_, 400);
    mpfr_set_d(number_, value, MPFR_RNDN);
  }
  ~Precise() { mpfr_clear(number_); }
  Precise(const Precise&) = delete;
  Precise& operator=(const Precise&) = delete;

  Precise& apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t)) {
    function(number_, number_, MPFR_RNDN);
    return *this;
  }
  Precise& apply(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t), const Precise& second) {
    function(number_, number_, second.number_, MPFR_RNDN);
    return *this;
  }
  Precise& to_radians(double full_turn = 360) { return apply(mpfr_mul, Precise(0).radians_in_unit(full_turn)); }
  Precise& to_degrees() { return apply(mpfr_div, Precise(0).radians_in_unit(360)); }
  double rounded() const { return mpfr_get_d(number_, MPFR_RNDN); }

 private:
  Precise& radians_in_unit(double full_turn) {
    mpfr_const_pi(number_, MPFR_RNDN);
    return apply(mpfr_div, Precise(full_turn / 2));
  }

  mpfr_t number_;
};

// Of either sign, and spread evenly over the binary exponents up to the given one.
double of_any_size(Dice& dice, int exponent) {
  return std::ldexp(dice.between(1, 2) * dice.pick({-1, 1}), dice.whole(-exponent, exponent));
}

TEST_CASE("sines, cosines and tangents are correctly rounded") {
  Dice dice(1);
  for (int round = 0; round < 100 * rounds(50); ++round) {
    const double angle = dice.pick({dice.between(-720, 720), of_any_size(dice, 40), of_any_size(dice, 1000) * 0x1p-1000,
                                    45 * dice.whole(-8, 8) + of_any_size(dice, 20) * 0x1p-20});
    CAPTURE(angle);
    REQUIRE(sine_cosine(angle).sine == Precise(angle).to_radians().apply(mpfr_sin).rounded());
    REQUIRE(sine_cosine(angle).cosine == Precise(angle).to_radians().apply(mpfr_cos).rounded());
    REQUIRE(tangent(angle) == Precise(angle).to_radians().apply(mpfr_tan).rounded());
    const int steps = 2 * dice.whole(1, 5000) + 1, step = dice.whole(1, steps - 1);
    REQUIRE(turn_fraction(step, steps).sine == Precise(step).to_radians(steps).apply(mpfr_sin).rounded());
    REQUIRE(turn_fraction(step, steps).cosine == Precise(step).to_radians(steps).apply(mpfr_cos).rounded());
  }
}

TEST_CASE("their inverses are correctly rounded") {
  Dice dice(2);
  for (int round = 0; round < 100 * rounds(50); ++round) {
    const double x = dice.pick(
        {dice.between(-1, 1), 1 - std::abs(of_any_size(dice, 24)) * 0x1p-25, of_any_size(dice, 500) * 0x1p-501});
    const double y = dice.pick({dice.between(-1, 1), of_any_size(dice, 30), of_any_size(dice, 1000)});
    CAPTURE(x);
    CAPTURE(y);
    REQUIRE(arcsine(x) == Precise(x).apply(mpfr_asin).to_degrees().rounded());
    REQUIRE(arccosine(x) == Precise(x).apply(mpfr_acos).to_degrees().rounded());
    REQUIRE(degrees_of(y, x) == Precise(y).apply(mpfr_atan2, Precise(x)).to_degrees().rounded());
  }
}

TEST_CASE("exponentials, logarithms and powers are correctly rounded") {
  Dice dice(3);
  for (int round = 0; round < 100 * rounds(50); ++round) {
    const double x = dice.pick({dice.between(-5, 5), dice.between(-750, 715), of_any_size(dice, 60)});
    const double base =
        dice.pick({dice.between(0, 10), std::abs(of_any_size(dice, 1020)), 1 + of_any_size(dice, 24) * 0x1p-26});
    const double whole_base = dice.whole(-99, 99), whole_exponent = dice.whole(-40, 40);
    CAPTURE(x);
    CAPTURE(base);
    REQUIRE(exponential(x) == Precise(x).apply(mpfr_exp).rounded());
    REQUIRE(logarithm(base) == Precise(base).apply(mpfr_log).rounded());
    REQUIRE(power(base, x) == Precise(base).apply(mpfr_pow, Precise(x)).rounded());
    REQUIRE(power(whole_base, whole_exponent) ==
            Precise(whole_base).apply(mpfr_pow, Precise(whole_exponent)).rounded());
  }
}

TEST_CASE("values that a double can hold are exact, and those without a value are not numbers") {
  CHECK(sine_cosine(30).sine == 0.5);
  CHECK(sine_cosine(1e15 * 360 + 0).cosine == 1);
  CHECK(tangent(-135) == 1);
  CHECK(std::isinf(tangent(90)));
  CHECK(arcsine(-1) == -90);
  CHECK(arccosine(-0.5) == 120);
  CHECK(arccosine(1) == 0);
  CHECK(degrees_of(0, -2) == 180);
  CHECK(degrees_of(-3, 0) == -90);
  CHECK(logarithm(1) == 0);
  CHECK(exponential(0) == 1);
  CHECK(power(-2, 3) == -8);
  CHECK(power(2, -1074) == 0x1p-1074);
  CHECK(power(3, 34) == 16677181699666568.0);  // 3^34 lies halfway between two doubles, and goes to the even one.
  for (const double none : {arcsine(1.5), logarithm(-1), power(-2, 0.5), sine_cosine(HUGE_VAL).sine})
    CHECK(std::isnan(none));
}

}  // namespace
}  // namespace sgen::test
