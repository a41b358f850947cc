#include "mesh/material.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/exponentials.hpp"

namespace sgen {

const Material& default_material() {
  static const Material material{"default", {.color = {0.76, 0.68, 0.6}}};  // clay, which shows on any backdrop
  return material;
}

std::string hex_color(const std::array<double, 3>& color) {
  return fmt::format("{:02x}{:02x}{:02x}", to_byte(color[0]), to_byte(color[1]), to_byte(color[2]));
}

std::uint8_t to_byte(double fraction) {
  return static_cast<std::uint8_t>(std::lround(std::clamp(fraction, 0.0, 1.0) * 255));
}

double srgb_to_linear(double value) { return value <= 0.04045 ? value / 12.92 : power((value + 0.055) / 1.055, 2.4); }

double linear_to_srgb(double value) {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * power(value, 1 / 2.4) - 0.055;
}

}  // namespace sgen
