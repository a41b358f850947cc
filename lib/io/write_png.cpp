#include <png.h>

#include <new>

#include "base/cancellation_scope.hpp"
#include "io/image.hpp"

namespace sgen {
namespace {

struct Encoder {
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  ~Encoder() { png_destroy_write_struct(&png, &info); }

  // With valid pixels, a lack of memory is all that can go wrong.
  png_structp png = png_create_write_struct(
      PNG_LIBPNG_VER_STRING, nullptr, [](png_structp, png_const_charp) { throw std::bad_alloc(); }, nullptr);
  png_infop info = png_create_info_struct(png);
};

}  // namespace

// Row by row, since a large picture takes seconds and a timeout must be able to end that.
std::string encode_png(const Pixels& pixels) {
  const Encoder encoder;
  if (encoder.info == nullptr) throw std::bad_alloc();
  std::string bytes;
  const auto append = [](png_structp png, png_bytep data, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(encoder.png, &bytes, append, [](png_structp) {});
  png_set_compression_level(encoder.png, 4);  // Higher levels take twice as long, for a few percent.
  png_set_IHDR(encoder.png, encoder.info, pixels.width, pixels.height, 8,
               pixels.channels == 4 ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_write_info(encoder.png, encoder.info);
  for (std::ptrdiff_t row = 0; row < pixels.height; ++row) {
    stop_if_cancelled();
    png_write_row(encoder.png, pixels.bytes.data() + row * pixels.width * pixels.channels);
  }
  png_write_end(encoder.png, nullptr);
  return bytes;
}

}  // namespace sgen
