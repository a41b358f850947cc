#include "render/texture.hpp"

namespace sgen {
namespace {

const auto light_of_byte = [] {
  std::array<double, 256> table{};
  for (std::size_t i = 0; i < table.size(); ++i) table[i] = srgb_to_linear(static_cast<double>(i) / 255);
  return table;
}();

// Adds the pixel at (x, y), each of which may be one past the end, to `sum`.
void gather(const Pixels& pixels, int x, int y, double weight, Texel& sum) {
  const std::ptrdiff_t index = std::ptrdiff_t{y < pixels.height ? y : 0} * pixels.width + (x < pixels.width ? x : 0);
  const std::uint8_t* const pixel = pixels.bytes.data() + 4 * index;
  sum.color += Vec3{light_of_byte[pixel[0]], light_of_byte[pixel[1]], light_of_byte[pixel[2]]} * weight;
  sum.alpha += pixel[3] * (weight / 255);
}

// The blend of the four pixels from (x, y) on.
Texel blend(const Pixels& pixels, int x, int y, Vec2 toward) {
  Texel sum{{}, 0};
  gather(pixels, x, y, (1 - toward.x) * (1 - toward.y), sum);
  gather(pixels, x + 1, y, toward.x * (1 - toward.y), sum);
  gather(pixels, x, y + 1, (1 - toward.x) * toward.y, sum);
  gather(pixels, x + 1, y + 1, toward.x * toward.y, sum);
  return sum;
}

Pixels halved(const Pixels& pixels) {
  Pixels half{(pixels.width + 1) / 2, (pixels.height + 1) / 2};
  for (int y = 0; y < half.height; ++y) {
    for (int x = 0; x < half.width; ++x) {
      const auto [color, alpha] = blend(pixels, 2 * x, 2 * y, {0.5, 0.5});
      half.bytes.insert(half.bytes.end(),
                        {encode_srgb(color.x), encode_srgb(color.y), encode_srgb(color.z), to_byte(alpha)});
    }
  }
  return half;
}

}  // namespace

Texture::Texture(const Image& image) : levels_{decode(image)} {
  while (levels_.back().width > 1 || levels_.back().height > 1) levels_.push_back(halved(levels_.back()));
}

Texel Texture::sample(Vec2 uv, double width) const {
  auto level = levels_.begin();
  while (level + 1 != levels_.end() && width * std::max(level->width, level->height) > 1.5) ++level;
  // The pixel before `position`, and how far the next one is reached.
  const auto locate = [](double position, int size) {
    const double shifted = position - 0.5 / size;
    const double at = std::isfinite(shifted) ? (shifted - std::floor(shifted)) * size : 0;
    const int pixel = std::min(static_cast<int>(at), size - 1);
    return std::pair(pixel, at - pixel);
  };
  const auto [x, right] = locate(uv.x, level->width);
  const auto [y, down] = locate(1 - uv.y, level->height);
  return blend(*level, x, y, {right, down});
}

double decode_srgb(std::uint8_t byte) { return light_of_byte[byte]; }

std::uint8_t encode_srgb(double light) {
  constexpr std::size_t steps = 4096;
  static const auto table = [] {
    std::array<std::uint8_t, steps + 1> bytes{};
    for (std::size_t i = 0; i <= steps; ++i) bytes[i] = to_byte(linear_to_srgb(static_cast<double>(i) / steps));
    return bytes;
  }();
  return table[static_cast<std::size_t>((light > 0 ? std::min(light, 1.0) : 0) * (2 * steps) + 1) / 2];
}

}  // namespace sgen
