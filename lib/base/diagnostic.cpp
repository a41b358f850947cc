#include "base/diagnostic.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen {

const char* name_of(Severity severity) {
  switch (severity) {
    case Severity::error: return "error";
    case Severity::warning: return "warning";
    case Severity::print: return "print";
    case Severity::hint: return "hint";
  }
  return "";
}

std::string to_string(const Diagnostic& diagnostic) {
  std::string text = diagnostic.file.empty() ? "sgen" : printable(diagnostic.file);
  if (diagnostic.line > 0) text += fmt::format(":{}:{}", diagnostic.line, diagnostic.column);
  text += fmt::format(": {}: {}", name_of(diagnostic.severity), printable(diagnostic.message));
  if (!diagnostic.excerpt.empty()) text += "\n" + diagnostic.excerpt;
  for (const std::string& note : diagnostic.notes) text += "\n  " + printable(note);
  return text;
}

Error::Error(std::string message) : Error(Diagnostic{.message = std::move(message)}) {}

Error::Error(Diagnostic diagnostic) : Error(std::vector<Diagnostic>{std::move(diagnostic)}) {}

Error::Error(std::vector<Diagnostic> diagnostics) : diagnostics_(std::move(diagnostics)) {
  for (const Diagnostic& diagnostic : diagnostics_) text_ += (text_.empty() ? "" : "\n") + to_string(diagnostic);
}

void Error::add_note(const std::string& note) {
  diagnostics_.back().notes.push_back(note);
  text_ += "\n  " + printable(note);
}

}  // namespace sgen
