#include "io/json_text.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/limits.hpp"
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
    place.fail(fmt::format("this file is not JSON: {}; export it again as GeoJSON",
                           printable(reason.substr(0, std::min<std::size_t>(80, reason.find("; last read"))))));
  }

  Place place;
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

void require_json(const Source& source) {
  scan(source.text(), [&](std::size_t at, std::size_t depth) {
    if (depth > max_nesting)
      Place{&source, at}.fail(fmt::format("this file nests more than {} deep, as no GeoJSON does", max_nesting));
  });
  // The parser would take it for the end of the text.
  if (const std::size_t zero = source.text().find('\0'); zero != std::string::npos) {
    Place{&source, zero}.fail("this file is not JSON: it holds a zero byte; export it again as GeoJSON");
  }
  Listener listener{{}, {&source}};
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

std::optional<std::string_view> json_member(std::string_view object, std::string_view name) {
  if (!object.starts_with('{')) return std::nullopt;
  const std::vector<std::string_view> items = json_items(object);
  for (std::size_t end = items.size(); end > 0; end -= 2) {
    const std::string_view key = items[end - 2];
    const bool is_escaped = key.find('\\') != std::string_view::npos;
    if (is_escaped ? Json::parse(key).get<std::string>() == name : key.substr(1, key.size() - 2) == name)
      return items[end - 1];
  }
  return std::nullopt;
}

}  // namespace sgen
