#pragma once

#include <optional>
#include <string_view>

#include "io/image.hpp"

namespace sgen {

/// A binary PGM or PPM image. stb_image ignores the largest value that such a file states, and reads past the end of
/// one with 16 bits.
struct PnmImage {
  int width = 0;
  int height = 0;
  int channels = 0;
  int largest = 0;           ///< The value of full brightness.
  std::string_view samples;  ///< Two bytes each, the higher first, if `largest` is above 255.

  /// With four channels. They have no bytes if the file is truncated.
  Pixels decode() const;
};

/// Nothing unless `bytes` start with a whole header.
std::optional<PnmImage> read_pnm(std::string_view bytes);

}  // namespace sgen
