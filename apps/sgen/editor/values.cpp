#include "editor/values.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen::editor {
namespace {

// A longer list gets no control, and is shown by its summary.
constexpr std::size_t max_value_items = 1000;

// Whether the page can edit it. It counts down `room` for each item.
bool is_plain(const AttributeValue& value, std::size_t& room) {
  if (value.kind == AttributeValue::Kind::none || value.kind == AttributeValue::Kind::other || room == 0) return false;
  --room;
  return std::all_of(value.items.begin(), value.items.end(), [&](const auto& item) { return is_plain(item, room); });
}

Json plain_value(const AttributeValue& value) {
  std::size_t room = max_value_items;
  return is_plain(value, room) ? Json::parse(to_json(value)) : Json();
}

}  // namespace

Json to_page(const Affine& frame) {
  Json numbers = Json::array();
  for (const Vector3& column : {frame.axes[0], frame.axes[1], frame.axes[2], frame.origin}) {
    for (const double number : column) numbers.push_back(number);
  }
  return numbers;
}

Json to_page(const TextRange& range, const Session& session) {
  // What is no absolute path, such as "<command line>", is no file.
  return {{"file", range.file.starts_with('/') ? session.name_of(range.file).string() : range.file},
          {"line", range.line},
          {"column", range.column},
          {"endLine", range.end_line},
          {"endColumn", range.end_column}};
}

Json to_page(const Diagnostic& diagnostic, const Session& session) {
  const TextRange range{diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.end_line,
                        diagnostic.end_column};
  return {{"severity", name_of(diagnostic.severity)},
          {"message", diagnostic.message},
          {"notes", diagnostic.notes},
          {"range", to_page(range, session)}};
}

Json to_page(const AttributeInfo& attribute, const Session& session) {
  const AttributeDomain& domain = attribute.domain;
  return {
      {"name", attribute.name},
      {"value", plain_value(attribute.value)},
      {"summary", attribute.summary},
      {"interval", domain.interval ? Json(*domain.interval) : Json()},
      {"choices", domain.values ? plain_value({.kind = AttributeValue::Kind::list, .items = *domain.values}) : Json()},
      {"dependencies", attribute.dependencies},
      {"range", to_page(attribute.range, session)}};
}

Json to_page(const std::vector<Decision>& decisions) {
  Json list = Json::array();
  for (const Decision& one : decisions)
    list.push_back({{"rewrite", one.rewrite}, {"match", one.match}, {"attempt", one.attempt}, {"values", one.values}});
  return list;
}

Json to_page(const std::vector<Draw>& draws) {
  Json list = Json::array();
  for (const Draw& draw : draws)
    list.push_back({{"low", draw.low}, {"high", draw.high}, {"isWhole", draw.is_whole}, {"value", draw.value}});
  return list;
}

Json settings_of(const Variant& variant) {
  Json settings = Json::array();
  for (const auto& [name, text] : variant.attributes) settings.push_back(Json::array({name, text}));
  return settings;
}

std::string key_text(std::uint64_t key) { return fmt::format("{:016x}", key); }

Decision decision_from(const Json& decision) {
  return {decision.at("rewrite"), decision.at("match"), decision.at("attempt"), decision.at("values")};
}

TextRange range_from(const Json& range) {
  return {range.at("file"), range.at("line"), range.at("column"), range.at("endLine"), range.at("endColumn")};
}

std::uint64_t whole_from(const std::string& digits, int base) {
  if (const std::optional<std::uint64_t> number = parse_digits(digits, base)) return *number;
  throw Error(fmt::format("{} is no whole number from 0 to {}", quoted_name(digits), UINT64_MAX));
}

}  // namespace sgen::editor
