#include <fmt/format.h>

#include "base/json.hpp"
#include "console.hpp"
#include "dot.hpp"
#include "options.hpp"
#include "sgen/sgen.hpp"

namespace sgen::app {
namespace {

using Row = AttributeInfo;

Json json_of(const AttributeValue& value) { return Json::parse(to_json(value)); }

std::string as_text(const std::vector<Row>& rows) {
  std::string text;
  for (const Row& row : rows) {
    text += fmt::format("{} = {}", row.name, printable(row.summary));
    if (!row.domain.text.empty()) text += " in " + printable(row.domain.text);
    if (row.is_overridden) text += "  (set by -D)";
    if (!row.dependencies.empty()) text += fmt::format("  (depends on {})", fmt::join(row.dependencies, ", "));
    text += '\n';
  }
  return text;
}

std::string as_json(const std::vector<Row>& rows, std::uint64_t seed) {
  Json list = Json::array();
  for (const Row& row : rows) {
    Json domain;
    if (const auto& ends = row.domain.interval)
      domain = {{"min", sgen::json_of(ends->first)}, {"max", sgen::json_of(ends->second)}};
    if (const auto& values = row.domain.values)
      domain = {{"values", json_of(AttributeValue{.kind = AttributeValue::Kind::list, .items = *values})}};
    list.push_back({{"name", row.name},
                    {"value", json_of(row.value)},
                    {"domain", domain},
                    {"dependencies", row.dependencies},
                    {"overridden", row.is_overridden}});
  }
  return text_of({{"format", 1}, {"seed", seed}, {"attrs", list}});
}

std::string as_dot(const std::vector<Row>& rows) {
  std::string text = "digraph attributes {\n  rankdir=LR;\n  node [shape=box];\n";
  for (const Row& row : rows) {
    text +=
        fmt::format("  {} [label={}];\n", dot_string(row.name), dot_string(row.name + " = " + printable(row.summary)));
    for (const std::string& other : row.dependencies) {
      text += fmt::format("  {} -> {};\n", dot_string(other), dot_string(row.name));
    }
  }
  return text + "}\n";
}

}  // namespace

int attrs_command(const Words& words) {
  LoadOptions load;
  Variant variant;
  Limits limits;
  bool wants_json = false;
  bool wants_dot = false;
  Options options("sgen attrs FILE [OPTIONS]", "Lists the attributes with their values, domains and dependencies.",
                  "Example:\n  sgen attrs house.rule -D floors=7 --dot | dot -Tpng -o attributes.png");
  options.add_forms(wants_json, wants_dot);
  options.add_variant(variant);
  options.add_search(load);
  options.add_limits(limits);
  options.add_verbosity();
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;

  const Grammar grammar(single_operand(*operands, "rule file"), load);
  const std::vector<Row> rows = grammar.attributes(variant, {limits});
  write_data(wants_json ? as_json(rows, variant.seed) : wants_dot ? as_dot(rows) : as_text(rows));
  return done;
}

}  // namespace sgen::app
