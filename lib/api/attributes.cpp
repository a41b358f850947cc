#include "api/public_values.hpp"
#include "api/statistics.hpp"
#include "base/cancellation_scope.hpp"
#include "sgen/grammar.hpp"

namespace sgen {
namespace {

AttributeValue attribute_value(const Value& value) {
  using Kind = AttributeValue::Kind;
  if (value.is_none()) return {};
  if (value.is_number()) return {.kind = Kind::number, .number = value.number()};
  if (value.is_boolean()) return {.kind = Kind::boolean, .truth = value.truth()};
  if (!value.is_list()) return {.kind = value.is_text() ? Kind::text : Kind::other, .text = to_text(value)};
  AttributeValue list{.kind = Kind::list};
  list.items.reserve(value.items().size());
  for (const Value& item : value.items()) {
    stop_if_cancelled(list.items.size());
    list.items.push_back(attribute_value(item));
  }
  return list;
}

Json attribute_json(const AttributeValue& value) {
  switch (value.kind) {
    case AttributeValue::Kind::none: return nullptr;
    case AttributeValue::Kind::number: return json_of(value.number);
    case AttributeValue::Kind::boolean: return value.truth;
    case AttributeValue::Kind::list: break;
    default: return value.text;
  }
  Json items = Json::array();
  for (const AttributeValue& item : value.items) items.push_back(attribute_json(item));
  return items;
}

}  // namespace

std::string to_json(const AttributeValue& value) { return line_of(attribute_json(value)); }

std::string unknown_attribute(const std::string& name, const std::vector<AttributeInfo>& attributes) {
  std::vector<std::string_view> names;
  for (const AttributeInfo& attribute : attributes) names.push_back(attribute.name);
  std::sort(names.begin(), names.end());
  return attribute_refusal(name, names);
}

std::vector<AttributeInfo> Grammar::attributes(const Variant& variant, const AttributeOptions& options) const {
  constexpr std::size_t most_shown = 200;
  const CancellationScope scope(options.cancellation);
  const std::shared_ptr<Model> model = loaded_->model(variant, options.limits, options.is_lenient);
  const std::vector<Attribute>& declared = loaded_->program.attributes.attributes();
  const auto& [values, domains, is_overridden] = model->attributes();

  std::vector<AttributeInfo> all;
  for (std::size_t i = 0; i < declared.size(); ++i) {
    AttributeInfo& info = all.emplace_back(AttributeInfo{declared[i].name.text, attribute_value(values[i])});
    info.summary = values[i].weight() <= most_shown ? to_literal(values[i]) : describe(values[i]);
    info.domain.interval = domains[i].interval;
    if (domains[i].allowed.is_list()) info.domain.values = attribute_value(domains[i].allowed).items;
    if (domains[i].is_given()) info.domain.text = domains[i].text();
    for (const std::size_t other : declared[i].dependencies) info.dependencies.push_back(declared[other].name.text);
    info.is_overridden = is_overridden[i];
    info.range = to_public(declared[i].name.place);
  }
  return all;
}

}  // namespace sgen
