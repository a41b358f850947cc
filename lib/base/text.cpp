#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

namespace sgen {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement_character;
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80 >> trailing) | (code >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

Character first_character(std::string_view text) {
  if (text.empty()) return {};
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1};
  const std::size_t bytes = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < bytes) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (std::size_t i = 1; i < bytes; ++i) {
    if (!is_continuation_byte(text[i])) return {};
    code = (code << 6) | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  const char32_t smallest = bytes == 2 ? 0x80 : bytes == 3 ? 0x800 : 0x10000;
  if (code < smallest || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return {};
  return {code, bytes};
}

std::string_view character_at(std::string_view text, std::size_t index) {
  const auto after = [&](std::string_view::iterator at) {
    return std::find_if_not(at, text.end(), is_continuation_byte);
  };
  auto start = after(text.begin());
  for (; index > 0 && start != text.end(); --index) start = after(start + 1);
  return {start, start == text.end() ? start : after(start + 1)};
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char byte) { return (byte & 0x80) == 0; });
}

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::count_if(text.begin(), text.end(), is_continuation_byte));
}

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029;
    append_utf8(result, code == '\t' || code == '\n' ? U' ' : is_control ? replacement_character : code);
    text.remove_prefix(std::max<std::size_t>(bytes, 1));
  }
  return result;
}

std::string quoted_name(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 200);
  while (length < text.size() && is_continuation_byte(text[length])) ++length;
  return fmt::format("'{}{}'", text.substr(0, length), length < text.size() ? "..." : "");
}

std::string in_double_quotes(std::string_view text) {
  std::string literal = "\"";
  for (const char letter : text) (literal += letter == '"' || letter == '\\' ? "\\" : "") += letter;
  return literal + '"';
}

std::optional<std::string> without_double_quotes(std::string_view literal) {
  if (!literal.starts_with('"')) return std::nullopt;
  std::string text;
  for (std::size_t at = 1; at < literal.size(); ++at) {
    if (literal[at] == '"') return at + 1 == literal.size() ? std::optional(text) : std::nullopt;
    if (literal.substr(at).starts_with("\\\"") || literal.substr(at).starts_with("\\\\")) ++at;
    text += literal[at];
  }
  return std::nullopt;
}

std::string lower_case(std::string text) {
  for (char& letter : text) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return text;
}

std::string in_small_letters(std::string_view text) {
  // Each is a run of capitals, with the distance to their small letters. At a distance of 1 the two take turns.
  struct Capitals {
    char32_t first, last;
    int distance;
  };
  static constexpr std::array<Capitals, 27> runs{
      {{'A', 'Z', 32},      {0xC0, 0xD6, 32},   {0xD8, 0xDE, 32},   {0x100, 0x12E, 1},    {0x130, 0x130, -199},
       {0x132, 0x136, 1},   {0x139, 0x147, 1},  {0x14A, 0x176, 1},  {0x178, 0x178, -121}, {0x179, 0x17D, 1},
       {0x1A0, 0x1A4, 1},   {0x1AF, 0x1AF, 1},  {0x1F8, 0x21E, 1},  {0x386, 0x386, 38},   {0x388, 0x38A, 37},
       {0x38C, 0x38C, 64},  {0x38E, 0x38F, 63}, {0x391, 0x3A1, 32}, {0x3A3, 0x3AB, 32},   {0x400, 0x40F, 80},
       {0x410, 0x42F, 32},  {0x460, 0x480, 1},  {0x48A, 0x4BE, 1},  {0x4D0, 0x52E, 1},    {0x531, 0x556, 48},
       {0x1E00, 0x1E94, 1}, {0x1EA0, 0x1EFE, 1}}};
  std::string small;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    const auto run =
        std::find_if(runs.begin(), runs.end(), [code = code](const Capitals& one) { return code <= one.last; });
    if (bytes > 0 && run != runs.end() && code >= run->first && (run->distance != 1 || (code - run->first) % 2 == 0)) {
      append_utf8(small, static_cast<char32_t>(static_cast<int>(code) + run->distance));
    } else {
      small += text.substr(0, std::max<std::size_t>(1, bytes));
    }
    text.remove_prefix(std::max<std::size_t>(1, bytes));
  }
  return small;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\n\r\f\v";
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return text.substr(text.size());
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, problem] = std::from_chars(text.data(), last, number);
  if (problem != std::errc() || end != last || !std::isfinite(number)) return std::nullopt;
  return number;
}

std::optional<std::uint64_t> parse_digits(std::string_view text, int base) {
  std::uint64_t number = 0;
  const char* const last = text.data() + text.size();
  const auto [end, problem] = std::from_chars(text.data(), last, number, base);
  return problem == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

std::string with_commas(std::size_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, ",");
  return digits;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", with_commas(count), noun, count == 1 ? "" : "s");
}

std::string arrow_chain(const std::vector<std::string>& names) {
  constexpr std::ptrdiff_t each_end = 10;
  if (std::ssize(names) <= 2 * each_end) return fmt::format("{}", fmt::join(names, " -> "));
  return fmt::format("{} -> ... -> {}", fmt::join(names.begin(), names.begin() + each_end, " -> "),
                     fmt::join(names.end() - each_end, names.end(), " -> "));
}

}  // namespace sgen
