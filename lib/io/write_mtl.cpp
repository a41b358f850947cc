#include "io/write_mtl.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "base/decoding.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "io/copy_image.hpp"
#include "io/derived_images.hpp"
#include "io/names.hpp"
#include "io/runs.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

// Adds to `lost` what a material has and MTL cannot hold.
void note_losses(const Appearance& look, std::set<std::string_view>& lost) {
  if (look.is_two_sided) lost.insert("two-sidedness");
  if (look.is_unlit) lost.insert("unlit shading");
  if (look.mean_vertex_color) lost.insert("vertex colours beyond their mean");
  if (look.sampling.is_nearest) lost.insert("nearest filtering");
  if (look.sampling.u != look.sampling.v || look.sampling.u == Sampling::Wrap::mirror)
    lost.insert("mirrored or mixed wrapping");
}

// `name_of(image)` gives the name of its copy.
template <class NameOf>
std::string map_statements(const Appearance& look, const NameOf& name_of) {
  const bool clamps = look.sampling.u == Sampling::Wrap::clamp && look.sampling.v == Sampling::Wrap::clamp;
  std::string text;
  const auto add = [&](std::string_view start, const Image* image) {
    if (image != nullptr) text += fmt::format("{} {}{}\n", start, clamps ? "-clamp on " : "", name_of(*image));
  };
  const auto add_channel = [&](std::string_view start, const Image* image, std::size_t channel) {
    if (image != nullptr) add(start, &grey_channel(*image, channel));
  };
  add("map_Kd", look.image);
  if (look.alpha_mode == AlphaMode::mask || look.alpha_mode == AlphaMode::blend) add("map_d", look.image);
  add("map_Ke", look.emissive_image);
  // Blender knows a normal map by the first name, and most other programs by the second.
  add(fmt::format("map_Bump -bm {:.7g}", look.normal_scale), look.normal_image);
  add("norm", look.normal_image);
  add_channel("map_Ka", look.occlusion_image, 0);
  add_channel("map_Pr", look.roughness_image, 1);
  add_channel("map_Pm", look.metallic_image, 2);
  return text;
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
  const auto name_of = [&](const Image& image) -> const std::string& {
    std::string& copy = copies[&image];
    if (copy.empty()) copy = copy_image(image, path.parent_path(), files, settings, image.has_common_name);
    return copy;
  };
  std::set<std::string_view> lost;
  std::string text = "# Made by sgen\n";
  for (const auto& [name, material] : materials) {
    const Appearance& look = material->appearance;
    // Ns is for readers that know no Pr; this is the relation that Blender reads it by.
    const double shininess = 1000 * (1 - look.roughness) * (1 - look.roughness);
    text +=
        fmt::format("\nnewmtl {}\nKd {:.7g}\nKs 0.04 0.04 0.04\nNs {:.7g}\nd {:.7g}\nillum 2\nPr {:.7g}\nPm {:.7g}\n",
                    name, fmt::join(look.uniform_color(), " "), shininess, look.alpha, look.roughness, look.metallic);
    const auto [red, green, blue] = look.emission;
    if (look.emits())
      text +=
          fmt::format("Ke {:.6g} {:.6g} {:.6g}\n", linear_to_srgb(red), linear_to_srgb(green), linear_to_srgb(blue));
    text += map_statements(look, name_of);
    note_losses(look, lost);
  }
  if (!lost.empty() && settings.warn) {
    settings.warn({.severity = Severity::hint,
                   .message = fmt::format("MTL cannot hold this of the materials: {}; write GLB to keep it",
                                          fmt::join(lost, ", ")),
                   .file = path.string()});
  }
  file.write(text);
}

}  // namespace sgen
