#include "sgen/reference.hpp"

#include <fmt/format.h>

#include "ops/table.hpp"

namespace sgen {
namespace {

struct Item {
  std::string_view name;
  std::string signature;
  std::string summary;
  std::string example;
};

struct Chapter {
  std::string title;
  std::vector<Item> items;
};

std::string summary_of(const Operation& operation) {
  std::string text(operation.entry.summary);
  for (const Signature::Parameter& parameter : operation.signature.parameters) {
    if (!parameter.short_name.empty())
      text += fmt::format(" `{}` is short for `{}`.", parameter.short_name, parameter.name);
  }
  return text;
}

std::vector<Chapter> chapters() {
  std::vector<Chapter> all;
  for (const OperationFamily& family : operation_families()) {
    Chapter& chapter = all.emplace_back(Chapter{std::string(family.title)});
    for (const Operation& operation : family.operations) {
      const bool is_root = operation.kind == Operation::Kind::root;
      chapter.items.push_back({operation.signature.name, operation.signature.text(), summary_of(operation),
                               fmt::format("{} {};", is_root ? "Lot =" : "Mass -->", operation.entry.example)});
    }
  }
  for (const BuiltinFamily& family : builtin_families()) {
    Chapter& chapter = all.emplace_back(Chapter{fmt::format("Functions: {}", family.title)});
    for (const Builtin& builtin : family.functions) {
      chapter.items.push_back({builtin.signature.name, builtin.signature.text(), std::string(builtin.entry.summary),
                               std::string(builtin.entry.example)});
    }
  }
  Chapter& values = all.emplace_back(Chapter{"Values"});
  for (const BuiltinValue& value : builtin_values()) {
    values.items.push_back(
        {value.name, std::string(value.name), std::string(value.entry.summary), std::string(value.entry.example)});
  }
  return all;
}

std::string wrapped(std::string_view text, std::string_view indent) {
  constexpr std::size_t width = 96;
  std::string lines;
  while (!text.empty()) {
    const std::size_t end = text.size() <= width ? text.size() : text.rfind(' ', width);
    lines += fmt::format("{}{}\n", indent, text.substr(0, end));
    text.remove_prefix(std::min(text.size(), end + 1));
  }
  return lines;
}

}  // namespace

std::optional<std::string> help_for(std::string_view name) {
  std::string text;
  for (const Chapter& chapter : chapters()) {
    for (const Item& item : chapter.items) {
      if (item.name != name && !item.name.starts_with(std::string(name) + ".")) continue;
      text += fmt::format("{}{}\n\n{}\n  Example: {}\n", text.empty() ? "" : "\n", item.signature,
                          wrapped(item.summary, "  "), item.example);
    }
  }
  return text.empty() ? std::nullopt : std::optional(text);
}

std::string help_index() {
  std::string text;
  for (const Chapter& chapter : chapters()) {
    std::vector<std::string_view> names;
    for (const Item& item : chapter.items) names.push_back(item.name);
    text += fmt::format("{}\n{}\n", chapter.title, wrapped(fmt::format("{}", fmt::join(names, " ")), "  "));
  }
  return text + "'sgen help NAME' explains one of these, and 'sgen --help' the command line.\n";
}

std::vector<std::string_view> help_names() {
  std::vector<std::string_view> names;
  for (const Chapter& chapter : chapters()) {
    for (const Item& item : chapter.items) names.push_back(item.name);
  }
  return names;
}

std::string reference_page() {
  std::string page =
      "# Reference\n\n"
      "Every operation, function and built-in value. [The language](language.md) says how they combine, and\n"
      "`sgen help NAME` prints one entry. Angles are degrees.\n\n"
      "This page is made from the tables in the source: `build/sgen help --markdown > docs/reference.md`.\n";
  for (const Chapter& chapter : chapters()) {
    page += fmt::format("\n## {}\n", chapter.title);
    for (const Item& item : chapter.items) {
      page += fmt::format("\n### {}\n\n`{}`\n\n{}\n```\n{}\n```\n", item.name, item.signature,
                          wrapped(item.summary, ""), item.example);
    }
  }
  return page;
}

}  // namespace sgen
