#include "syntax/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace sgen::syntax {
namespace {

constexpr bool within(char32_t code, char32_t first, char32_t last) { return code >= first && code <= last; }
constexpr bool is_digit(char32_t code) { return within(code, '0', '9'); }

constexpr bool is_letter(char32_t code) {
  return within(code, 'a', 'z') || within(code, 'A', 'Z') || code == '_' ||
         (within(code, 0xC0, 0x1FFF) && code != U'×' && code != U'÷') || within(code, 0x3040, 0xD7FF);
}

constexpr bool is_blank(char32_t code) {
  return code == ' ' || within(code, '\t', '\r') || code == 0xA0 || code == 0xAD || within(code, 0x2000, 0x200F) ||
         within(code, 0x2028, 0x202F) || code == 0x205F || code == 0x2060 || code == 0x3000 || code == 0xFEFF;
}

constexpr bool is_quote(char32_t code) { return code == '"' || within(code, U'“', U'‟'); }

// Typesetting joins these letters into one character, from U+FB00 on.
constexpr std::array<std::string_view, 5> ligatures{"ff", "fi", "fl", "ffi", "ffl"};

// Each spelling stands before those that it starts with. '\1' is the single-character arrow.
constexpr std::array<std::pair<std::string_view, std::string_view>, 11> long_symbols{{{"-->", "-->"},
                                                                                      {"->", "-->"},
                                                                                      {"\1", "-->"},
                                                                                      {"==>", "==>"},
                                                                                      {"==", "=="},
                                                                                      {"!=", "!="},
                                                                                      {"<=", "<="},
                                                                                      {">=", ">="},
                                                                                      {"&&", "&&"},
                                                                                      {"||", "||"},
                                                                                      {"..", ".."}}};
constexpr std::string_view short_symbols = "()[]{},;:?.|=<>+-*/%^!~";

}  // namespace

std::size_t Tokens::skip(std::size_t at) const {
  while (true) {
    const std::string_view rest = text_.substr(at);
    const Character next = first_character(rest);
    if (is_blank(next.code)) {
      at += next.bytes;
    } else if (rest.starts_with("//")) {
      at += std::min(rest.find('\n'), rest.size());
    } else if (rest.starts_with("/*")) {
      const std::size_t end = rest.find("*/", 2);
      if (end == std::string_view::npos) Place{&source_, at}.fail("this comment is never closed; end it with */");
      at += end + 2;
    } else {
      return at;
    }
  }
}

Tokens::Token<char> Tokens::folded(std::size_t at) const {
  if (is_ascii(at)) return {text_[at], at + 1};
  const auto [code, bytes] = first_character(text_.substr(at));
  char ascii = '\0';
  if (code == U'−' || within(code, U'‐', U'—')) ascii = '-';
  if (code == U'∣') ascii = '|';
  if (code == U'∗') ascii = '*';
  if (code == U'∼') ascii = '~';
  if (code == U'→' || code == U'⟶') ascii = '\1';
  return {ascii, at + bytes};
}

Tokens::Token<std::string_view> Tokens::punctuation(std::size_t at) const {
  const Token<char> first = folded(at);
  for (const auto& [spelling, meaning] : long_symbols) {
    if (spelling[0] != first.value) continue;
    Token<char> next = first;
    const bool matches = std::all_of(spelling.begin() + 1, spelling.end(), [&](char wanted) {
      next = folded(next.end);
      return next.value == wanted;
    });
    if (matches) return {meaning, next.end};
  }
  const std::size_t found = short_symbols.find(first.value);
  return {found == std::string_view::npos ? "" : short_symbols.substr(found, 1), first.end};
}

std::optional<Tokens::Token<std::string>> Tokens::word(std::size_t at) const {
  // Nearly all words are ASCII throughout, and are then taken in one piece.
  const std::size_t start = at;
  while (is_ascii(at) && (is_letter(text_[at]) || (is_digit(text_[at]) && at > start))) ++at;
  std::string word(text_.substr(start, at - start));
  for (bool goes_on = !is_ascii(at); goes_on;) {
    const auto [code, bytes] = first_character(text_.substr(at));
    if (within(code, 0xFB00, 0xFB04)) {
      word += ligatures[code - 0xFB00];
    } else if (is_letter(code) || (is_digit(code) && !word.empty())) {
      word += text_.substr(at, bytes);
    } else {
      goes_on = false;
    }
    at += goes_on ? bytes : 0;
  }
  if (word.empty()) return std::nullopt;
  return Token<std::string>{std::move(word), at};
}

