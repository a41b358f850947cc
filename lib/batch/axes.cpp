#include "batch/axes.hpp"

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/json.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace sgen::batch {
namespace {

// Commas within brackets and quotes belong to their value.
std::vector<std::string_view> split_list(std::string_view text) {
  std::vector<std::string_view> items;
  int depth = 0;
  bool is_quoted = false;
  std::size_t start = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (is_quoted && text[i] == '\\') {
      ++i;
      continue;
    }
    if (text[i] == '"') is_quoted = !is_quoted;
    if (is_quoted) continue;
    depth += static_cast<int>(text[i] == '[' || text[i] == '(') - static_cast<int>(text[i] == ']' || text[i] == ')');
    if (text[i] != ',' || depth > 0) continue;
    items.push_back(trim(text.substr(start, i - start)));
    start = i + 1;
  }
  items.push_back(trim(text.substr(start)));
  return items;
}

bool is_whole(double number) { return number == std::floor(number); }

using Kind = AttributeValue::Kind;

}  // namespace

Axis::Axis(const std::string& text, const std::vector<AttributeInfo>& attributes, std::uint64_t interval_values) {
  const std::size_t equals = text.find('=');
  name = trim(text.substr(0, equals));
  const Source typed("<command line>", "--vary " + as_utf8(text));
  const auto attribute =
      std::find_if(attributes.begin(), attributes.end(), [&](const auto& one) { return one.name == name; });
  if (attribute == attributes.end()) Place{&typed, 7}.fail(unknown_attribute(name, attributes));
  if (equals == std::string::npos) {
    add_domain(*attribute, interval_values);
    return;
  }
  const std::string_view values = std::string_view(text).substr(equals + 1);
  if (trim(values).empty()) throw BadRequest(fmt::format("--vary {} has no values; list them after the '='", name));
  const std::vector<std::string_view> items = split_list(values);
  const bool is_string = attribute->value.kind == Kind::text;
  for (const std::string_view item : items) {
    // Quotes keep a string as it is. Around the value of any other attribute they mean nothing.
    const std::optional<std::string> inner = without_double_quotes(item);
    if (inner && is_string) {
      runs_.push_back({inner->find('\n') == std::string::npos ? std::string(item) : *inner});
    } else {
      add(inner ? trim(*inner) : item);
    }
  }
  if (items.size() > 1) interval.reset();
}

Axis::Axis(std::string attribute, const std::vector<std::string>& values) : name(std::move(attribute)) {
  for (const std::string& value : values) runs_.push_back({value});
}

void Axis::add(std::string_view item) {
  const std::size_t dots = item.find("..");
  const std::optional<double> first =
      dots == std::string_view::npos ? std::nullopt : parse_number(trim(item.substr(0, dots)));
  if (!first) {
    runs_.push_back({std::string(item)});
    return;
  }
  const std::string_view rest = item.substr(dots + 2);
  const std::size_t colon = rest.find(':');
  const std::optional<double> last = parse_number(trim(rest.substr(0, colon)));
  const std::optional<double> step = colon == std::string_view::npos ? 1 : parse_number(trim(rest.substr(colon + 1)));
  const double steps = last && step && *step != 0 ? (*last - *first) / *step + 1e-9 : -1;
  if (!(steps >= 0 && steps < 1e15)) {
    throw BadRequest(fmt::format("--vary {}: {} is no range; write it like 3..8 or 0..1:0.25, from low to high", name,
                                 quoted_name(item)));
  }
  runs_.push_back({"", *first, *step, static_cast<std::uint64_t>(steps) + 1});
  if (colon == std::string_view::npos) interval = {*first, *last};
}

void Axis::add_domain(const AttributeInfo& attribute, std::uint64_t interval_values) {
  const AttributeDomain& domain = attribute.domain;
  const AttributeValue& usual = attribute.value;
  if (domain.values) {
    for (const AttributeValue& value : *domain.values) runs_.push_back({typed_of(Json::parse(to_json(value)))});
  } else if (domain.interval) {
    const auto [low, high] = *(interval = domain.interval);
    const bool counts = low == high || (is_whole(low) && is_whole(high) && is_whole(usual.number) && high - low < 1e15);
    const std::uint64_t count =
        counts ? static_cast<std::uint64_t>(high - low) + 1 : std::max<std::uint64_t>(interval_values, 2);
    runs_.push_back({"", low, counts ? 1 : (high - low) / static_cast<double>(count - 1), count - 1});
    // The last value is the end itself, since rounding could leave the domain.
    runs_.push_back({typed_of(json_of(high))});
  } else if (usual.kind == Kind::boolean) {
    runs_ = {{"false"}, {"true"}};
  } else {
    throw BadRequest(
        fmt::format("the attribute {0} has no domain to vary over; give values, as in --vary {0}=1..5", name));
  }
}

std::uint64_t Axis::size() const {
  std::uint64_t count = 0;
  for (const Run& run : runs_) count += run.count;
  return count;
}

std::string Axis::at(std::uint64_t index) const {
  auto run = runs_.begin();
  for (; index >= run->count; ++run) index -= run->count;
  if (run->step == 0) return run->text;
  // Fifteen digits make 0.1 + 2 * 0.1 the 0.3 that was meant, and the same goes for zero.
  const double value = run->first + static_cast<double>(index) * run->step;
  return index == 0 ? typed_of(json_of(value))
                    : fmt::format("{:.15g}", std::abs(value) < 1e-12 * std::abs(run->step) ? 0 : value);
}

Seeds::Seeds(const std::string& text) {
  const auto refuse = [&] {
    return BadRequest(
        fmt::format("--seeds takes whole numbers and rising ranges, such as 1..500,777, not {}", quoted_name(text)));
  };
  const auto parse = [&](std::string_view digits) {
    if (const std::optional<std::uint64_t> number = parse_digits(digits)) return *number;
    throw refuse();
  };
  for (const std::string_view item : split_list(text)) {
    const std::size_t dots = item.find("..");
    const std::uint64_t first = parse(trim(item.substr(0, dots)));
    const std::uint64_t last = dots == std::string_view::npos ? first : parse(trim(item.substr(dots + 2)));
    if (last < first) throw refuse();
    runs_.emplace_back(first, std::min(last - first, UINT64_MAX - size_ - 1) + 1);
    size_ += runs_.back().second;
    highest_ = std::max(highest_, last);
  }
}

std::uint64_t Seeds::at(std::uint64_t index) const {
  for (const auto& [first, count] : runs_) {
    if (index < count) return first + index;
    index -= count;
  }
  return highest_ + 1 + index;
}

Json json_of_typed(const std::string& text, bool is_string) {
  if (!is_string) {
    if (const std::optional<double> number = parse_number(text)) return json_of(*number);
    const bool is_shallow = std::count(text.begin(), text.end(), '[') <= static_cast<std::ptrdiff_t>(max_nesting);
    if (Json parsed = Json::parse(is_shallow ? text : "", nullptr, false); parsed.is_boolean() || parsed.is_array())
      return parsed;
  }
  return as_utf8(without_double_quotes(text).value_or(text));
}

std::string typed_of(const Json& value) {
  if (value.is_string()) return value;
  return value.is_number() ? json_of(value.get<double>()).dump() : value.dump();
}

}  // namespace sgen::batch
