#pragma once

// Trigonometry in degrees. The C library's double functions differ in the last bit between processors, so these
// work in extended precision and round once.

namespace sgen {

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

/// Exact at multiples of 90 degrees, and symmetric about every multiple of 45.
SineCosine sine_cosine(double degrees);

/// The sine and cosine of `step`/`steps` of a full turn, with the same exactness and symmetry.
SineCosine turn_fraction(double step, double steps);

/// Infinite at odd multiples of 90 degrees.
double tangent(double degrees);

double to_degrees(long double radians);

/// The angle of the point (x, y), from -180 to 180.
double degrees_of(double y, double x);

}  // namespace sgen
