#include "io/read_pnm.hpp"

#include <algorithm>
#include <charconv>

namespace sgen {
namespace {

// Takes the next number of the header from `rest`, past blanks and comments. Gives 0 if there is none.
int take_number(std::string_view& rest) {
  const auto skip_to = [&](std::size_t at) { rest.remove_prefix(std::min(at, rest.size())); };
  constexpr std::string_view blanks = " \t\n\v\f\r";
  for (skip_to(rest.find_first_not_of(blanks)); rest.starts_with('#'); skip_to(rest.find_first_not_of(blanks))) {
    skip_to(rest.find_first_of("\r\n"));
  }
  int number = 0;
  skip_to(static_cast<std::size_t>(std::from_chars(rest.begin(), rest.end(), number).ptr - rest.begin()));
  return number;
}

}  // namespace

std::optional<PnmImage> read_pnm(std::string_view bytes) {
  if (!bytes.starts_with("P5") && !bytes.starts_with("P6")) return std::nullopt;
  std::string_view rest = bytes.substr(2);
  PnmImage image{take_number(rest), take_number(rest), bytes[1] == '5' ? 1 : 3, take_number(rest)};
  if (std::min({image.width, image.height, image.largest}) < 1 || image.largest > 65535 || rest.empty())
    return std::nullopt;
  image.samples = rest.substr(1);
  return image;
}

Pixels PnmImage::decode() const {
  const std::size_t count = std::size_t{1} * width * height, sample_bytes = largest > 255 ? 2 : 1;
  if (samples.size() / (sample_bytes * channels) < count) return {};
  Pixels pixels{width, height, 4, std::vector<std::uint8_t>(4 * count, 255)};
  for (std::size_t pixel = 0; pixel < count; ++pixel) {
    for (std::size_t channel = 0; channel < 3; ++channel) {
      int value = 0;
      for (const char byte : samples.substr((pixel * channels + channel % channels) * sample_bytes, sample_bytes)) {
        value = 256 * value + static_cast<unsigned char>(byte);
      }
      pixels.bytes[4 * pixel + channel] =
          static_cast<std::uint8_t>((std::min(value, largest) * 255 + largest / 2) / largest);
    }
  }
  return pixels;
}

}  // namespace sgen
