#include "io/reading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/files.hpp"
#include "base/text.hpp"
#include "io/image.hpp"

namespace sgen {

namespace fs = std::filesystem;

const Material* MeshReading::material_of_color(const std::array<double, 3>& color) {
  const std::string name = "color_" + hex_color(color);
  const Material*& material = colors_[name];
  if (material == nullptr) {
    material = &file.materials.emplace_back(Material{name, {.color = color}});
    for (double& channel : file.materials.back().appearance.color) channel = std::clamp(channel, 0.0, 1.0);
  }
  return material;
}

const Image* MeshReading::image_named(std::string name, const fs::path& beside, Place place, Severity severity) {
  const fs::path written = portable_path(std::move(name));
  const fs::path folder = beside.parent_path();
  const auto warn = [&](std::string_view problem) {
    file.remarks.push_back(place.describe(
        severity, fmt::format("the image {} {}, so the material {}", quoted_name(written.string()), problem,
                              severity == Severity::warning ? "keeps a plain colour" : "does without it")));
  };
  // Exporters often write the path that the image had on the artist's machine.
  for (const fs::path& candidate :
       {folder / written, folder / written.filename(), folder / "textures" / written.filename(),
        folder / ".." / "textures" / written.filename()}) {
    if (!files.has(candidate)) continue;
    const auto [entry, is_new] = images_.try_emplace(candidate);
    if (is_new) {
      file.files_read.push_back(candidate);
      try {
        entry->second = file.images.emplace_back(load_image(candidate, files)).get();
      } catch (const Fault& fault) {
        if (severity != Severity::hint) throw;
        warn(fmt::format("cannot be used ({})", fault.what()));
        return nullptr;
      }
    }
    if (entry->second == nullptr) warn("is not a whole PNG, JPEG, BMP, GIF or TGA picture");
    return entry->second;
  }
  warn("is missing");
  return nullptr;
}

void MeshReading::add_face(std::vector<Corner>& corners, const Material* material) {
  if (std::all_of(corners.begin(), corners.end(), [&](const Corner& c) { return c.normal == corners[0].normal; })) {
    for (Corner& corner : corners) corner.normal.reset();
  }
  builder.add_face(corners, material);
}

Source MeshReading::as_text(const fs::path& text_path, std::string bytes, std::string_view comment) {
  Source source = Source::decoded(text_path, std::move(bytes), comment);
  if (const auto& hint = source.encoding_hint()) file.remarks.push_back(*hint);
  // Some programs pad a file with zeros.
  if (const std::string& text = source.text(); text.ends_with('\0')) {
    source = Source(text_path, text.substr(0, text.find_last_not_of('\0') + 1));
  }
  if (const std::size_t zero = source.text().find('\0'); zero != std::string::npos) {
    Place{&source, zero}.fail("this is not text; the file is damaged, or of another format than its extension says");
  }
  return source;
}

}  // namespace sgen
