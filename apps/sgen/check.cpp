#include <fmt/format.h>

#include "base/text.hpp"
#include "console.hpp"
#include "options.hpp"
#include "sgen/loaded.hpp"
#include "sgen/statistics.hpp"

namespace sgen::app {
namespace {

Json json_of(const Diagnostic& diagnostic) {
  return {{"file", diagnostic.file},
          {"line", diagnostic.line},
          {"column", diagnostic.column},
          {"severity", name_of(diagnostic.severity)},
          {"message", diagnostic.message}};
}

std::vector<Diagnostic> check_file(const std::string& file, const LoadOptions& load) {
  try {
    return Grammar(file, load).warnings();
  } catch (const Error& error) {
    std::vector<Diagnostic> found = error.diagnostics();
    if (found[0].file.empty()) found[0].file = file;
    return found;
  }
}

}  // namespace

int check_command(const Words& words) {
  LoadOptions load;
  bool wants_json = false;
  bool is_strict = false;
  Options options("sgen check FILE... [OPTIONS]", "Reports all errors and warnings that need no derivation.",
                  "Example:\n  sgen check --strict grammars/*.rule");
  options.flag("--json", wants_json, "Write them to standard output as JSON");
  options.flag("--strict", is_strict, "Make warnings errors");
  options.add_search(load);
  options.add_verbosity();
  const std::optional<Words> files = options.parse(words);
  if (!files) return done;
  if (files->empty()) throw UsageError("name a rule file to check");

  std::set<std::string> seen;
  Json list = Json::array();
  std::size_t errors = 0;
  for (const std::string& file : *files) {
    for (const Diagnostic& found : check_file(file, load)) {
      const Diagnostic diagnostic = is_strict && found.severity == Severity::warning ? as_strict_error(found) : found;
      if (!seen.insert(to_string(diagnostic)).second) continue;  // in a file that several use
      errors += diagnostic.severity == Severity::error ? 1 : 0;
      list.push_back(json_of(diagnostic));
      if (!wants_json) show(diagnostic);
    }
  }
  const std::size_t warnings = list.size() - errors;
  if (wants_json)
    write_data(text_of({{"format", 1}, {"errors", errors}, {"warnings", warnings}, {"diagnostics", list}}));
  const std::string findings = list.empty()
                                   ? "nothing to mend"
                                   : fmt::format("{} and {}", counted(errors, "error"), counted(warnings, "warning"));
  show_summary(fmt::format("sgen: {} in {}", findings, counted(files->size(), "file")));
  return errors > 0 ? failed : done;
}

}  // namespace sgen::app