std::optional<Tokens::Token<double>> Tokens::number(std::size_t at) const {
  std::string digits;
  std::size_t end = at;
  const auto peek = [&](std::size_t from) { return folded(from).value; };
  const auto take_one = [&] {
    digits += peek(end);
    end = folded(end).end;
  };
  const auto take_digits = [&] {
    while (is_digit(peek(end))) take_one();
  };
  take_digits();
  // The dot of `1..5` belongs to the range.
  if (peek(end) == '.' && (digits.empty() ? is_digit(peek(end + 1)) : peek(end + 1) != '.')) {
    take_one();
    take_digits();
  }
  if (digits.empty()) return std::nullopt;
  if (peek(end) == 'e' || peek(end) == 'E') {
    take_one();
    if (peek(end) == '-' || peek(end) == '+') take_one();
    take_digits();
  }
  const std::optional<double> value = parse_number(digits);
  const bool runs_on = word(end) || (peek(end) == '.' && is_digit(peek(end + 1)));
  if (!value || runs_on) {
    Place{&source_, at}.fail(
        "this number cannot be read; write it like 3, 0.5 or 1e-3, with no unit, and between 1e-308 and 1e308");
  }
  return Token<double>{*value, end};
}

std::optional<Tokens::Token<std::string>> Tokens::string(std::size_t at) const {
  const Character opening = first_character(text_.substr(at));
  if (!is_quote(opening.code)) return std::nullopt;
  std::string value;
  std::optional<Token<std::string>> at_curly_quote;  // serves if no straight quote closes a straight one
  for (std::size_t end = at + opening.bytes; end < text_.size() && text_[end] != '\n';) {
    const std::string_view rest = text_.substr(end);
    const auto [code, bytes] = first_character(rest);
    if (code == '"' || (is_quote(code) && opening.code != '"')) return Token<std::string>{value, end + bytes};
    if (is_quote(code) && !at_curly_quote) at_curly_quote = {value, end + bytes};
    // No other escapes, so that a Windows path keeps its backslashes.
    const std::size_t escape = rest.starts_with("\\\"") || rest.starts_with("\\\\") ? 1 : 0;
    value += rest.substr(escape, bytes);
    end += escape + std::max<std::size_t>(bytes, 1);
  }
  if (!at_curly_quote) Place{&source_, at}.fail("this string is not closed on its line; end it with \"");
  return at_curly_quote;
}

std::optional<Tokens::Token<std::string>> Tokens::bare_file_name(std::size_t at) const {
  std::size_t end = at;
  for (std::size_t next = at; next < text_.size();) {
    const auto [code, bytes] = first_character(text_.substr(next));
    if (code == ',' || code == ')' || code == ';' || code == '\n' || text_.substr(next).starts_with("/*")) break;
    next += std::max<std::size_t>(bytes, 1);
    if (!is_blank(code)) end = next;
  }
  if (end == at) return std::nullopt;
  return Token<std::string>{std::string(text_.substr(at, end - at)), end};
}

Tokens::Token<std::string> Tokens::any(std::size_t at) const {
  if (const auto found = word(at)) return *found;
  if (const auto found = number(at)) return {"0", found->end};
  if (const auto found = string(at)) return {"\"\"", found->end};
  const auto [spelling, end] = punctuation(at);
  return {std::string(spelling.empty() ? text_.substr(at, end - at) : spelling), end};
}

std::string Tokens::describe(std::size_t at) const {
  if (at >= text_.size()) return "the end of the text";
  if (const auto found = word(at)) {
    return (is_reserved(found->value) ? "the reserved word " : "") + quoted_name(found->value);
  }
  const auto [code, bytes] = first_character(text_.substr(at));
  if (is_digit(code)) return "a number";
  if (is_quote(code)) return "a string";
  if (code == '\'' || code == U'‘' || code == U'’') return "a single quote (strings take double quotes)";
  if (code == '#') return "'#' (a comment starts with //)";
  if (code < ' ' || code > '~') return fmt::format("the character U+{:04X}", static_cast<std::uint32_t>(code));
  return quoted_name(text_.substr(at, punctuation(at).end - at));
}

std::size_t Tokens::end_of_statement(std::size_t at) const {
  try {
    for (at = skip(at); at < text_.size() && text_[at] != ';'; at = skip(at)) {
      const auto quoted = string(at);
      at = quoted ? quoted->end : at + 1;
    }
  } catch (const Error&) {
    return text_.size();  // what is text and what is not can no longer be told
  }
  return std::min(at + 1, text_.size());
}

bool is_reserved(std::string_view word) {
  constexpr std::array<std::string_view, 13> reserved{"attr", "include", "import", "fn",    "rewrite", "if",   "else",
                                                      "for",  "in",      "let",    "where", "true",    "false"};
  return std::find(reserved.begin(), reserved.end(), word) != reserved.end();
}

bool starts_with_capital(std::string_view word) {
  const char32_t code = first_character(word).code;
  // Latin Extended-A pairs each capital with its small letter, but shifts the pairs twice.
  const bool shifted = within(code, 0x139, 0x148) || within(code, 0x179, 0x17E);
  return within(code, 'A', 'Z') || within(code, U'À', U'Þ') || within(code, U'Α', U'Ω') || within(code, U'Ѐ', U'Я') ||
         (within(code, 0x100, 0x17E) && code % 2 == (shifted ? 1 : 0));
}

}  // namespace sgen::syntax
