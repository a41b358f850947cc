#pragma once

#include "base/random.hpp"

namespace sgen {

/// Smooth value noise from -1 to 1, with features about one unit across. `field` picks one of the endless many.
double noise(Address field, double x, double y, double z);

}  // namespace sgen
