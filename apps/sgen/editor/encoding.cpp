#include "editor/encoding.hpp"

#include <deque>
#include <unordered_map>

#include "base/decoding.hpp"
#include "base/text.hpp"

namespace sgen::editor {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

// Each with its end, which is LF, CR LF or CR.
std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size() - 1);
    lines.push_back(text.substr(0, end + (text.substr(end).starts_with("\r\n") ? 2 : 1)));
    text.remove_prefix(lines.back().size());
  }
  return lines;
}

std::string with_end(std::string_view line, std::string_view end) {
  return line.ends_with('\n') ? std::string(line.substr(0, line.size() - 1)).append(end) : std::string(line);
}

std::string as_utf16(const std::string& original, const std::string& text) {
  const bool is_little_endian = original[0] == '\xFF';
  std::string bytes = original.substr(0, 2);
  const auto add = [&](char32_t unit) {
    for (const int shift : {is_little_endian ? 0 : 8, is_little_endian ? 8 : 0})
      bytes += static_cast<char>(unit >> shift & 0xFF);
  };
  const bool has_returns = original.find(std::string_view("\r\0\n", 3)) != std::string::npos;
  for (std::string_view rest = text; !rest.empty();) {
    const auto [code, size] = first_character(rest);
    if (code == '\n' && has_returns) add('\r');
    if (code > 0xFFFF) add(0xD800 + ((code - 0x10000) >> 10));
    add(code > 0xFFFF ? 0xDC00 + (code & 0x3FF) : code);
    rest.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return bytes;
}

std::string with_old_lines(std::string_view original, const std::string& text) {
  std::string bytes(original.starts_with(utf8_mark) ? utf8_mark : "");
  const std::string decoded = decode_text(std::string(original));
  const std::vector<std::string_view> old_bytes = lines_of(original.substr(bytes.size())),
                                      old_lines = lines_of(decoded);
  if (old_bytes.size() != old_lines.size()) return text;
  std::unordered_map<std::string_view, std::deque<std::string_view>> unused;
  std::size_t pairs = 0, returns = 0;
  for (std::size_t i = 0; i < old_lines.size(); ++i) {
    unused[old_lines[i]].push_back(old_bytes[i]);
    pairs += old_bytes[i].ends_with("\r\n") ? 1 : 0;
    returns += old_bytes[i].ends_with('\r') ? 1 : 0;
  }
  const std::size_t feeds =
      static_cast<std::size_t>(std::count(decoded.begin(), decoded.end(), '\n')) - pairs - returns;
  const std::string_view end = feeds >= std::max(pairs, returns) ? "\n" : pairs >= returns ? "\r\n" : "\r";
  for (const std::string_view line : lines_of(text)) {
    const auto old = unused.find(line);
    if (old == unused.end() || old->second.empty()) {
      bytes += with_end(line, end);
    } else {
      bytes += old->second.front();
      old->second.pop_front();
    }
  }
  return bytes;
}

}  // namespace

std::string encoded_like(const std::string& original, const std::string& text) {
  const bool is_utf16 = original.starts_with("\xFF\xFE") || original.starts_with("\xFE\xFF");
  const std::string bytes = is_utf16 ? as_utf16(original, text) : with_old_lines(original, text);
  // Where the mix of old and new would be misread, the text counts for more than the old bytes.
  return decode_text(bytes) == text ? bytes : text;
}

}  // namespace sgen::editor
