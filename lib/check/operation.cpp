#include "check/operation.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen {
namespace {

using Type = ParameterType;

struct TypeRule {
  std::string_view name;
  std::string_view wanted;
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
};

constexpr double tiny = std::numeric_limits<double>::min();
constexpr auto most = static_cast<double>(max_items);

// In the order of `ParameterType`.
constexpr std::array<TypeRule, 22> type_rules{{
    {"number", "a number"},
    {"length", "a number that is not negative", 0},
    {"positive", "a number above zero", tiny},
    {"fraction", "a number from 0 to 1", 0, 1},
    {"sweep", "an angle above 0 and up to 360", tiny, 360},
    {"whole", "a whole number"},
    {"count", "a count that is not negative, up to the limit of 10,000,000", 0, most},
    {"several", "a count from 1 to the limit of 10,000,000", 1, most},
    {"sides", "a count from 3 to the limit of 10,000,000", 3, most},
    {"flag", "0, 1, true or false"},
    {"size", "a length that is not negative, or a share such as ~1", 0},
    {"color", "a number from 0 to 1, or a string such as \"#c8b8a0\"", 0, 1},
    {"boolean", "true or false, such as x > 0"},
    {"text", "a string in double quotes"},
    {"mesh", "a file name in double quotes"},
    {"image", "a file name in double quotes"},
    {"textured", "a string in double quotes"},
    {"map", "a file name in double quotes"},
    {"tag", "a string in double quotes"},
    {"tagged", "a string in double quotes"},
    {"attribute", "the name of an attribute"},
    {"any", ""},
}};

const TypeRule& rule_of(Type type) { return type_rules[static_cast<std::size_t>(type)]; }

bool is_numeric(Type type) { return type <= Type::color; }

bool suits(Type type, const Value& value) {
  const auto is_in_range = [&] { return value.number() >= rule_of(type).low && value.number() <= rule_of(type).high; };
  switch (value.kind()) {
    case Value::Kind::number: return is_numeric(type) ? is_in_range() : type == Type::any;
    case Value::Kind::share: return type == Type::size ? is_in_range() : type == Type::any;
    case Value::Kind::boolean: return type == Type::flag || type == Type::boolean || type == Type::any;
    case Value::Kind::text: return type == Type::color || type >= Type::text;
    default: return type == Type::any;
  }
}

// Spreads lists and puts named arguments in their places. Returns the slots that were given.
std::vector<std::uint32_t> arrange(const Operation& operation, Values& values, std::span<const std::string> names) {
  Values spread;
  std::vector<std::string> spread_names;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::string name = names.empty() ? "" : names[i];
    if (name.empty() && values[i].is_list() && operation.spreads(i)) {
      limit_items(static_cast<double>(spread.size() + values[i].items().size()));
      spread.insert(spread.end(), values[i].items().begin(), values[i].items().end());
    } else {
      spread.push_back(std::move(values[i]));
    }
    spread_names.resize(spread.size(), name);
  }
  std::vector<std::uint32_t> slots = operation.signature.match(spread_names);
  values.assign(std::max(spread.size(), operation.types.size()), Value());
  for (std::size_t i = 0; i < spread.size(); ++i) values[slots[i]] = std::move(spread[i]);
  return slots;
}

}  // namespace

Operation::Operation(Kind operation_kind, std::string_view declaration, Entry documentation, void (*function)(Visit&),
                     Options further)
    : kind(operation_kind),
      signature(parse_signature(declaration)),
      entry(documentation),
      apply(function),
      options(further) {
  for (Signature::Parameter& parameter : signature.parameters) {
    if (parameter.name.ends_with('?')) {
      together.push_back(static_cast<std::uint32_t>(types.size()));
      parameter.name.pop_back();
      parameter.is_optional = true;
    }
    const std::size_t colon = parameter.name.find(": ");
    const std::string type_name = colon == std::string::npos ? "number" : parameter.name.substr(colon + 2);
    const auto rule =
        std::find_if(type_rules.begin(), type_rules.end(), [&](const TypeRule& one) { return one.name == type_name; });
    if (rule == type_rules.end()) throw std::logic_error("unknown parameter type in " + std::string(declaration));
    types.push_back(static_cast<Type>(rule - type_rules.begin()));
    parameter.name = parameter.name.substr(0, colon);
    if (const std::size_t bar = parameter.name.find('|'); bar != std::string::npos) {
      parameter.short_name = parameter.name.substr(bar + 1);
      parameter.name.resize(bar);
    }
    const std::optional<double> fallback = parse_number(parameter.fallback);
    fallbacks.push_back(fallback ? Value(*fallback) : Value());
  }
}

std::string Operation::bind(Values& values, std::span<const std::string> names) const {
  const std::size_t given = values.size();
  const bool has_list = std::any_of(values.begin(), values.end(), [](const Value& value) { return value.is_list(); });
  if (!names.empty() || has_list || (!together.empty() && given > together.front() && given <= together.back())) {
    require_all_or_none(arrange(*this, values, names));
  } else if (given != types.size()) {
    complete_arguments(signature, values);
  }
  for (std::size_t slot = 0; slot < values.size(); ++slot) {
    if (values[slot].is_none()) {
      values[slot] = fallbacks[slot];
    } else {
      accept(slot, values[slot]);
    }
  }
  return options.check != nullptr ? options.check(Arguments(span_of(values))) : std::string();
}

void Operation::accept(std::size_t slot, Value& value) const {
  const Type wanted = type(slot);
  if (value.is_number() && is_whole(wanted)) value = std::floor(value.number());
  if (suits(wanted, value)) return;
  const std::string& name = signature.parameters[std::min(slot, types.size() - 1)].name;
  wrong_kind(value, fmt::format("{} of {}", name, signature.name), rule_of(wanted).wanted);
}

void Operation::require_all_or_none(std::span<const std::uint32_t> slots) const {
  const auto is_given = [&](std::uint32_t slot) { return std::find(slots.begin(), slots.end(), slot) != slots.end(); };
  const auto missing = std::find_if_not(together.begin(), together.end(), is_given);
  if (missing == together.end() || std::none_of(together.begin(), together.end(), is_given)) return;
  std::vector<std::string> names;
  for (const std::uint32_t slot : together) names.push_back(signature.parameters[slot].name);
  throw Fault(fmt::format("{} takes the arguments {} all together or not at all; give {}", signature.text(),
                          fmt::join(names, ", "), quoted_name(signature.parameters[*missing].name)));
}

bool Operation::spreads(std::size_t position) const {
  if (types.empty() || !is_numeric(type(position))) return false;
  return position == 0 || (signature.is_variadic && position + 1 >= types.size());
}

bool is_whole(ParameterType type) { return type >= Type::whole && type <= Type::flag; }

void limit_shapes(double count) {
  if (count <= most) return;
  throw Fault(fmt::format("this would yield {:.15g} shapes, and the limit for one operation is {}; use a smaller count",
                          count, with_commas(max_items)));
}

std::string faces_refusal(const Limits& limits) {
  return fmt::format("the model has more than the limit of {} faces; use less detail, or raise --max-faces",
                     with_commas(limits.max_faces));
}

}  // namespace sgen
