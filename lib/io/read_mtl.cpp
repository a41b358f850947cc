#include "io/read_mtl.hpp"

#include <fmt/format.h>
#include <tiny_obj_loader.h>

#include <algorithm>
#include <sstream>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

std::string_view unquoted(std::string_view name) {
  return name.size() > 1 && name.starts_with('"') && name.ends_with('"') ? name.substr(1, name.size() - 2) : name;
}

// tinyobjloader reads what it cannot as 0, which would turn a damaged colour black without a word. It also gives a
// material without Kd no colour, and a grey one no green or blue; the text is completed for it. Some of its releases
// cut a name at a space, so it gets numbers into `names` instead.
std::string vetted_text(const Source& source, std::vector<std::string>& names) {
  WordReader words(source);
  std::string text;
  for (std::string_view keyword = words.next_word(); !keyword.empty(); keyword = words.next_word()) {
    if (keyword == "Kd") {
      const double red = words.number(words.word(), "a colour");
      const std::string_view second = words.word();
      const double green = second.empty() ? red : words.number(second, "a colour");
      const double blue = second.empty() ? red : words.number(words.word(), "a colour");
      text += fmt::format("Kd {} {} {}\n", red, green, blue);
      words.rest_of_line();
    } else if (keyword == "newmtl") {
      text += fmt::format("newmtl {}\nKd -1 -1 -1\n", names.size());
      names.emplace_back(words.rest_of_line());
    } else {
      text += fmt::format("{} {}\n", keyword, words.rest_of_line());
    }
  }
  return text;
}

void read_library(const fs::path& path, MeshReading& reading, MaterialsByName& materials) {
  reading.file.files_read.push_back(path);
  const Source source = reading.as_text(path, read_file(path, max_asset_file_bytes));
  std::vector<std::string> names;
  std::istringstream stream(vetted_text(source, names));
  std::map<std::string, int> indices;
  std::vector<tinyobj::material_t> loaded;
  std::string ignored;
  tinyobj::LoadMtl(&indices, &loaded, &stream, &ignored, &ignored);

  const auto fraction = [](double value) { return value > 0 ? std::min(value, 1.0) : 0.0; };
  for (const tinyobj::material_t& given : loaded) {
    const std::optional<double> number = parse_number(trim(given.name));
    const std::string name = number ? names.at(static_cast<std::size_t>(*number)) : "";
    if (name.empty()) continue;
    Appearance look{.alpha = fraction(given.dissolve), .metallic = fraction(given.metallic)};
    if (given.roughness > 0) look.roughness = fraction(given.roughness);
    if (const std::string image(unquoted(trim(given.diffuse_texname))); !image.empty()) {
      look.image = reading.image_named(image, path, {&source, source.text().find(image)});
    }
    const std::array<double, 3> color{fraction(given.diffuse[0]), fraction(given.diffuse[1]),
                                      fraction(given.diffuse[2])};
    if (given.diffuse[0] >= 0) look.color = color;
    // Programs that let the image replace the colour write black, or nothing.
    if (look.image != nullptr && color == std::array<double, 3>{}) look.color = {1, 1, 1};
    materials[name] = &reading.file.materials.emplace_back(Material{name, look, look.image != nullptr, true});
  }
}

}  // namespace

void read_material_libraries(std::string_view names, Place place, MeshReading& reading, MaterialsByName& materials) {
  const auto read_if_there = [&](std::string_view name) {
    const fs::path written = portable_path(std::string(unquoted(name)));
    for (const fs::path& candidate : {written, written.filename()}) {
      const fs::path path = reading.path.parent_path() / candidate;
      if (!is_file(path)) continue;
      const auto& read = reading.file.files_read;
      if (std::find(read.begin(), read.end(), path) == read.end()) read_library(path, reading, materials);
      return true;
    }
    return false;
  };
  // The line holds one name with spaces in it, or several names.
  if (names.empty() || read_if_there(names)) return;
  bool are_all_there = true;
  std::istringstream list{std::string(names)};
  for (std::string name; list >> name && !name.starts_with('#');) are_all_there = read_if_there(name) && are_all_there;
  if (are_all_there) return;
  reading.file.remarks.push_back(place.describe(
      Severity::warning, fmt::format("the material file {} is missing, so its materials are plain grey; put it beside "
                                     "the mesh",
                                     quoted_name(names))));
}

}  // namespace sgen
