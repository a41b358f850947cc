#include "options.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <random>

#include "base/files.hpp"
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

std::pair<std::string, std::string> halves(const std::string& text, std::string_view separators) {
  const std::size_t at = text.find_first_of(separators);
  return {text.substr(0, at), at == std::string::npos ? "" : text.substr(at + 1)};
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

}  // namespace sgen::app
