#include "language/workspace.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/uri.hpp"
#include "language/protocol.hpp"

namespace sgen::language {
namespace {

namespace fs = std::filesystem;

// A client's folder may be a whole home, so only so many of its entries are looked at.
constexpr std::size_t most_entries = 50'000;

void add_rule_files(const fs::path& root, bool goes_down, std::set<fs::path>& files) {
  std::error_code problem;
  std::size_t seen = 0;
  for (fs::recursive_directory_iterator entry(root, fs::directory_options::skip_permission_denied, problem);
       !problem && entry != fs::recursive_directory_iterator() && ++seen < most_entries; entry.increment(problem)) {
    const std::string name = entry->path().filename().string();
    if (!goes_down || name.starts_with('.') || name == "node_modules") entry.disable_recursion_pending();
    if (extension_of(name) == "rule") files.insert(entry->path());
  }
}

void add_matches(const Document& document, const Symbol& symbol, std::vector<Occurrence>& found) {
  for (std::size_t i = 0; i < document.symbols.size(); ++i) {
    if (document.symbols[i] == symbol) found.push_back({&document, i});
  }
}

bool mentions(const Document& document, const Symbol& symbol) {
  return std::find(document.symbols.begin(), document.symbols.end(), symbol) != document.symbols.end();
}

}  // namespace

const Document* Workspace::document(const fs::path& path) {
  const fs::path normal = path.lexically_normal();
  if (const auto found = open.find(normal); found != open.end()) {
    Open& entry = found->second;
    if (!entry.document) entry.document = std::make_unique<Document>(normal, entry.text);
    return entry.document.get();
  }
  const auto [entry, is_new] = from_disk_.try_emplace(normal);
  try {
    if (is_new && is_file(normal))
      entry->second =
          std::make_unique<Document>(normal, Source::decoded(normal, read_file(normal, max_rule_file_bytes)).text());
  } catch (const Fault&) {
    return nullptr;
  }
  return entry->second.get();
}

std::string Workspace::uri_of(const Document& document) const {
  const auto found = open.find(document.path());
  return found != open.end() ? found->second.uri : uri_of_path(document.path());
}

FileSystem::Supplier Workspace::unsaved_texts() const {
  return [this](const fs::path& path) {
    const auto found = open.find(path);
    return found != open.end() ? std::optional(found->second.text) : std::nullopt;
  };
}

std::optional<fs::path> Workspace::find(const std::string& name, FileKind kind, const Document& user) const {
  return find_file(name, kind, {&user.path(), 1}, search_folders, FileSystem(unsaved_texts())).found;
}

const Document* Workspace::find_rules(const std::string& name, FileKind kind, const Document& user) {
  const std::optional<fs::path> path = find(name, kind, user);
  return path && (kind == FileKind::rules || extension_of(*path) == "rule") ? document(*path) : nullptr;
}

std::vector<const Document*> Workspace::with_imports(const Document& main) {
  std::vector<const Document*> order;
  std::set<const Document*> seen;
  const auto visit = [&](const auto& again, const Document& one, std::size_t depth) -> void {
    if (depth > max_nesting || !seen.insert(&one).second) return;
    for (const std::size_t name : one.imports) {
      if (const Document* const other = find_rules(one.lexemes[name].text, FileKind::rules, one))
        again(again, *other, depth + 1);
    }
    order.push_back(&one);
  };
  visit(visit, main, 0);
  return {order.rbegin(), order.rend()};
}

std::set<const Document*> Workspace::known_documents(const Document& user) {
  std::set<fs::path> files;
  for (const auto& [path, entry] : open) files.insert(path);
  for (const fs::path& root : roots) add_rule_files(root, true, files);
  add_rule_files(user.path().parent_path(), false, files);
  std::set<const Document*> known{&user};
  for (const fs::path& file : files) known.insert(document(file));
  known.erase(nullptr);
  return known;
}

std::vector<Occurrence> Workspace::definitions(const Document& user, const Symbol& symbol) {
  if (symbol.kind == Symbol::Kind::local) return {{&user, symbol.binding}};
  if (symbol.kind == Symbol::Kind::setting) {
    const Document* const included = find_rules(symbol.owner, FileKind::rules, user);
    return included != nullptr ? definitions(*included, {Symbol::Kind::value, symbol.name}) : std::vector<Occurrence>();
  }
  std::vector<Occurrence> found;
  for (const Document* one : with_imports(user)) {
    add_matches(*one, symbol, found);
    std::erase_if(found, [](const Occurrence& occurrence) { return !occurrence.defines(); });
    if (!found.empty()) break;
  }
  return found;
}

std::vector<Occurrence> Workspace::occurrences(const Document& user, const Symbol& symbol) {
  std::vector<Occurrence> found;
  if (symbol.kind == Symbol::Kind::setting) {
    const std::vector<Occurrence> defined = definitions(user, symbol);
    if (!defined.empty()) return occurrences(*defined[0].document, defined[0].symbol());
  }
  if (symbol.kind == Symbol::Kind::local || symbol.kind == Symbol::Kind::setting) {
    add_matches(user, symbol, found);
    return found;
  }

  // A name is one thing within a file and all that it imports. Two such sets share it if both have a file that uses it.
  const std::set<const Document*> known = known_documents(user);
  std::vector<std::vector<const Document*>> programs;
  for (const Document* main : known) {
    std::vector<const Document*>& users = programs.emplace_back(with_imports(*main));
    std::erase_if(users, [&](const Document* one) { return !mentions(*one, symbol); });
  }
  std::set<const Document*> sharing{&user};
  const auto shares = [&](const std::vector<const Document*>& some) {
    return std::any_of(some.begin(), some.end(), [&](const Document* one) { return sharing.contains(one); });
  };
  for (std::size_t before = 0; std::exchange(before, sharing.size()) < sharing.size();) {
    for (const std::vector<const Document*>& users : programs) {
      if (shares(users)) sharing.insert(users.begin(), users.end());
    }
  }
  for (const Document* one : sharing) add_matches(*one, symbol, found);
  for (const Document* one : known) {
    for (std::size_t i = 0; i < one->symbols.size() && symbol.kind == Symbol::Kind::value; ++i) {
      if (one->symbols[i].kind != Symbol::Kind::setting || one->symbols[i].name != symbol.name) continue;
      const std::vector<Occurrence> defined = definitions(*one, one->symbols[i]);
      if (!defined.empty() && sharing.contains(defined[0].document)) found.push_back({one, i});
    }
  }
  std::sort(found.begin(), found.end(), [](const Occurrence& a, const Occurrence& b) {
    return a.document != b.document ? a.document->path() < b.document->path() : a.index < b.index;
  });
  return found;
}

}  // namespace sgen::language
