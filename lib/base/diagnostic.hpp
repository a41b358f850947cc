#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <string>
#include <vector>

namespace sgen {

/// `print` is a line that a rule file logs on purpose. A `hint` points at something that is allowed but probably not
/// meant. Unlike a warning it does not fail a strict run, so a new hint breaks no existing build.
enum class Severity : std::uint8_t { error, warning, print, hint };

/// A message with its place. It owns all its text, so it may outlive the file that it speaks of.
struct Diagnostic {
  Severity severity = Severity::error;
  std::string message;
  std::string file;        ///< Empty where no file is concerned.
  std::size_t line = 0;    ///< From 1; 0 where the whole file is meant.
  std::size_t column = 0;  ///< From 1, in characters.
  std::string excerpt;     ///< The source line and a caret under it.
  std::vector<std::string> notes;
  /// Where the text that is meant ends: just after its last character. Both are 0 where `line` is.
  std::size_t end_line = 0;
  std::size_t end_column = 0;
};

const char* name_of(Severity severity);

/// The form for people: `file:line:column: error: message`, then the excerpt and the notes. No final newline.
std::string to_string(const Diagnostic& diagnostic);

/// A fault in the input, a limit, or failed output.
class Error : public std::exception {
 public:
  explicit Error(std::string message);
  explicit Error(Diagnostic diagnostic);
  /// `diagnostics` holds at least one error, and may hold the warnings that were found with it.
  explicit Error(std::vector<Diagnostic> diagnostics);

  const std::vector<Diagnostic>& diagnostics() const { return diagnostics_; }
  const char* what() const noexcept override { return text_.c_str(); }
  void add_note(const std::string& note);

 private:
  std::vector<Diagnostic> diagnostics_;
  std::string text_;
};

/// A `require` whose condition is false: the grammar is sound, but this model is not wanted.
class UnmetRequirement : public Error {
 public:
  using Error::Error;
};

/// A file could not be written.
class OutputError : public Error {
 public:
  using Error::Error;
};

}  // namespace sgen
