#pragma once

#include "field/field.hpp"
#include "field/samples.hpp"

// The noise of a `roughen` step: two octaves of smooth value noise, which together stay within the amplitude.

namespace sgen::field {

Range roughness_within(const Step& step, const Bounds& box);

void add_roughness(const Step& step, const Block& block, Samples& distance);

}  // namespace sgen::field
