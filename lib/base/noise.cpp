#include "base/noise.hpp"

#include <cmath>

namespace sgen {
namespace {

// Blends what `at` gives for the two whole numbers around `x`. The fade's first two derivatives vanish at both.
template <class At>
double blend(Address field, double x, const At& at) {
  const double cell = std::floor(x);
  const double t = x - cell;
  const double low = at(field.numbered(cell));
  const double high = at(field.numbered(cell + 1));
  return low + (high - low) * (t * t * t * (t * (t * 6 - 15) + 10));
}

}  // namespace

double noise(Address field, double x, double y, double z) {
  return blend(field, x, [&](Address plane) {
    return blend(plane, y, [&](Address line) {
      return blend(line, z, [](Address corner) { return 2 * corner.fraction() - 1; });
    });
  });
}

}  // namespace sgen
