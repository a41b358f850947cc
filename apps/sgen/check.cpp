#include <map>

#include <fmt/format.h>

#include "base/json.hpp"
#include "base/message_filter.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "options.hpp"
#include "sgen/sgen.hpp"

namespace sgen::app {
namespace {

Json json_of(const Diagnostic& diagnostic) {
  return {{"file", diagnostic.file},
          {"line", diagnostic.line},
          {"column", diagnostic.column},
          {"end_line", diagnostic.end_line},
          {"end_column", diagnostic.end_column},
          {"severity", name_of(diagnostic.severity)},
          {"message", diagnostic.message}};
}

std::vector<Diagnostic> check_file(const std::string& file, const LoadOptions& load) {
  try {
    const Grammar grammar(file, load);
    std::vector<Diagnostic> found = grammar.warnings();
    found.insert(found.end(), grammar.hints().begin(), grammar.hints().end());
    return found;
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
  Strictness strictness;
  Options options("sgen check FILE... [OPTIONS]", "Reports all errors, warnings and hints that need no derivation.",
                  "Example:\n  sgen check --strict grammars/*.rule");
  options.flag("--json", wants_json, "Write them to standard output as JSON");
  options.add_strictness(strictness.is_strict, strictness.is_pedantic);
  options.add_search(load);
  options.add_verbosity();
  const std::optional<Words> files = options.parse(words);
  if (!files) return done;
  if (files->empty()) throw UsageError("name a rule file to check");

  std::set<std::string> seen;
  Json list = Json::array();
  std::map<Severity, std::size_t> counts;
  for (const std::string& file : *files) {
    for (const Diagnostic& found : check_file(file, load)) {
      const Diagnostic diagnostic = strictness.applied_to(found);
      if (!seen.insert(to_string(diagnostic)).second) continue;  // in a file that several use
      ++counts[diagnostic.severity];
      list.push_back(json_of(diagnostic));
      if (!wants_json) show(diagnostic);
    }
  }
  const std::size_t errors = counts[Severity::error], warnings = counts[Severity::warning];
  const std::size_t hints = counts[Severity::hint];
  if (wants_json) {
    write_data(
        text_of({{"format", 1}, {"errors", errors}, {"warnings", warnings}, {"hints", hints}, {"diagnostics", list}}));
  }
  std::string findings = fmt::format("{} and {}", counted(errors, "error"), counted(warnings, "warning"));
  if (hints > 0) findings += ", with " + counted(hints, "hint") + ",";
  if (list.empty()) findings = "nothing to mend";
  show_summary(fmt::format("sgen: {} in {}", findings, counted(files->size(), "file")));
  return errors > 0 ? failed : done;
}

}  // namespace sgen::app
