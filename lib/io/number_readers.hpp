#pragma once

#include "base/source.hpp"
#include "io/precision.hpp"

namespace sgen {

/// A source of numbers that knows where it is.
class NumberReader {
 public:
  virtual ~NumberReader() = default;
  /// Throws `Error` at the latest item read.
  [[noreturn]] virtual void fail(const std::string& message) const = 0;

  /// `value` as a coordinate, which must be finite and within `max_coordinate`.
  double coordinate(double value) const;
  /// `value` as a whole number from 0.
  std::uint64_t count(double value) const;
  /// `value` as an index from 0 into `vertices` vertices.
  Index vertex_index(double value, std::size_t vertices) const;
};

/// Reads a text format word by word. `#` starts a comment.
class WordReader final : public NumberReader {
 public:
  explicit WordReader(const Source& source) : source_(source), text_(source.text()) {}

  /// The next word on this line; empty at its end.
  std::string_view word();
  /// The next word on any line; empty at the end of the text.
  std::string_view next_word();
  /// All that is left of this line, trimmed.
  std::string_view rest_of_line();

  /// `text`, the word just read, as a number. `what` names it in the message if it is none.
  double number(std::string_view text, std::string_view what) const;
  /// `text`, the word just read, as a coordinate, which is noted in `precision`.
  double coordinate_in(std::string_view text, Precision& precision) const;
  /// Three such coordinates, the first of which has just been read.
  Vec3 point(std::string_view first, Precision& precision);

  Place place() const { return {&source_, start_, next_}; }
  [[noreturn]] void fail(const std::string& message) const override { place().fail(message); }

 private:
  const Source& source_;
  std::string_view text_;
  std::size_t start_ = 0;
  std::size_t next_ = 0;
  std::size_t words_read_ = 0;
};

class ByteReader final : public NumberReader {
 public:
  ByteReader(const std::filesystem::path& path, std::string_view bytes, std::size_t offset, bool is_big_endian)
      : path_(path), bytes_(bytes), start_(offset), next_(offset), is_big_endian_(is_big_endian) {}

  template <class Number>
  Number read() {
    Number number{};
    copy_next(reinterpret_cast<char*>(&number), sizeof number);
    return number;
  }
  Vec3 point() { return {coordinate(read<float>()), coordinate(read<float>()), coordinate(read<float>())}; }
  std::string_view rest() const { return bytes_.substr(next_); }
  [[noreturn]] void fail(const std::string& message) const override;

 private:
  void copy_next(char* out, std::size_t size);

  const std::filesystem::path& path_;
  std::string_view bytes_;
  std::size_t start_;
  std::size_t next_;
  bool is_big_endian_;
};

/// Whether a word is how a C library prints a NaN or an infinity.
bool is_not_finite(std::string_view word);

}  // namespace sgen
