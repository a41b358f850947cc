#pragma once

// Trigonometry in degrees. The functions are correctly rounded, so they give the same double on every machine, and
// the exact value wherever a double can hold it: sin 30° is 0.5, and tan 45° is 1.

namespace sgen {

struct SineCosine {
  double sine = 0;
  double cosine = 1;
};

/// Neither is ever minus zero.
SineCosine sine_cosine(double degrees);

/// The sine and cosine of `step`/`steps` of a full turn. `steps` is a whole number.
SineCosine turn_fraction(double step, double steps);

/// Infinite at odd multiples of 90 degrees.
double tangent(double degrees);

/// The angle of the point (x, y), from -180 to 180.
double degrees_of(double y, double x);
double arcsine(double sine);
double arccosine(double cosine);

}  // namespace sgen
