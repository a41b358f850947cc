#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace sgen {

/// A file that is known to hold a picture.
struct Image {
  std::filesystem::path path;
  std::string bytes;
  std::array<double, 3> mean_color{};
  bool has_holes = false;  ///< Whether any pixel is more clear than opaque.
};

struct Appearance {
  /// sRGB, from 0 to 1. It tints the image, where there is one.
  std::array<double, 3> color{0.8, 0.8, 0.8};
  double alpha = 1;
  double metallic = 0;
  double roughness = 0.9;
  const Image* image = nullptr;

  /// The colour for a format that has no images.
  std::array<double, 3> plain_color() const {
    if (image == nullptr) return color;
    return {color[0] * image->mean_color[0], color[1] * image->mean_color[1], color[2] * image->mean_color[2]};
  }
  friend auto operator<=>(const Appearance&, const Appearance&) = default;
};

/// Known by its address: two materials may share a name, and writers tell them apart.
struct Material {
  std::string name;
  /// Final only when the derivation has ended, since the last visit to a named material decides it.
  Appearance appearance;
  /// Whether it has an image or may yet get one. Fixed from the start, so that faces can be written at once.
  bool needs_uv = false;
  /// Whether rules may change it by its name.
  bool is_shared = false;
};

/// For faces that were given none.
const Material& default_material();

/// "rrggbb".
std::string hex_color(const std::array<double, 3>& color);

std::uint8_t to_byte(double fraction);
double srgb_to_linear(double value);
double linear_to_srgb(double value);

}  // namespace sgen
