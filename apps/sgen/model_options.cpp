// The options that say how a model is built and written, which several commands take.

#include <fmt/format.h>

#include "asset_options.hpp"
#include "base/decimal.hpp"
#include "base/files.hpp"
#include "base/output_file.hpp"
#include "base/text.hpp"
#include "options.hpp"

namespace sgen::app {
namespace {

void parse_size(const std::string& text, GenerateOptions& generate) {
  const auto [width, height] = halves(text, "xX,");
  const auto side = [](const std::string& digits) {
    return static_cast<int>(parse_whole(digits, "--size WxH", 1, INT32_MAX));
  };
  generate.picture_width = side(width);
  generate.picture_height = width == text ? generate.picture_width : side(height);
}

View parse_view(const std::string& text) {
  if (text == "front") return {0, 0, true};
  if (text == "side") return {90, 0, true};
  if (text == "top") return {0, 90, true};
  const auto [first, second] = halves(text, ",");
  const std::optional<double> azimuth = parse_number(trim(first));
  const std::optional<double> elevation = parse_number(trim(second));
  if (!azimuth || !elevation || std::abs(*elevation) > 90) {
    throw UsageError(
        fmt::format("--view takes front, top, side or AZIMUTH,ELEVATION (-90 to 90), not {}", quoted_name(text)));
  }
  return {std::fmod(*azimuth, 360), *elevation};
}

Vector3 parse_point(const std::string& text, std::string_view option) {
  const auto [x, rest] = halves(text, ",");
  const auto [y, z] = halves(rest, ",");
  const std::array parts{parse_number(trim(x)), parse_number(trim(y)), parse_number(trim(z))};
  if (parts[0] && parts[1] && parts[2]) return {*parts[0], *parts[1], *parts[2]};
  throw UsageError(fmt::format("{} takes three numbers, as in 4,-2,1.7, and not {}", option, quoted_name(text)));
}

}  // namespace

void Options::add_outputs(Words& paths, std::string& format) {
  list("-o,--output", "PATH", paths, "An .obj, .off, .glb, .gltf, .stl, .ply or .png file; may repeat");
  value(
      "--format", "FORMAT", [&format](const std::string& name) { parse_format(format = name); },
      "The format of an output whose name does not say it");
}

void Options::add_generation(LoadOptions& load, GenerateOptions& generate) {
  add_search(load);
  add_booleans(generate);
  add_formatting(generate);
  add_asset_options(*this, generate.assets);
  add_strictness(generate.is_strict, generate.is_pedantic);
  add_threads(generate.threads);
  add_limits(generate.limits);
  add_verbosity();
}

void Options::add_strictness(bool& is_strict, bool& is_pedantic) {
  flag("--strict", is_strict, "Make warnings errors");
  flag("--pedantic", is_pedantic, "Make hints errors, and warnings too");
}

void Options::add_search(LoadOptions& load) {
  value(
      "-I", "DIR", [&load](const std::string& folder) { load.search_folders.emplace_back(folder); },
      "Also look here for parts, images and rule files");
}

void Options::add_limits(Limits& limits) {
  number("--max-depth", limits.max_depth, "Limit on nested rules and calls");
  number("--max-shapes", limits.max_shapes, "Limit on shapes");
  number("--max-faces", limits.max_faces, "Limit on faces");
  number("--max-steps", limits.max_steps, "Limit on the steps of an expression");
}

void Options::add_threads(unsigned& threads) {
  value(
      "-j,--jobs", "N",
      [&threads](const std::string& text) { threads = static_cast<unsigned>(parse_whole(text, "-j", 0, UINT32_MAX)); },
      "Threads to use (default: one for each processor)");
}

void Options::add_booleans(GenerateOptions& generate) {
  const auto take_kernel = [&generate](const std::string& text) {
    if (text != "auto" && text != "nef") throw UsageError("--kernel takes auto or nef, not " + quoted_name(text));
    generate.uses_only_nef = text == "nef";
  };
  flag("--merge", generate.merges, "Unite the whole model into one solid");
  positive("--wrap", "SIZE", generate.wrap_size, "Wrap the whole model in one closed surface that skips narrower gaps");
  value("--kernel", "auto|nef", take_kernel, "How Booleans are computed (default auto)");
}

void Options::add_formatting(GenerateOptions& generate) {
  const auto take_up = [&generate](const std::string& text) {
    if (lower_case(text) != "y" && lower_case(text) != "z")
      throw UsageError("--up takes y or z, not " + quoted_name(text));
    generate.is_y_up = lower_case(text) == "y";
  };
  const auto take_precision = [&generate](const std::string& text) {
    generate.precision = static_cast<int>(parse_whole(text, "--precision", default_precision, max_precision));
  };
  value("--up", "y|z", take_up, "The upward axis of OBJ, OFF, STL and PLY (default z)");
  value("--precision", "N", take_precision, "Decimals in text formats, 6 to 17 (default 6)");
  flag("--colors", generate.has_face_colors, "Add face colours to OFF and PLY");
  value(
      "--size", "WxH", [&generate](const std::string& text) { parse_size(text, generate); },
      "The size of a picture (default 800x600)");
  value(
      "--view", "VIEW", [&generate](const std::string& text) { generate.view = parse_view(text); },
      "front, top, side, or AZIMUTH,ELEVATION (default 35,25)");
  value(
      "--camera", "X,Y,Z", [&generate](const std::string& text) { generate.camera = parse_point(text, "--camera"); },
      "Take a picture from this point, with a lamp if it is inside");
  value(
      "--look-at", "X,Y,Z", [&generate](const std::string& text) { generate.look_at = parse_point(text, "--look-at"); },
      "What that camera faces (default: the middle of the model)");
  flag("--cull", generate.culls, "Leave the backs of one-sided faces out of a picture");
}

std::vector<Output> outputs_for(const Words& paths, const std::string& format) {
  std::vector<Output> outputs;
  for (const std::string& typed : paths) {
    const std::string path = plain_output_name(typed), extension = extension_of(typed);
    if (format.empty() && extension.empty() && path != "-") {
      throw UsageError(fmt::format(
          "the output {} has no extension; end it in .obj, .off, .glb, .gltf, .stl, .ply or .png, or give --format",
          quoted_name(path)));
    }
    const bool decides = format_named(extension) || (format.empty() && path != "-");
    outputs.push_back({path, parse_format(decides ? extension : format.empty() ? "obj" : format)});
  }
  return outputs;
}

std::string plain_output_name(const std::string& path) { return descriptor_named(path) == 1 ? "-" : path; }

Format parse_format(const std::string& name) {
  if (const std::optional<Format> format = format_named(name)) return *format;
  throw UsageError(
      fmt::format("unknown format {}; sgen writes obj, off, glb, gltf, stl, ply and png", quoted_name(name)));
}

}  // namespace sgen::app
