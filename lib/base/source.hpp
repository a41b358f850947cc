#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "base/diagnostic.hpp"

namespace sgen {

/// Decoded text that messages can point into.
class Source {
 public:
  /// `text` is UTF-8 with `\n` line ends.
  Source(std::filesystem::path path, std::string text);
  /// From the bytes of a file, in any encoding that `decode_text` reads. `comment` starts a comment in its format.
  static Source decoded(std::filesystem::path path, std::string bytes, std::string_view comment = "");

  const std::filesystem::path& path() const { return path_; }
  const std::string& text() const { return text_; }
  /// A hint at the first character outside comments whose encoding had to be guessed.
  const std::optional<Diagnostic>& encoding_hint() const { return encoding_hint_; }
  /// From 1.
  std::size_t line_at(std::size_t offset) const;
  /// A message about the text from `offset` to before `end`. With an end of 0 it is about the word at `offset`.
  Diagnostic describe(std::size_t offset, Severity severity, std::string message, std::size_t end = 0) const;

 private:
  std::filesystem::path path_;
  std::string text_;
  std::vector<std::size_t> line_starts_;
  std::optional<Diagnostic> encoding_hint_;
};

/// A range of a source, in bytes.
struct Place {
  const Source* source = nullptr;
  std::size_t offset = 0;
  std::size_t end = 0;  ///< 0 where only the start is known.

  Diagnostic describe(Severity severity, std::string message) const;
  /// `file:line`, for naming a second place within a message.
  std::string brief() const;
  [[noreturn]] void fail(std::string message) const;
};

/// Thrown by code that knows what is wrong but not where. Whoever knows the place turns it into an `Error`.
class Fault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Runs `work`, and turns a `Fault` into an `Error` about the file.
template <class Work>
auto naming_file(const std::filesystem::path& path, const Work& work) {
  try {
    return work();
  } catch (const Fault& fault) {
    throw Error(Diagnostic{.message = fault.what(), .file = path.string()});
  }
}

/// Gathers messages, with one warning and one hint for each place, and each error once.
class Diagnostics {
 public:
  /// Returns whether the message is new and was kept.
  bool add(const Diagnostic& diagnostic);
  void add(const Error& error);
  void error(Place place, std::string message);
  void warn(Place place, std::string message);
  void hint(Place place, std::string message);

  std::size_t error_count() const { return count_of(Severity::error); }
  /// Whether further messages of this kind would be dropped, so that composing them is wasted work.
  bool is_full(Severity severity) const;
  /// File by file, in the order of the text.
  std::vector<Diagnostic> sorted() const;

 private:
  std::size_t count_of(Severity severity) const { return counts_[static_cast<std::size_t>(severity)]; }

  std::vector<Diagnostic> kept_;
  std::set<std::tuple<Severity, std::string, std::size_t, std::size_t, std::string>> seen_;
  std::array<std::size_t, 4> counts_{};  // by severity
};

}  // namespace sgen
