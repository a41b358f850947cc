#include "io/read_mtl.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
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

double fraction(double value) { return std::clamp(value, 0.0, 1.0); }

// Numbers stand between blanks here, so a comma within one can only be a decimal comma.
std::optional<double> number_in(std::string_view word) {
  std::string digits(word);
  std::replace(digits.begin(), digits.end(), ',', '.');
  return parse_number(digits);
}

// The matrix of sRGB, with each row scaled so that equal X, Y and Z make a grey, as the MTL format intends.
std::array<double, 3> rgb_of_xyz(Vec3 xyz) {
  const auto channel = [&](Vec3 row) { return dot(row, xyz) / dot(row, {1, 1, 1}); };
  return {channel({3.2406, -1.5372, -0.4986}), channel({-0.9689, 1.8758, 0.0415}), channel({0.0557, -0.2040, 1.0570})};
}

// What the statements of one material say. Some take precedence over others, in whatever order they stand.
struct Definition {
  std::string name;
  std::optional<std::array<double, 3>> color;
  std::optional<double> dissolve, transparency, roughness, shininess, metallic;
  const Image* image = nullptr;
  Vec2 image_offset;
  Vec2 image_scale{1, 1};

  Appearance appearance() const {
    Appearance look{.alpha = fraction(dissolve.value_or(1 - transparency.value_or(0))),
                    .metallic = fraction(metallic.value_or(0)),
                    .image = image};
    // This is how Blender turns a specular exponent into a roughness.
    if (shininess) look.roughness = 1 - std::sqrt(fraction(*shininess / 1000));
    if (roughness) look.roughness = fraction(*roughness);
    if (color) std::transform(color->begin(), color->end(), look.color.begin(), fraction);
    // Programs that let the image replace the colour write black, or nothing.
    if (image != nullptr && (!color || look.color == std::array<double, 3>{})) look.color = {1, 1, 1};
    return look;
  }
};

// tinyobjloader is not used here: it reads whatever it cannot as 0, and does not tell a 0 from a missing statement.
class MtlReader {
 public:
  MtlReader(const Source& source, MeshReading& reading) : words_(source), reading_(reading) {}

  std::vector<Definition> read() && {
    static const std::map<std::string_view, std::optional<double> Definition::*> numbers{
        {"d", &Definition::dissolve},
        {"Tr", &Definition::transparency},
        {"Pr", &Definition::roughness},
        {"Ns", &Definition::shininess},
        {"Pm", &Definition::metallic}};
    for (std::string_view keyword; !(keyword = words_.next_word()).empty(); words_.rest_of_line()) {
      if (keyword == "newmtl") definitions_.push_back({std::string(words_.rest_of_line())});
      if (definitions_.empty()) continue;
      Definition& definition = definitions_.back();
      if (const auto field = numbers.find(keyword); field != numbers.end()) read_number(definition.*field->second);
      if (keyword == "Kd") read_color(definition);
      if (lower_case(std::string(keyword)) == "map_kd") read_image(definition);
    }
    return std::move(definitions_);
  }

 private:
  void hint(std::string message) {
    reading_.file.remarks.push_back(words_.place().describe(Severity::hint, std::move(message)));
  }

  void read_number(std::optional<double>& field) {
    std::string_view word = words_.word();
    if (word == "-halo") word = words_.word();
    if (const std::optional<double> number = number_in(word)) {
      field = number;
    } else {
      hint("this is no number, so the statement is skipped; write one such as 0.5");
    }
  }

  void read_color(Definition& definition) {
    const auto channel = [&](std::string_view word) {
      const std::optional<double> number = number_in(word);
      return number ? *number : words_.number(word, "a colour");
    };
    std::string_view word = words_.word();
    if (word == "spectral")
      return hint("a spectral colour is not read, so the material is grey; give red, green and blue");
    const bool is_xyz = word == "xyz";
    const double first = channel(is_xyz ? words_.word() : word);
    word = words_.word();
    const Vec3 given = word.empty() ? Vec3{first, first, first} : Vec3{first, channel(word), channel(words_.word())};
    definition.color = is_xyz ? rgb_of_xyz(given) : std::array{given.x, given.y, given.z};
  }

  // Reads up to three numbers, and gives the first two. A number that ends the line is the file's name.
  Vec2 read_pair(Vec2 pair) {
    for (int i = 0; i < 3; ++i) {
      WordReader ahead = words_;
      const std::optional<double> number = number_in(ahead.word());
      if (!number || ahead.rest_of_line().empty()) break;
      words_.word();
      if (i < 2) (i == 0 ? pair.x : pair.y) = words_.coordinate(*number);
    }
    return pair;
  }

  // Options come before the name, which may have spaces in it.
  void read_image(Definition& definition) {
    static const std::set<std::string_view> with_numbers{"-o", "-s", "-t", "-mm"};
    static const std::set<std::string_view> with_word{"-blendu", "-blendv",  "-bm",     "-boost", "-cc",
                                                      "-clamp",  "-imfchan", "-texres", "-type",  "-colorspace"};
    while (true) {
      const std::string_view option = WordReader(words_).word();
      if (!with_numbers.contains(option) && !with_word.contains(option)) break;
      words_.word();
      if (with_word.contains(option)) words_.word();
      if (option == "-t" || option == "-mm") read_pair({});
      if (option == "-o") definition.image_offset = read_pair({});
      if (option == "-s") definition.image_scale = read_pair({1, 1});
    }
    const std::string_view name = unquoted(words_.rest_of_line());
    const Source& source = *words_.place().source;
    const Place place{&source, static_cast<std::size_t>(name.data() - source.text().data())};
    if (!name.empty()) definition.image = reading_.image_named(std::string(name), source.path(), place);
  }

  WordReader words_;
  MeshReading& reading_;
  std::vector<Definition> definitions_;
};

// Libraries are searched in the order in which they are named, so an earlier one wins. Within one the last wins.
void read_library(const fs::path& path, MeshReading& reading, MaterialsByName& materials) {
  reading.file.files_read.push_back(path);
  const Source source = reading.as_text(path, reading.files.read(path, max_asset_file_bytes));
  const std::vector<Definition> definitions = MtlReader(source, reading).read();
  for (auto given = definitions.rbegin(); given != definitions.rend(); ++given) {
    if (given->name.empty() || materials.contains(given->name)) continue;
    Material& material =
        reading.file.materials.emplace_back(Material{given->name, given->appearance(), given->image != nullptr, true});
    materials[given->name] = &material;
    if (given->image != nullptr) reading.image_layouts[&material] = {given->image_offset, given->image_scale};
  }
}

}  // namespace

void read_material_libraries(std::string_view names, Place place, MeshReading& reading, MaterialsByName& materials) {
  const auto read_if_there = [&](std::string_view name) {
    const fs::path written = portable_path(std::string(unquoted(name)));
    for (const fs::path& candidate : {written, written.filename()}) {
      const fs::path path = reading.path.parent_path() / candidate;
      if (!reading.files.has(path)) continue;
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
