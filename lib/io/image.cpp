#include "io/image.hpp"

#include <fmt/format.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <cerrno>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

const stbi_uc* data_of(const Image& image) { return reinterpret_cast<const stbi_uc*>(image.bytes.data()); }

// TGA has no signature, so that the decoder would take many a file for one.
bool claims_to_be_picture(const Image& image) {
  for (const std::string_view signature : {"\x89PNG", "\xFF\xD8\xFF", "BM", "GIF8", "P5", "P6"}) {
    if (image.bytes.starts_with(signature)) return true;
  }
  return extension_of(image.path) == "tga";
}

}  // namespace

std::unique_ptr<Image> load_image(const std::filesystem::path& path) {
  auto image = std::make_unique<Image>(Image{path, read_file(path, max_asset_file_bytes)});
  int width = 0;
  int height = 0;
  if (!claims_to_be_picture(*image) ||
      stbi_info_from_memory(data_of(*image), static_cast<int>(image->bytes.size()), &width, &height, nullptr) == 0) {
    return nullptr;
  }
  if (width > max_image_side || height > max_image_side || std::int64_t{width} * height > max_image_pixels) {
    throw Fault(fmt::format("{} is {} x {} pixels, and the limit is {} a side and {} in all; scale it down",
                            quoted_name(path.string()), width, height, with_commas(max_image_side),
                            with_commas(max_image_pixels)));
  }
  const Pixels pixels = decode(*image);
  if (pixels.bytes.empty()) return nullptr;
  std::array<std::uint64_t, 3> sums{};
  for (std::size_t at = 0; at < pixels.bytes.size(); at += 4) {
    for (std::size_t channel = 0; channel < 3; ++channel) sums[channel] += pixels.bytes[at + channel];
    image->has_holes = image->has_holes || pixels.bytes[at + 3] < 128;
  }
  for (std::size_t channel = 0; channel < 3; ++channel) {
    image->mean_color[channel] = static_cast<double>(sums[channel]) / (255.0 * width * height);
  }
  return image;
}

Pixels decode(const Image& image) {
  Pixels pixels;
  int channels_in_file = 0;
  errno = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> decoded(
      stbi_load_from_memory(data_of(image), static_cast<int>(image.bytes.size()), &pixels.width, &pixels.height,
                            &channels_in_file, pixels.channels),
      stbi_image_free);
  // Or the image would pass for a damaged one.
  if (!decoded && errno == ENOMEM) throw std::bad_alloc();
  if (decoded) pixels.bytes.assign(decoded.get(), decoded.get() + std::ptrdiff_t{pixels.width} * pixels.height * 4);
  return pixels;
}

std::string format_of(const Image& image) {
  if (image.bytes.starts_with("\x89PNG")) return "png";
  if (image.bytes.starts_with("\xFF\xD8")) return "jpg";
  if (image.bytes.starts_with("BM")) return "bmp";
  if (image.bytes.starts_with("GIF8")) return "gif";
  return image.bytes.starts_with('P') ? "pnm" : "tga";
}

std::string encode_png(const Pixels& pixels) {
  std::string bytes;
  const auto append = [](void* target, void* data, int size) {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), static_cast<std::size_t>(size));
  };
  if (stbi_write_png_to_func(append, &bytes, pixels.width, pixels.height, pixels.channels, pixels.bytes.data(), 0) ==
      0) {
    throw std::bad_alloc();
  }
  return bytes;
}

}  // namespace sgen
