#pragma once

#include <memory>
#include <optional>

#include "commands.hpp"
#include "sgen/sgen.hpp"

namespace CLI {
class App;
}

namespace sgen::app {

/// One command's options. CLI11 is slow to compile, so only options.cpp sees it. Values arrive as text, since its
/// integers would be read in base 0 and wrap.
class Options {
 public:
  using Take = std::function<void(const std::string&)>;

  Options(const std::string& usage, const std::string& purpose, const std::string& examples);
  ~Options();

  void flag(const std::string& names, bool& is_set, const std::string& help);
  /// `take` is called for each time that the option is given.
  void value(const std::string& names, const std::string& value_name, const Take& take, const std::string& help);
  void number(const std::string& name, std::uint64_t& target, const std::string& help);

  void positive(const std::string& name, const std::string& value_name, double& target, const std::string& help);
  void path(const std::string& names, const std::string& value_name, std::filesystem::path& target,
            const std::string& help);
  void list(const std::string& name, const std::string& value_name, Words& target, const std::string& help);
  /// With their dashes.
  Words names() const;

  /// --json and --dot, which exclude each other.
  void add_forms(bool& wants_json, bool& wants_dot);
  /// -q and -v, which act at once.
  void add_verbosity();
  /// --strict and --pedantic.
  void add_strictness(bool& is_strict, bool& is_pedantic);
  /// -I.
  void add_search(LoadOptions& load);
  /// -D.
  void add_attributes(std::vector<std::pair<std::string, std::string>>& attributes);
  /// --seed and -D.
  void add_variant(Variant& variant);
  /// --max-depth and its like.
  void add_limits(Limits& limits);
  void add_threads(unsigned& threads);
  /// -o and --format, for `outputs_for`.
  void add_outputs(Words& paths, std::string& format);
  /// All that every command that builds models takes.
  void add_generation(LoadOptions& load, GenerateOptions& generate);

  /// Returns the words that are no options, or nothing if it has printed the help. Throws `UsageError`.
  std::optional<Words> parse(const Words& words);

 private:
  void add_booleans(GenerateOptions& generate);
  void add_formatting(GenerateOptions& generate);

  std::unique_ptr<CLI::App> app_;
  Words operands_;
  bool takes_seed_ = false;
};

/// The text before and after the first of the separators. Without one, the second is empty.
std::pair<std::string, std::string> halves(const std::string& text, std::string_view separators);

/// The one operand, which is named `what` in the message if there are none or several.
const std::string& single_operand(const Words& operands, const char* what);

/// A decimal number from `low` to `high`, as the value of `option`.
std::uint64_t parse_whole(const std::string& text, const std::string& option, std::uint64_t low = 0,
                          std::uint64_t high = UINT64_MAX);

/// "-" for any name of standard output, such as /dev/stdout, and else the path as it is.
std::string plain_output_name(const std::string& path);

Format parse_format(const std::string& name);

/// Each path in the format of its extension, or else in `format`.
std::vector<Output> outputs_for(const Words& paths, const std::string& format);

}  // namespace sgen::app
