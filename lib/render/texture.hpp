#pragma once

#include "io/image.hpp"
#include "mesh/vector.hpp"

namespace sgen {

/// Linear light and opacity.
struct Texel {
  Vec3 color;
  double alpha = 1;
};

/// A repeating image, with smaller copies for where it is seen from afar.
class Texture {
 public:
  explicit Texture(const Image& image);

  /// The mean over a patch `width` across in uv.
  Texel sample(Vec2 uv, double width) const;

 private:
  std::vector<Pixels> levels_;
};

/// Linear light from 0 to 1 as an sRGB byte.
std::uint8_t encode_srgb(double light);
double decode_srgb(std::uint8_t byte);

}  // namespace sgen
