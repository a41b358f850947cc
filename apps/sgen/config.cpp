// Turns the keys of a TOML file into command-line words, so that both are parsed and checked by the same code.

#include "config.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>
#include <algorithm>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "console.hpp"

namespace sgen::app {
namespace {

class Config {
 public:
  Config(const std::string& path, const Words& typed, const Words& known, bool skips_others)
      : source_(Source::decoded(path, read(path), "#")), typed_(typed), known_(known), skips_others_(skips_others) {}

  Words words() {
    if (const auto& hint = source_.encoding_hint()) show(*hint);
    try {
      add_table(toml::parse(source_.text()));
    } catch (const toml::parse_error& error) {
      fail(error.source(), fmt::format("this is not valid TOML: {}", error.description()));
    }
    return words_;
  }

 private:
  static std::string read(const std::string& path) {
    try {
      return read_file(path, max_rule_file_bytes);
    } catch (const Fault& fault) {
      throw Error(fault.what());
    }
  }

  [[noreturn]] void fail(const toml::source_region& where, const std::string& message) const {
    std::size_t offset = 0;
    for (std::size_t line = 1; line < where.begin.line; ++line) offset = source_.text().find('\n', offset) + 1;
    Place{&source_, offset + where.begin.column - 1}.fail(message);
  }

  // A table keeps its keys sorted, but the order of axes is the order of the variants.
  static auto in_file_order(const toml::table& table) {
    std::vector<std::pair<const toml::key*, const toml::node*>> entries;
    for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
    std::sort(entries.begin(), entries.end(),
              [](const auto& a, const auto& b) { return a.first->source().begin < b.first->source().begin; });
    return entries;
  }

  std::string text_of(const toml::node& node, bool is_in_list = false) const {
    if (const auto* text = node.as_string()) return is_in_list ? in_double_quotes(text->get()) : text->get();
    if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
    if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
    if (const auto* truth = node.as_boolean()) return truth->get() ? "true" : "false";
    if (!node.is_array()) fail(node.source(), "expected a string, a number, true, false or a list");
    return "[" + joined(node, true) + "]";
  }

  std::string joined(const toml::node& node, bool quotes_strings = false) const {
    if (!node.is_array()) return text_of(node);
    Words items;
    for (const toml::node& item : *node.as_array()) items.push_back(text_of(item, quotes_strings));
    return fmt::format("{}", fmt::join(items, ","));
  }

  void add_table(const toml::table& table) {
    for (const auto& [key, node] : in_file_order(table)) {
      std::string name(key->str());
      std::replace(name.begin(), name.end(), '_', '-');
      const std::string option = (name.size() == 1 ? "-" : "--") + name;
      if (name == "sweep" && node->is_table()) {
        add_table(*node->as_table());
      } else if (name == "config" || std::find(known_.begin(), known_.end(), option) == known_.end()) {
        if (skips_others_) continue;
        fail(key->source(), fmt::format("unknown option {}{}", quoted_name(name),
                                        did_you_mean(option, {known_.begin(), known_.end()})));
      } else {
        add_option(option, *node);
      }
    }
  }

  static std::string_view attribute_of(std::string_view setting) { return trim(setting.substr(0, setting.find('='))); }

  // Whether a typed -D gives this attribute a value.
  bool is_set_by_hand(std::string_view attribute) const {
    for (std::size_t i = 0; i < typed_.size(); ++i) {
      std::string_view setting;
      for (const std::string_view start : {"-D", "--define="}) {
        if (typed_[i].starts_with(start)) setting = std::string_view(typed_[i]).substr(start.size());
      }
      if (i > 0 && (typed_[i - 1] == "-D" || typed_[i - 1] == "--define")) setting = typed_[i];
      if (attribute_of(setting) == attribute) return true;
    }
    return false;
  }

  void add_option(const std::string& option, const toml::node& node) {
    const auto add = [&](const std::string& value) {
      if (option != "--vary" || !is_set_by_hand(attribute_of(value))) words_.insert(words_.end(), {option, value});
    };
    const bool is_list_option = option == "--format" || option == "--seeds";
    if (is_list_option &&
        std::any_of(typed_.begin(), typed_.end(), [&](const std::string& word) { return word.starts_with(option); }))
      return;
    if (const auto* truth = node.as_boolean()) {
      if (truth->get()) words_.push_back(option);
    } else if (const auto* table = node.as_table()) {
      for (const auto& [name, value] : in_file_order(*table)) {
        add(fmt::format("{}={}", name->str(), option == "--vary" ? joined(*value, true) : text_of(*value)));
      }
    } else if (node.is_array() && !is_list_option) {
      for (const toml::node& item : *node.as_array()) add(text_of(item));
    } else {
      add(joined(node));
    }
  }

  Source source_;
  const Words& typed_;
  const Words& known_;
  bool skips_others_;
  Words words_;
};

Words expanded(const Words& words, const Words& known_options, bool skips_others) {
  constexpr std::string_view option = "--config";
  Words all;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const bool has_value = words[i].starts_with(std::string(option) + "=");
    if (!has_value && (words[i] != option || i + 1 == words.size())) continue;
    const Words more =
        Config(has_value ? words[i].substr(option.size() + 1) : words[i + 1], words, known_options, skips_others)
            .words();
    all.insert(all.end(), more.begin(), more.end());
  }
  all.insert(all.end(), words.begin(), words.end());
  return all;
}

}  // namespace

Words with_config(const Words& words, const Words& known_options) { return expanded(words, known_options, false); }

Words with_some_of_config(const Words& words, const Words& wanted) { return expanded(words, wanted, true); }

}  // namespace sgen::app
