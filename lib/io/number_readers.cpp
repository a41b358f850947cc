#include "io/number_readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen {

double NumberReader::coordinate(double value) const {
  if (!(std::abs(value) <= max_coordinate)) {
    fail(fmt::format("the coordinate {} is not finite or is beyond {}; the file is damaged", value, max_coordinate));
  }
  return value;
}

std::uint64_t NumberReader::count(double value) const {
  if (!(value >= 0 && value < 0x1p53 && value == std::floor(value))) {
    fail(fmt::format("expected a whole number from 0, but found {}", value));
  }
  return static_cast<std::uint64_t>(value);
}

Index NumberReader::vertex_index(double value, std::size_t vertices) const {
  if (value < 0 || count(value) >= vertices) {
    fail(fmt::format("a face uses the vertex index {}, but the file has {} vertices, counted from 0", value, vertices));
  }
  return static_cast<Index>(value);
}

std::string_view WordReader::word() {
  const auto is_blank = [](char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); };
  while (next_ < text_.size() && is_blank(text_[next_]) && text_[next_] != '\n') ++next_;
  stop_if_cancelled(words_read_++);
  start_ = next_;
  while (next_ < text_.size() && !is_blank(text_[next_]) && text_[next_] != '#') ++next_;
  return text_.substr(start_, next_ - start_);
}

std::string_view WordReader::next_word() {
  while (true) {
    const std::string_view found = word();
    const std::size_t line_end = found.empty() ? text_.find('\n', next_) : 0;
    if (!found.empty() || line_end == std::string_view::npos) return found;
    next_ = line_end + 1;
  }
}

std::string_view WordReader::rest_of_line() {
  const std::size_t from = std::exchange(next_, std::min(text_.find('\n', next_), text_.size()));
  return trim(text_.substr(from, next_ - from));
}

double WordReader::number(std::string_view text, std::string_view what) const {
  if (const std::optional<double> value = parse_number(text)) return *value;
  if (text.empty()) {
    const bool is_at_end = trim(text_.substr(next_)).empty();
    fail(fmt::format("expected {}, but the {}", what, is_at_end ? "file ends; it is truncated" : "line ends"));
  }
  const bool has_comma = text.find(',') != std::string_view::npos;
  fail(fmt::format("expected {}, but found {}{}", what, quoted_name(text),
                   has_comma ? "; export it again with decimal points, not commas" : ""));
}

double WordReader::coordinate_in(std::string_view text, Precision& precision) const {
  const double value = coordinate(number(text, "a coordinate"));
  precision.note_text(text);
  return value;
}

Vec3 WordReader::point(std::string_view first, Precision& precision) {
  return {coordinate_in(first, precision), coordinate_in(word(), precision), coordinate_in(word(), precision)};
}

void ByteReader::copy_next(char* out, std::size_t size) {
  start_ = next_;
  if (bytes_.size() - next_ < size) fail("the file ends before all that its header promises; it is truncated");
  bytes_.copy(out, size, next_);
  if (is_big_endian_) std::reverse(out, out + size);
  next_ += size;
  if (start_ >> 16 != next_ >> 16) stop_if_cancelled();
}

void ByteReader::fail(const std::string& message) const {
  throw Error(Diagnostic{.message = fmt::format("at byte {}: {}", start_, message), .file = path_.string()});
}

bool is_not_finite(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  const std::string start = lower_case(std::string(word.substr(0, 3)));
  return start == "nan" || start == "inf";
}

}  // namespace sgen
