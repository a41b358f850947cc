#include "map/properties.hpp"

#include "base/decoding.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

// A name is repeated for each member below it, so without these a small file could fill the memory.
constexpr std::size_t longest_path = 200;
constexpr std::size_t most_list_items = 100;

void add_value(const std::string& name, JsonValue value, bool is_nested, Feature& feature) {
  const bool is_object = value.text().starts_with('{');
  if (std::optional<Feature::Property> property = property_in(value)) {
    // A name that has a dot of its own wins over a path.
    if (!is_nested || !feature.properties.contains(name)) feature.properties[name] = std::move(*property);
  } else if (name.size() < longest_path && (is_object || value.text().starts_with('['))) {
    const std::vector<JsonValue> items = value.items();
    for (std::size_t i = 0; is_object && i < items.size(); i += 2)
      add_value(name + '.' + items[i].string(), items[i + 1], true, feature);
    for (std::size_t i = 0; !is_object && i < std::min(items.size(), most_list_items); ++i)
      add_value(name + '.' + std::to_string(i), items[i], true, feature);
  }
}

// Text that only starts like an object stays plain text.
void add_object_in_text(const std::string& name, const std::string& text, Feature& feature) {
  try {
    const Source source({}, text);
    add_value(name, JsonDocument(source, max_nesting, "").root(), true, feature);
  } catch (const Error&) {
    return;
  }
}

// Takes the next quoted string off the front of `text`.
std::optional<std::string> next_quoted(std::string_view& text) {
  std::string content;
  for (std::size_t at = std::min(text.find('"'), text.size()) + 1; at < text.size(); ++at) {
    if (text[at] == '"') {
      text.remove_prefix(at + 1);
      return content;
    }
    at += text[at] == '\\' && at + 1 < text.size() ? 1 : 0;
    content += text[at];
  }
  return std::nullopt;
}

// PostgreSQL's hstore, as in "height"=>"60","name"=>"The \"Tower\"".
void add_hstore(std::string_view text, Feature& feature) {
  while (const std::optional<std::string> key = next_quoted(text)) {
    if (!trim(text).starts_with("=>")) return;
    if (!trim(trim(text).substr(2)).starts_with('"')) continue;  // Its value is NULL.
    if (std::optional<std::string> value = next_quoted(text)) feature.properties.try_emplace(*key, std::move(*value));
  }
}

void make_utf8(Feature& feature) {
  std::vector<std::string> doubtful;
  for (auto& [name, value] : feature.properties) {
    if (auto* const text = std::get_if<std::string>(&value); text != nullptr && !is_ascii(*text))
      *text = as_utf8(std::move(*text));
    if (!is_ascii(name)) doubtful.push_back(name);
  }
  for (const std::string& name : doubtful) {
    auto entry = feature.properties.extract(name);
    entry.key() = as_utf8(name);
    feature.properties.insert(std::move(entry));
  }
}

bool is_bundle(std::string_view name) { return name == "tags" || name == "other_tags" || name == "all_tags"; }

}  // namespace

std::optional<Feature::Property> property_in(JsonValue value) {
  const std::string_view text = value.text();
  if (text.starts_with('"')) return value.string();
  if (text == "true" || text == "false") return text == "true";
  if (const std::optional<double> number = parse_number(text)) return *number;
  return std::nullopt;
}

void add_members(JsonValue object, Feature& feature) {
  const std::vector<JsonValue> members = object.items();
  for (std::size_t i = 0; i < members.size(); i += 2) add_value(members[i].string(), members[i + 1], false, feature);
}

// The table is sorted and keeps its entries in place, so a loop over it also meets the members that it adds.
void unpack_properties(Feature& feature) {
  make_utf8(feature);
  if (!feature.id.empty()) feature.properties.try_emplace("id", feature.id);
  for (const auto& [name, value] : feature.properties) {
    const auto* const text = std::get_if<std::string>(&value);
    if (text != nullptr && text->starts_with('{') && name.find('.') == std::string::npos) {
      add_object_in_text(name, *text, feature);
    } else if (text != nullptr && is_bundle(name)) {
      add_hstore(*text, feature);
    } else if (is_packed_name(name) && !is_bundle(name) && name.size() < longest_path) {
      feature.properties.try_emplace(name.substr(name.find('.') + 1), value);
    }
  }
}

bool is_packed_name(std::string_view name) { return is_bundle(name.substr(0, name.find('.'))); }

}  // namespace sgen
