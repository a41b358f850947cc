#include "io/copy_image.hpp"

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "io/image.hpp"
#include "io/names.hpp"
#include "io/runs.hpp"

namespace sgen {

std::string copy_image(const Image& image, const std::filesystem::path& folder, OutputFiles& files,
                       const WriteSettings& settings, bool has_suffix) {
  std::string stem = one_word(as_utf8(image.path.stem().string()));
  if (stem.starts_with('-')) stem.front() = '_';  // MTL would read an option
  const std::string format = format_of(image);
  const bool is_named_right =
      extension_of(image.path) == format || (extension_of(image.path) == "jpeg" && format == "jpg");
  const std::string extension = is_named_right ? image.path.extension().string() : "." + format;

  std::string name = stem + extension;
  const bool would_hide = settings.would_hide_input && settings.would_hide_input(folder / name);
  if (has_suffix || would_hide || !files.can_share(folder / name, image.bytes))
    name = fmt::format("{}-{:08x}{}", stem, image.hash >> 32, extension);
  files.share(folder / name, image.bytes);
  return name;
}

}  // namespace sgen
