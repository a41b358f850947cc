#include "language/protocol.hpp"

#include "base/text.hpp"
#include "base/uri.hpp"

namespace sgen::language {
namespace {

// A character of four bytes takes two code units, and its first byte stands for both.
std::size_t units_of(char byte, bool counts_utf16) {
  return is_continuation_byte(byte) ? 0 : counts_utf16 && static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

}  // namespace

Positions::Positions(std::string_view text) : text_(text) {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1))
    line_starts_.push_back(end + 1);
}

std::size_t Positions::offset_in_line(std::size_t line, std::size_t count, bool counts_utf16) const {
  if (line >= line_starts_.size()) return text_.size();
  std::size_t at = line_starts_[line];
  for (std::size_t units = 0; at < text_.size() && text_[at] != '\n'; ++at) {
    if ((units += units_of(text_[at], counts_utf16)) > count) break;
  }
  return at;
}

std::size_t Positions::offset_of(const Json& position) const {
  const auto whole = [&](const char* key) {
    if (!position.at(key).is_number_unsigned())
      throw Refusal{Refusal::bad_parameters, "a position takes whole numbers from 0"};
    return position[key].get<std::size_t>();
  };
  return offset_in_line(whole("line"), whole("character"), true);
}

std::size_t Positions::offset_of(std::size_t line, std::size_t column) const {
  return line == 0 ? 0 : offset_in_line(line - 1, column - 1, false);
}

Json Positions::position(std::size_t offset) {
  const auto start = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) - 1;
  if (latest_offset_ < *start || latest_offset_ > offset)
    std::tie(latest_offset_, latest_column_) = std::pair(*start, 0);
  for (; latest_offset_ < offset; ++latest_offset_) latest_column_ += units_of(text_[latest_offset_], true);
  return {{"line", start - line_starts_.begin()}, {"character", latest_column_}};
}

std::filesystem::path path_of_uri(const std::string& uri) {
  constexpr std::string_view scheme = "file://";
  const std::size_t slash = uri.find('/', scheme.size());
  if (!uri.starts_with(scheme) || slash == std::string::npos) return "/unsaved/" + percent_encoded(uri);
  return std::filesystem::path(percent_decoded(uri.substr(slash))).lexically_normal();
}

std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  plain.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || !text.substr(i).starts_with("\r\n")) plain += text[i] == '\r' ? '\n' : text[i];
  }
  return plain;
}

}  // namespace sgen::language
