#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "base/source.hpp"

namespace sgen::syntax {

/// Reads single tokens, in their ASCII spelling and as a PDF or a word processor leaves them. Each function takes the
/// offset at which the token would start, and gives nothing if another kind of token is there.
class Tokens {
 public:
  template <class T>
  struct Token {
    T value;
    std::size_t end = 0;
  };

  explicit Tokens(const Source& source) : source_(source), text_(source.text()) {}

  /// The offset of the next token, past blanks and comments. Throws `Error` at a comment that is never closed.
  std::size_t skip(std::size_t at) const;

  /// The end of the punctuation `symbol`. A part of a longer symbol, such as the `=` of `==`, does not count.
  std::optional<std::size_t> symbol(std::size_t at, std::string_view symbol) const {
    // The parser tries many symbols at each place, and the first byte rules out most.
    if (!may_start_with(at, symbol[0])) return std::nullopt;
    const auto [found, end] = punctuation(at);
    return found == symbol ? std::optional(end) : std::nullopt;
  }
  /// A quick test, which is false only where the token cannot start with this character.
  bool may_start_with(std::size_t at, char letter) const { return !is_ascii(at) || text_[at] == letter; }
  std::optional<Token<std::string>> word(std::size_t at) const;
  /// Throws `Error` where the number is malformed or out of range.
  std::optional<Token<double>> number(std::size_t at) const;
  /// Throws `Error` where the string is not closed on its line.
  std::optional<Token<std::string>> string(std::size_t at) const;
  /// A file name without quotes: all up to a comma, a closing parenthesis or the end of the line.
  std::optional<Token<std::string>> bare_file_name(std::size_t at) const;

  /// Any token, in its ASCII spelling. Every number reads as 0 and every string as "". Empty at the end of the text.
  Token<std::string> any(std::size_t at) const;
  /// The token at `at`, as a message would name it.
  std::string describe(std::size_t at) const;
  /// The offset after the next semicolon, where parsing can go on after an error.
  std::size_t end_of_statement(std::size_t at) const;

 private:
  // Whether a printable ASCII character is at `at`.
  bool is_ascii(std::size_t at) const { return at < text_.size() && text_[at] >= ' ' && text_[at] <= '~'; }
  // The punctuation at `at` in its ASCII spelling, or an empty one.
  Token<std::string_view> punctuation(std::size_t at) const;
  Token<char> folded(std::size_t at) const;

  const Source& source_;
  std::string_view text_;
};

bool is_reserved(std::string_view word);
bool starts_with_capital(std::string_view word);

}  // namespace sgen::syntax
