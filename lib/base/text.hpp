#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sgen {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;  ///< 0 where the text is empty or does not start with valid UTF-8.
};
Character first_character(std::string_view text);
/// A code that is no character becomes U+FFFD.
void append_utf8(std::string& text, char32_t code);

constexpr bool is_continuation_byte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }
bool is_ascii(std::string_view text);
std::size_t count_characters(std::string_view text);
/// The bytes of the character with this index, or none beyond the end.
std::string_view character_at(std::string_view text, std::size_t index);

/// `text` with control characters made harmless, for a terminal or a one-line field.
std::string printable(std::string_view text);

/// `text` in single quotes and cut short when long, for a message.
std::string quoted_name(std::string_view text);

/// `text` as a string of the rule language, and back. The second gives nothing unless all of its text is one string.
std::string in_double_quotes(std::string_view text);
std::optional<std::string> without_double_quotes(std::string_view literal);

/// ASCII letters only, so that the locale has no say.
std::string lower_case(std::string text);

/// The same for the Latin, Greek, Cyrillic and Armenian letters of UTF-8 text.
std::string in_small_letters(std::string_view text);
std::string_view trim(std::string_view text);

/// A finite decimal number that fills all of `text`.
std::optional<double> parse_number(std::string_view text);
/// The same for a whole number from 0 that fits 64 bits, without a sign.
std::optional<std::uint64_t> parse_digits(std::string_view text, int base = 10);

/// "1 face", "2,000 faces".
std::string counted(std::size_t count, std::string_view noun);
std::string with_commas(std::size_t number);

/// Joins `names` with arrows, leaving out the middle of a long chain.
std::string arrow_chain(const std::vector<std::string>& names);

}  // namespace sgen
