// The answers to the requests of the Language Server Protocol. Each may throw `Refusal`.

#pragma once

#include "expr/signature.hpp"
#include "language/protocol.hpp"
#include "language/workspace.hpp"

namespace sgen::language {

/// A request about an open document.
struct Request {
  Workspace& workspace;
  const Document& document;
  const Json& parameters;
  Positions positions{document.source.text()};
  std::vector<std::string> warnings;  ///< For the user, beside the answer.

  std::size_t offset() const { return positions.offset_of(parameters.at("position")); }
  Json range_of(const Lexeme& lexeme) { return positions.range(lexeme.begin, lexeme.end); }
};

// In completion.cpp.
Json complete(Request& request);

// In explanations.cpp.
Json hover(Request& request);
Json help_with_signature(Request& request);

/// What is known of a name, whether it is built in or defined.
struct Explanation {
  std::string heading;  ///< As code.
  std::string summary;  ///< As Markdown.
  std::optional<Signature> signature;
};
std::optional<Explanation> explain(Workspace& workspace, const Document& user, const Symbol& symbol);
/// `text` as Markdown that shows it as it is.
std::string as_markdown(std::string_view text);

// In navigation.cpp.
Json find_definition(Request& request);
Json find_references(Request& request);
Json list_symbols(Request& request);

// In rename.cpp.
Json prepare_rename(Request& request);
Json rename(Request& request);

// In colors.cpp.
Json list_colors(Request& request);
Json present_color(Request& request);

// In diagnostics.cpp.
/// `path` is that of an open document.
Json diagnostics_of(Workspace& workspace, const std::filesystem::path& path);

}  // namespace sgen::language
