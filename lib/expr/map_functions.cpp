// The functions that read the data of a shape: what `set` gave it, and the properties of its feature on a map.

#include "base/text.hpp"
#include "expr/builtins.hpp"
#include "expr/measures.hpp"
#include "map/properties.hpp"

namespace sgen {
namespace {

Value value_of(const Feature::Property& property) {
  if (const auto* const text = std::get_if<std::string>(&property)) return Value::of_text(*text);
  if (const auto* const truth = std::get_if<bool>(&property)) return Value::of_boolean(*truth);
  return std::get<double>(property);
}

// It gives `none` for what cannot be read as that kind.
Value as_kind_of(const Value& fallback, Value value) {
  if (value.kind() == fallback.kind()) return value;
  if (fallback.is_text()) return Value::of_text(to_text(value));
  if (fallback.is_number()) {
    const std::optional<double> number = value.is_text() ? measure_in(value.text()) : std::nullopt;
    return number ? Value(*number) : Value();
  }
  if (!fallback.is_boolean()) return value;
  const std::string word = lower_case(to_text(value));
  const bool is_yes = word == "yes" || word == "true" || word == "1";
  return is_yes || word == "no" || word == "false" || word == "0" ? Value::of_boolean(is_yes) : Value();
}

Value data_at(const Value& key, const BuiltinCall& call) {
  if (!key.is_text()) wrong_kind(key, call.name_of(0), "a string in double quotes, or a list of them");
  const ShapeContext* const shape = call.context.shape;
  if (shape == nullptr) return {};
  if (shape->inherited) {
    call.budget().spend(shape->inherited->values.size());
    for (const auto& [name, value] : shape->inherited->values) {
      if (name == key) return value;
    }
  }
  if (shape->feature == nullptr) return {};
  const auto found = shape->feature->properties.find(key.text());
  if (found == shape->feature->properties.end()) return {};
  Value value = value_of(found->second);
  call.budget().spend(value.weight());
  return as_kind_of(call.arguments[1], std::move(value));
}

Value data(const BuiltinCall& call) {
  const Value& keys = call.arguments[0];
  call.budget().spend(keys.is_list() ? keys.weight() : 0);
  for (const Value& key : keys.is_list() ? std::span(keys.items()) : std::span(&keys, 1)) {
    if (Value value = data_at(key, call); !value.is_none()) return value;
  }
  return call.arguments[1];
}

Value data_keys(const BuiltinCall& call) {
  std::vector<Value> keys;
  if (call.context.shape == nullptr || call.context.shape->feature == nullptr) return Value::of_list({});
  for (const auto& [name, value] : call.context.shape->feature->properties) {
    call.budget().spend(Budget::item_steps + name.size());
    if (!is_packed_name(name)) keys.push_back(Value::of_text(name));
  }
  return Value::of_list(std::move(keys));
}

}  // namespace

std::vector<Builtin> map_functions() {
  return {
      {parse_signature("data(key, default)"),
       {R"(The value that `set` gave this key, or else a property of the feature that this shape stems from. A property is read as the same kind of value as the default: "12 m" is 12, and "yes" is true. One that is missing, null or unreadable gives the default. Of a list of keys, the first that gives a value counts.)",
        R"(data(["height", "building:height"], 6) == 6)"},
       data,
       Builtin::Result::any,
       Builtin::Nature::of_model},
      {parse_signature("data_keys()"),
       {"The names of all properties of this shape's feature, sorted by bytes.", "data_keys() == []"},
       data_keys,
       Builtin::Result::any,
       Builtin::Nature::of_model}};
}

}  // namespace sgen
