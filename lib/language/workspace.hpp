#pragma once

#include <memory>
#include <set>

#include "language/document.hpp"
#include "load/finder.hpp"

namespace sgen::language {

/// One lexeme of one document. It lasts until the next change or `refresh`.
struct Occurrence {
  const Document* document = nullptr;
  std::size_t index = 0;

  const Lexeme& lexeme() const { return document->lexemes[index]; }
  const Symbol& symbol() const { return document->symbols[index]; }
  bool defines() const { return document->defines[index]; }
};

/// The documents that the client has open, and the rule files on the disk that they have to do with.
class Workspace {
 public:
  struct Open {
    std::string uri;
    std::string text;
    std::optional<std::int64_t> version;
    /// It is made on first use, since the diagnostics after a keystroke need only the text.
    std::unique_ptr<const Document> document;
  };

  /// Makes it look at the disk again.
  void refresh() { from_disk_.clear(); }
  /// Null if it is not open and cannot be read.
  const Document* document(const std::filesystem::path& path);
  std::string uri_of(const Document& document) const;

  std::optional<std::filesystem::path> find(const std::string& name, FileKind kind, const Document& user) const;
  /// The rule file of this name, or null.
  const Document* find_rules(const std::string& name, FileKind kind, const Document& user);
  /// A document and all that it imports, each before those whose definitions it replaces.
  std::vector<const Document*> with_imports(const Document& main);

  /// Those that are in force for a name in a document: one, or the rules of a handle.
  std::vector<Occurrence> definitions(const Document& user, const Symbol& symbol);
  /// All that mean the same, also in the files that import or include its own.
  std::vector<Occurrence> occurrences(const Document& user, const Symbol& symbol);

  FileSystem::Supplier unsaved_texts() const;

  std::map<std::filesystem::path, Open> open;
  std::vector<std::filesystem::path> roots;  ///< The client's folders.
  std::vector<std::filesystem::path> search_folders;

 private:
  std::set<const Document*> known_documents(const Document& user);

  std::map<std::filesystem::path, std::unique_ptr<const Document>> from_disk_;
};

}  // namespace sgen::language
