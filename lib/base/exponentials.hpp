#pragma once

// Correctly rounded counterparts of the C library's exp, log and pow, whose last bit differs between machines.
// Infinities, zeros and arguments without a result are treated as they are there.

namespace sgen {

double exponential(double x);
double logarithm(double x);
double power(double base, double exponent);

}  // namespace sgen
