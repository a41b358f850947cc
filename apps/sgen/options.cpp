#include "options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <random>

#include "asset_options.hpp"
#include "base/decimal.hpp"
#include "base/files.hpp"
#include "base/output_file.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "console.hpp"

namespace sgen::app {
namespace {

// No shell can pass this by accident.
const std::string fresh_seed = "\x01";

class UsageFormatter final : public CLI::Formatter {
 public:
  explicit UsageFormatter(std::string usage) : usage_(std::move(usage)) { column_width(28); }
  std::string make_usage(const CLI::App* /*app*/, std::string /*name*/) const override {
    return "\nUsage: " + usage_ + "\n";
  }
  std::string make_positionals(const CLI::App* /*app*/) const override { return ""; }
  std::string make_option_opts(const CLI::Option* option) const override {
    return option->get_expected_min() > 0 ? " " + option->get_type_name() : "";
  }

 private:
  std::string usage_;
};

// CLI11 would let a bare --seed swallow the file name after it. A seed is what starts like a number and names no file.
Words with_fresh_seeds(const Words& words) {
  Words result = words;
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    if (words[i] != "--seed") continue;
    const std::string next = i + 1 < words.size() ? words[i + 1] : "--";
    const bool is_option = next.starts_with('-') && !parse_number(next);
    std::error_code ignored;
    const bool is_operand =
        !parse_number(next) && (lower_case(next).ends_with(".rule") || std::filesystem::exists(next, ignored));
    if (is_option || is_operand) result[i] = "--seed=" + fresh_seed;
  }
  return result;
}

std::pair<std::string, std::string> halves(const std::string& text, std::string_view separators) {
  const std::size_t at = text.find_first_of(separators);
  return {text.substr(0, at), at == std::string::npos ? "" : text.substr(at + 1)};
}

// "floors=4" for the unknown option of `--floors 4` or `--floors=4`. Empty if it has no value.
std::string as_setting(const std::string& option, const Words& words) {
  if (!option.starts_with("--")) return "";
  if (option.find('=') != std::string::npos) return option.substr(2);
  const auto found = std::find(words.begin(), words.end(), option);
  if (words.end() - found < 2) return "";
  const std::string& next = found[1];
  const bool is_value = parse_number(next) || (!next.starts_with('-') && extension_of(next) != "rule");
  return is_value ? option.substr(2) + "=" + next : "";
}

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

Options::Options(const std::string& usage, const std::string& purpose, const std::string& examples)
    : app_(std::make_unique<CLI::App>(purpose, "sgen")) {
  app_->formatter(std::make_shared<UsageFormatter>(usage));
  app_->footer(examples);
  app_->allow_extras();
  app_->add_option("operands", operands_);
}

Options::~Options() = default;

void Options::flag(const std::string& names, bool& is_set, const std::string& help) {
  app_->add_flag(names, is_set, help);
}

void Options::value(const std::string& names, const std::string& value_name, const Take& take,
                    const std::string& help) {
  const auto take_all = [take](const CLI::results_t& values) {
    std::for_each(values.begin(), values.end(), take);
    return true;
  };
  app_->add_option(names, take_all, help)->type_name(value_name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Options::number(const std::string& name, std::uint64_t& target, const std::string& help) {
  value(
      name, "N", [name, &target](const std::string& text) { target = parse_whole(text, name); },
      fmt::format("{} (default {})", help, with_commas(target)));
}

void Options::positive(const std::string& name, const std::string& value_name, double& target,
                       const std::string& help) {
  const auto take = [name, &target](const std::string& text) {
    target = parse_number(text).value_or(0);
    if (target <= 0 || target > 1e9)
      throw UsageError(fmt::format("{} takes a number above 0, not {}", name, quoted_name(text)));
  };
  value(name, value_name, take, help);
}

void Options::path(const std::string& names, const std::string& value_name, std::filesystem::path& target,
                   const std::string& help) {
  value(
      names, value_name, [&target](const std::string& text) { target = text; }, help);
}

void Options::list(const std::string& name, const std::string& value_name, Words& target, const std::string& help) {
  value(
      name, value_name, [&target](const std::string& text) { target.push_back(text); }, help);
}

Words Options::names() const {
  Words all;
  for (const CLI::Option* option : app_->get_options()) {
    for (const std::string& name : option->get_lnames()) all.push_back("--" + name);
    for (const std::string& name : option->get_snames()) all.push_back("-" + name);
  }
  return all;
}

void Options::add_forms(bool& wants_json, bool& wants_dot) {
  app_->add_flag("--json", wants_json, "Write JSON")
      ->excludes(app_->add_flag("--dot", wants_dot, "Write a Graphviz graph"));
}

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

void Options::add_attributes(std::vector<std::pair<std::string, std::string>>& attributes) {
  const auto take = [&attributes](const std::string& text) {
    const auto [name, typed] = halves(text, "=");
    if (name == text || trim(name).empty()) throw UsageError("-D takes name=value, not " + quoted_name(text));
    attributes.emplace_back(trim(name), typed);
  };
  value("-D,--define", "NAME=VALUE", take, "Set an attribute");
}

void Options::add_verbosity() {
  app_->add_flag_callback(
      "-q,--quiet", [] { set_verbosity(Verbosity::errors_only); }, "Show errors only");
  app_->add_flag_callback(
      "-v,--verbose", [] { set_verbosity(Verbosity::verbose); }, "Show what is read, done and written");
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

void Options::add_variant(Variant& variant) {
  takes_seed_ = true;
  const auto take_seed = [&variant](const std::string& text) {
    if (text != fresh_seed) {
      variant.seed = parse_whole(text, "--seed");
      return;
    }
    // 53 bits, so that JavaScript and spreadsheets keep every digit.
    std::random_device source;
    variant.seed = std::uniform_int_distribution<std::uint64_t>(0, (std::uint64_t{1} << 53) - 1)(source);
    show_error(fmt::format("sgen: seed {}", variant.seed));  // even under -q, or the model could not be made again
  };
  value("--seed", "[N]", take_seed, "The seed (default 0); without N, a fresh one that is printed");
  add_attributes(variant.attributes);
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

std::optional<Words> Options::parse(const Words& words) {
  Words reversed = takes_seed_ ? with_fresh_seeds(words) : words;
  std::reverse(reversed.begin(), reversed.end());
  try {
    app_->parse(reversed);
  } catch (const CLI::CallForHelp&) {
    write_data(app_->help());
    return std::nullopt;
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }
  for (const std::string& unknown : app_->remaining()) {
    if (unknown == "--") continue;
    const Words known = names();
    std::string advice = did_you_mean(halves(unknown, "=").first, {known.begin(), known.end()});
    if (const std::string setting = as_setting(unknown, words);
        !setting.empty() && app_->get_option_no_throw("-D") != nullptr) {
      advice += (advice.empty() ? "; to" : " To") + std::string(" set an attribute, write -D ") + setting;
    }
    throw UsageError(fmt::format("unknown option {}{}", quoted_name(unknown), advice));
  }
  return operands_;
}

const std::string& single_operand(const Words& operands, const char* what) {
  if (operands.empty()) throw UsageError(fmt::format("name a {}", what));
  if (operands.size() > 1 && operands[1].find('=') != std::string::npos) {
    throw UsageError(fmt::format("name one {}; to set an attribute, write -D {}", what, operands[1]));
  }
  if (operands.size() > 1) {
    throw UsageError(fmt::format("name one {}, not both {} and {}{}", what, quoted_name(operands[0]),
                                 quoted_name(operands[1]), did_you_mean(operands[0], command_names())));
  }
  return operands[0];
}

std::uint64_t parse_whole(const std::string& text, const std::string& option, std::uint64_t low, std::uint64_t high) {
  const std::optional<std::uint64_t> number = parse_digits(text);
  if (number && *number >= low && *number <= high) return *number;
  throw UsageError(fmt::format("{} takes a whole number from {} to {}, not {}", option, low, high, quoted_name(text)));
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
