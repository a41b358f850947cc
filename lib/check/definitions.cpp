#include "check/definitions.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen {
namespace {

class Gatherer {
 public:
  Gatherer(Library& library, Diagnostics& diagnostics) : library_(library), diagnostics_(diagnostics) {}

  Definitions gather(const syntax::File& main) {
    visit(main);
    Definitions result;
    for (const syntax::File* file : files_) {
      keep(file->attributes, &syntax::Attribute::name, values_, result.attributes);
      keep(file->functions, &syntax::Function::name, values_, result.functions);
      keep(file->rewrites, &syntax::Rewrite::name, values_, result.rewrites);
      keep(file->includes, &syntax::Include::name, includes_, result.includes);
      for (const syntax::Rule& rule : file->rules) {
        if (handles_.at(rule.handle.text).source == file->source.get()) result.rules.push_back(&rule);
      }
    }
    return result;
  }

 private:
  // The place of the definition that is in force.
  using Owners = std::map<std::string, Place>;

  // A file's definitions come after those of its imports, and so replace them.
  const std::set<const Source*>& visit(const syntax::File& file) {
    if (const auto seen = imported_by_.find(&file); seen != imported_by_.end()) return seen->second;
    std::set<const Source*> imported;
    chain_.push_back(file.source->path());
    for (const auto& [name, place] : file.imports) {
      const std::filesystem::path path = library_.find(name, FileKind::rules, place, *file.source);
      refuse_cycle(chain_, path, place);
      const syntax::File& other = library_.parsed(path, place);
      const std::set<const Source*>& indirect = visit(other);
      imported.insert(indirect.begin(), indirect.end());
      imported.insert(other.source.get());
    }
    chain_.pop_back();
    files_.push_back(&file);
    if (const auto& hint = file.source->encoding_hint()) diagnostics_.add(*hint);
    for (const syntax::Attribute& attribute : file.attributes) claim(attribute.name, values_, imported);
    for (const syntax::Function& function : file.functions) claim(function.name, values_, imported);
    for (const syntax::Rewrite& rewrite : file.rewrites) claim(rewrite.name, values_, imported);
    for (const syntax::Include& include : file.includes) claim(include.name, includes_, imported);
    for (const syntax::Rule& rule : file.rules) claim(rule.handle, handles_, imported);
    if (chain_.empty()) warn_of_clashes();
    return imported_by_[&file] = std::move(imported);
  }

  void claim(const syntax::Name& name, Owners& owners, const std::set<const Source*>& imported) {
    const auto [entry, is_new] = owners.try_emplace(name.text, name.place);
    const Place earlier = entry->second;
    if (is_new || (earlier.source == name.place.source && &owners == &handles_)) return;
    if (earlier.source == name.place.source) {
      diagnostics_.error(name.place, fmt::format("{} is defined twice, also at {}; remove or rename one",
                                                 quoted_name(name.text), earlier.brief()));
      return;
    }
    if (!imported.contains(earlier.source)) clashes_.push_back({&name, earlier, &entry->second});
    entry->second = name.place;
  }

  void warn_of_clashes() {
    for (const auto& [name, earlier, owner] : clashes_) {
      if (owner->source != name->place.source) continue;  // the importing file has settled it
      diagnostics_.warn(name->place, fmt::format("{} replaces the one imported from {}; rename one, or define your own",
                                                 quoted_name(name->text), earlier.brief()));
    }
  }

  template <class Definition>
  static void keep(const std::vector<Definition>& all, syntax::Name Definition::*name, const Owners& owners,
                   std::vector<const Definition*>& kept) {
    for (const Definition& definition : all) {
      const auto& [text, place] = definition.*name;
      const Place owner = owners.at(text);
      if (owner.source == place.source && owner.offset == place.offset) kept.push_back(&definition);
    }
  }

  struct Clash {
    const syntax::Name* name;
    Place earlier;
    const Place* owner;
  };

  Library& library_;
  Diagnostics& diagnostics_;
  std::vector<std::filesystem::path> chain_;
  std::vector<const syntax::File*> files_;
  std::map<const syntax::File*, std::set<const Source*>> imported_by_;
  Owners values_, includes_, handles_;
  std::vector<Clash> clashes_;
};

}  // namespace

Definitions gather_definitions(const syntax::File& file, Library& library, Diagnostics& diagnostics) {
  return Gatherer(library, diagnostics).gather(file);
}

}  // namespace sgen
