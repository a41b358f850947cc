#include <array>

#include "base/text.hpp"
#include "expr/builtins.hpp"
#include "io/read_geojson.hpp"

namespace sgen {
namespace {

// A number as people write it on a map: "11.3", "11,3", "12 m", "40 ft" or 7'4".
std::optional<double> measure_in(std::string text) {
  static constexpr std::array<std::pair<std::string_view, double>, 12> units{{{"", 1},
                                                                              {"m", 1},
                                                                              {"meter", 1},
                                                                              {"meters", 1},
                                                                              {"metre", 1},
                                                                              {"metres", 1},
                                                                              {"ft", 0.3048},
                                                                              {"feet", 0.3048},
                                                                              {"'", 0.3048},
                                                                              {"\"", 0.0254},
                                                                              {"cm", 0.01},
                                                                              {"km", 1000}}};
  text = lower_case(std::string(trim(text)));
  if (const std::optional<double> plain = parse_number(text)) return plain;
  const std::size_t end = std::min(text.find_first_not_of("+-.,0123456789"), text.size());
  // Three digits after a comma may as well be thousands.
  if (const std::size_t comma = text.find(','); comma < end && end - comma <= 3) text[comma] = '.';
  const std::optional<double> number = parse_number(std::string_view(text).substr(0, end));
  if (!number || std::abs(*number) > max_coordinate) return std::nullopt;
  const std::string_view unit = trim(std::string_view(text).substr(end));
  if (unit.size() > 2 && unit.front() == '\'' && unit.back() == '"') {
    const std::optional<double> inches = parse_number(trim(unit.substr(1, unit.size() - 2)));
    return inches ? std::optional(*number * 0.3048 + *inches * 0.0254) : std::nullopt;
  }
  for (const auto& [name, metres] : units) {
    if (unit == name) return *number * metres;
  }
  return std::nullopt;
}

Value value_of(const Feature::Property& property) {
  if (const auto* const text = std::get_if<std::string>(&property)) return Value::of_text(*text);
  if (const auto* const truth = std::get_if<bool>(&property)) return Value::of_boolean(*truth);
  return std::get<double>(property);
}

Value data(const BuiltinCall& call) {
  const Value &key = call.arguments[0], &fallback = call.arguments[1];
  if (!key.is_text()) wrong_kind(key, call.name_of(0), "a string in double quotes");
  const Feature* const feature = call.context.shape != nullptr ? call.context.shape->feature : nullptr;
  if (feature == nullptr) return fallback;
  const auto found = feature->properties.find(key.text());
  if (found == feature->properties.end()) return fallback;

  Value value = value_of(found->second);
  call.budget().spend(value.weight());
  if (value.kind() == fallback.kind()) return value;
  if (fallback.is_text()) return Value::of_text(to_text(value));
  if (fallback.is_number()) {
    const std::optional<double> number = value.is_text() ? measure_in(value.text()) : std::nullopt;
    return number ? *number : fallback;
  }
  if (!fallback.is_boolean()) return value;
  const std::string word = lower_case(to_text(value));
  const bool is_yes = word == "yes" || word == "true" || word == "1";
  return is_yes || word == "no" || word == "false" || word == "0" ? Value::of_boolean(is_yes) : fallback;
}

}  // namespace

std::vector<Builtin> map_functions() {
  return {
      {parse_signature("data(key, default)"),
       {R"(A property of the feature that this shape stems from, as the same kind of value as the default: "12 m" is 12, and "yes" is true. One that is missing, null or unreadable gives the default.)",
        R"(data("height", 6) == 6)"},
       data,
       Builtin::Result::any,
       Builtin::Nature::of_model}};
}

}  // namespace sgen
