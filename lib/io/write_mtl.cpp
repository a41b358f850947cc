#include "io/write_mtl.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/files.hpp"

#include "base/random.hpp"
#include "base/text.hpp"
#include "io/image.hpp"
#include "io/runs.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

std::string copy_image(const Image& image, const fs::path& folder, OutputFiles& files, const WriteSettings& settings) {
  std::string stem = one_word(as_utf8(image.path.stem().string()));
  if (stem.starts_with('-')) stem.front() = '_';  // MTL would read an option
  const std::string format = format_of(image);
  const bool is_named_right =
      extension_of(image.path) == format || (extension_of(image.path) == "jpeg" && format == "jpg");
  const std::string extension = is_named_right ? image.path.extension().string() : "." + format;

  std::string name = stem + extension;
  const bool would_hide = settings.would_hide_input && settings.would_hide_input(folder / name);
  if (would_hide || !files.can_share(folder / name, image.bytes)) {
    name = fmt::format("{}-{:08x}{}", stem, scramble(hash_text(image.bytes)) >> 32, extension);
  }
  files.share(folder / name, image.bytes);
  return name;
}

}  // namespace

fs::path mtl_path_for(const fs::path& obj) {
  std::string stem = printable(as_utf8(obj.stem().string()));
  std::replace(stem.begin(), stem.end(), '#', '_');
  std::replace(stem.begin(), stem.end(), '\\', '_');
  stem = trim(stem);
  // Many readers take a space for the start of another name. The suffix keeps "a b.obj" and "a_b.obj" apart.
  if (stem.find(' ') != std::string::npos)
    stem = fmt::format("{}-{:04x}", one_word(stem), scramble(hash_text(stem)) >> 48);
  return obj.parent_path() / (stem + ".mtl");
}

void write_mtl(const fs::path& path, std::span<const NamedMaterial> materials, OutputFiles& files,
               const WriteSettings& settings) {
  OutputFile& file = files.create(path);
  std::map<const Image*, std::string> copies;
  std::string text = "# Made by sgen\n";
  for (const auto& [name, material] : materials) {
    const Appearance& look = material->appearance;
    // Ns is for readers that know no Pr; this is the relation that Blender reads it by.
    const double shininess = 1000 * (1 - look.roughness) * (1 - look.roughness);
    text +=
        fmt::format("\nnewmtl {}\nKd {:.7g}\nKs 0.04 0.04 0.04\nNs {:.7g}\nd {:.7g}\nillum 2\nPr {:.7g}\nPm {:.7g}\n",
                    name, fmt::join(look.color, " "), shininess, look.alpha, look.roughness, look.metallic);
    if (look.image == nullptr) continue;
    std::string& copy = copies[look.image];
    if (copy.empty()) copy = copy_image(*look.image, path.parent_path(), files, settings);
    text += fmt::format("map_Kd {}\n", copy);
  }
  file.write(text);
}

}  // namespace sgen
