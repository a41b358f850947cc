#include "io/json_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace sgen {
namespace {

using Json = nlohmann::json;

// Hears a text and keeps nothing of it.
struct Listener : nlohmann::detail::json_sax_acceptor<Json> {
  bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& error) {
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    const std::string_view reason = what.substr(dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2);
    place.offset = std::min(position - 1, place.source->text().size());
    refuse(printable(reason.substr(0, std::min<std::size_t>(80, reason.find("; last read")))));
  }

  [[noreturn]] void refuse(std::string_view reason) const {
    place.fail(fmt::format("this file is not JSON: {}; {}", reason, remedy));
  }

  Place place;
  std::string_view remedy;
};

// Calls `visit(offset, depth)` at each character outside strings. A bracket counts as within what it encloses.
template <class Visit>
void scan(std::string_view text, const Visit& visit) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char character = text[at];
    if (character == '"') {
      for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
      continue;
    }
    depth += character == '[' || character == '{' ? 1 : 0;
    visit(at, depth);
    depth -= (character == ']' || character == '}') && depth > 0 ? 1 : 0;
  }
}

}  // namespace

void require_json(const Source& source, std::size_t max_depth, std::string_view remedy) {
  scan(source.text(), [&](std::size_t at, std::size_t depth) {
    if (depth > max_depth)
      Place{&source, at}.fail(fmt::format("this file nests more than {} deep; {}", max_depth, remedy));
  });
  Listener listener{{}, {&source, source.text().find('\0')}, remedy};
  // The parser would take it for the end of the text.
  if (listener.place.offset != std::string::npos) listener.refuse("it holds a zero byte");
  Json::sax_parse(source.text(), &listener);
}

// Of an object, these are its names and values in turn.
std::vector<std::string_view> json_items(std::string_view array) {
  std::vector<std::string_view> items;
  std::size_t start = 1;
  scan(array, [&](std::size_t at, std::size_t depth) {
    if (depth != 1 || (array[at] != ',' && array[at] != ':' && at + 1 != array.size())) return;
    if (const std::string_view item = trim(array.substr(start, at - start)); !item.empty()) items.push_back(item);
    start = at + 1;
  });
  return items;
}

std::string json_string(std::optional<std::string_view> value) {
  if (!value || !value->starts_with('"')) return "";
  const std::string_view inner = value->substr(1, value->size() - 2);
  return inner.find('\\') == std::string_view::npos ? std::string(inner) : Json::parse(*value).get<std::string>();
}

JsonMembers::JsonMembers(std::string_view value) : text(value) {
  if (!value.starts_with('{')) return;
  const std::vector<std::string_view> items = json_items(value);
  for (std::size_t i = 0; i < items.size(); i += 2) all.emplace_back(json_string(items[i]), items[i + 1]);
}

std::optional<std::string_view> JsonMembers::operator[](std::string_view name) const {
  const auto found = std::find_if(all.rbegin(), all.rend(), [&](const auto& member) { return member.first == name; });
  return found == all.rend() ? std::nullopt : std::optional(found->second);
}

}  // namespace sgen
