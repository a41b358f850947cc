#include "base/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/cancellation_scope.hpp"
#include "base/decoding.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

// Nobody reads more messages than this, and a file that is full of faults must still be answered promptly.
constexpr std::size_t max_messages = 500;

// Generated files can be one line of megabytes; only this much on each side of the caret is shown.
constexpr std::size_t excerpt_reach = 100;

std::string excerpt_of(std::string_view line, std::size_t caret) {
  std::size_t first = caret > excerpt_reach ? caret - excerpt_reach : 0;
  std::size_t last = std::min(line.size(), caret + excerpt_reach);
  while (first < caret && is_continuation_byte(line[first])) ++first;
  while (last < line.size() && is_continuation_byte(line[last])) ++last;
  const std::string before = (first > 0 ? "..." : "") + printable(line.substr(first, caret - first));
  const std::string after = printable(line.substr(caret, last - caret)) + (last < line.size() ? "..." : "");
  return fmt::format("  {}{}\n  {}^", before, after, std::string(count_characters(before), ' '));
}

// The length of the word, number or quoted string that `text` starts with, and else that of its first character.
std::size_t first_token_size(std::string_view text) {
  if (text.starts_with('"')) {
    std::size_t at = 1;
    while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
    return std::min(at + 1, text.size());
  }
  const auto is_in_word = [](unsigned char letter) {
    return letter >= 0x80 || std::isalnum(letter) != 0 || letter == '_' || letter == '.';
  };
  const auto size = static_cast<std::size_t>(std::find_if_not(text.begin(), text.end(), is_in_word) - text.begin());
  return std::min(std::max<std::size_t>(size, 1), text.size());
}

}  // namespace

Source::Source(std::filesystem::path path, std::string text) : path_(std::move(path)), text_(std::move(text)) {
  line_starts_.push_back(0);
  for (std::size_t end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
    line_starts_.push_back(end + 1);
    stop_if_cancelled(line_starts_.size());
  }
}

Source Source::decoded(std::filesystem::path path, std::string bytes, std::string_view comment) {
  Guesses guesses;
  Source source(std::move(path), decode_text(std::move(bytes), &guesses));
  const std::string_view text = source.text_;
  for (const std::size_t offset : guesses.offsets) {
    const std::size_t start = source.line_starts_[source.line_at(offset) - 1];
    if (!comment.empty() && text.substr(start, offset - start).find(comment) != std::string_view::npos) continue;
    const std::string guess = quoted_name(text.substr(offset, first_character(text.substr(offset)).bytes));
    source.encoding_hint_ = source.describe(
        offset, Severity::hint,
        guesses.is_mostly_utf8
            ? fmt::format("this byte is not UTF-8 like the rest of the file, and is read as {}; type it again", guess)
            : fmt::format(
                  "this file is not UTF-8, so it is read as Windows-1252, in which this is {}; save it as UTF-8",
                  guess));
    break;
  }
  return source;
}

std::size_t Source::line_at(std::size_t offset) const {
  return static_cast<std::size_t>(std::upper_bound(line_starts_.begin(), line_starts_.end(), offset) -
                                  line_starts_.begin());
}

Diagnostic Source::describe(std::size_t offset, Severity severity, std::string message, std::size_t end) const {
  offset = std::min(offset, text_.size());
  const std::size_t number = line_at(offset);
  const std::size_t start = line_starts_[number - 1];
  const std::size_t line_end = number == line_starts_.size() ? text_.size() : line_starts_[number] - 1;
  const std::string_view line = std::string_view(text_).substr(start, line_end - start);
  end = end > offset ? std::min(end, text_.size()) : offset + first_token_size(line.substr(offset - start));
  const std::size_t column = count_characters(line.substr(0, offset - start)) + 1;
  const std::size_t last_line = line_at(end);
  const std::size_t last_start = std::max(offset, line_starts_[last_line - 1]);
  const std::size_t last_width = count_characters(std::string_view(text_).substr(last_start, end - last_start));
  return {.severity = severity,
          .message = std::move(message),
          .file = path_.string(),
          .line = number,
          .column = column,
          .excerpt = severity == Severity::print ? "" : excerpt_of(line, offset - start),
          .end_line = last_line,
          .end_column = (last_line == number ? column : 1) + last_width};
}

Diagnostic Place::describe(Severity severity, std::string message) const {
  if (source == nullptr) return {.severity = severity, .message = std::move(message)};
  return source->describe(offset, severity, std::move(message), end);
}

std::string Place::brief() const {
  const Diagnostic place = describe(Severity::print, "");
  return fmt::format("{}:{}", place.file, place.line);
}

void Place::fail(std::string message) const { throw Error(describe(Severity::error, std::move(message))); }

bool Diagnostics::add(const Diagnostic& diagnostic) {
  const bool text_matters = diagnostic.severity == Severity::error || diagnostic.line == 0;
  if (is_full(diagnostic.severity)) return false;
  if (!seen_
           .emplace(diagnostic.severity, diagnostic.file, diagnostic.line, diagnostic.column,
                    text_matters ? diagnostic.message : "")
           .second) {
    return false;
  }
  kept_.push_back(diagnostic);
  ++counts_[static_cast<std::size_t>(diagnostic.severity)];
  if (is_full(diagnostic.severity)) {
    kept_.back().notes.push_back(fmt::format("further {}s are not shown", name_of(diagnostic.severity)));
  }
  return true;
}

void Diagnostics::add(const Error& error) {
  for (const Diagnostic& diagnostic : error.diagnostics()) add(diagnostic);
}

void Diagnostics::error(Place place, std::string message) {
  if (!is_full(Severity::error)) add(place.describe(Severity::error, std::move(message)));
}

void Diagnostics::warn(Place place, std::string message) {
  if (!is_full(Severity::warning)) add(place.describe(Severity::warning, std::move(message)));
}

void Diagnostics::hint(Place place, std::string message) {
  if (!is_full(Severity::hint)) add(place.describe(Severity::hint, std::move(message)));
}

bool Diagnostics::is_full(Severity severity) const { return count_of(severity) >= max_messages; }

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::map<std::string, std::size_t> file_rank;
  for (const Diagnostic& diagnostic : kept_) file_rank.emplace(diagnostic.file, file_rank.size());
  std::vector<Diagnostic> result = kept_;
  std::stable_sort(result.begin(), result.end(), [&](const Diagnostic& a, const Diagnostic& b) {
    return std::tuple(file_rank[a.file], a.line, a.column) < std::tuple(file_rank[b.file], b.line, b.column);
  });
  return result;
}

}  // namespace sgen
