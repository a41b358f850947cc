#include <fmt/format.h>

#include "base/files.hpp"
#include "language/features.hpp"
#include "sgen/grammar.hpp"

namespace sgen::language {
namespace {

// No answer to any request comes while a file is checked, which reads every mesh that it names.
constexpr std::chrono::seconds longest_check(10);

std::vector<Diagnostic> checked(const Workspace& workspace, const std::filesystem::path& path) {
  try {
    const Grammar grammar(path, {.search_folders = workspace.search_folders,
                                 .read_file = workspace.unsaved_texts(),
                                 .cancellation = {.deadline = std::chrono::steady_clock::now() + longest_check}});
    std::vector<Diagnostic> found = grammar.warnings();
    found.insert(found.end(), grammar.hints().begin(), grammar.hints().end());
    return found;
  } catch (const Error& error) {
    return error.diagnostics();
  } catch (const Cancelled&) {
    return {{.severity = Severity::hint, .message = "this file takes too long to check while typing; run sgen check"}};
  } catch (const std::bad_alloc&) {
    return {{.severity = Severity::warning, .message = "there is not enough memory to check this file"}};
  }
}

Json range_in(Positions& positions, const Diagnostic& diagnostic) {
  return positions.range(positions.offset_of(diagnostic.line, diagnostic.column),
                         positions.offset_of(diagnostic.end_line, diagnostic.end_column));
}

// The string by which a document leads to another file, or else its start.
const Lexeme& mention_of(Workspace& workspace, const Document& document, const std::filesystem::path& file) {
  const auto is_it = [&](const std::filesystem::path& other) { return other.lexically_normal() == file; };
  for (const std::size_t name : document.imports) {
    const Document* const imported = workspace.find_rules(document.lexemes[name].text, FileKind::rules, document);
    for (const Document* one :
         imported != nullptr ? workspace.with_imports(*imported) : std::vector<const Document*>()) {
      if (is_it(one->path())) return document.lexemes[name];
    }
  }
  for (const Lexeme& lexeme : document.lexemes.all) {
    if (lexeme.kind == Lexeme::Kind::string && std::filesystem::path(lexeme.text).stem() == file.stem()) return lexeme;
  }
  return document.lexemes[no_index];
}

}  // namespace

Json diagnostics_of(Workspace& workspace, const std::filesystem::path& path) {
  Positions positions(workspace.open.at(path).text);
  Json list = Json::array();
  for (const Diagnostic& diagnostic : checked(workspace, path)) {
    // The protocol's own hints are hardly shown, so ours go as information.
    const int severity = diagnostic.severity == Severity::error ? 1 : diagnostic.severity == Severity::warning ? 2 : 3;
    std::string message = diagnostic.message;
    for (const std::string& note : diagnostic.notes) message += "\n" + note;
    Json entry{{"severity", severity}, {"source", "sgen"}, {"message", message}};
    const std::filesystem::path file = std::filesystem::path(diagnostic.file).lexically_normal();
    if (file.empty() || file == path) {
      entry["range"] = range_in(positions, diagnostic);
    } else {
      const Lexeme& mention = mention_of(workspace, *workspace.document(path), file);
      entry["range"] = positions.range(mention.begin, mention.end);
      entry["message"] = fmt::format("in {}{}: {}", file.filename().string(),
                                     diagnostic.line > 0 ? fmt::format(":{}", diagnostic.line) : "", message);
      if (const Document* const other = extension_of(file) == "rule" ? workspace.document(file) : nullptr) {
        Positions there(other->source.text());
        const Json location{{"uri", workspace.uri_of(*other)}, {"range", range_in(there, diagnostic)}};
        entry["relatedInformation"] = Json::array({{{"location", location}, {"message", message}}});
      }
    }
    list.push_back(std::move(entry));
  }
  return list;
}

}  // namespace sgen::language
