#include "base/files.hpp"
#include "language/features.hpp"
#include "ops/table.hpp"

namespace sgen::language {
namespace {

// The protocol's numbers for the kinds of item, from which a client takes their icons.
enum class ItemKind : std::uint8_t {
  method = 2,
  function = 3,
  variable = 6,
  type = 7,
  module = 9,
  property = 10,
  keyword = 14,
  file = 17,
  constant = 21
};

// The kind of file that a parameter names, with the extensions to offer.
std::optional<std::pair<FileKind, std::set<std::string>>> files_for(ParameterType type) {
  if (type == ParameterType::mesh) return {{FileKind::mesh, {"glb", "gltf", "obj", "off", "ply", "rule", "stl"}}};
  if (type == ParameterType::image) return {{FileKind::image, {"bmp", "gif", "jpeg", "jpg", "png", "pnm", "tga"}}};
  if (type == ParameterType::map)
    return {
        {FileKind::map,
         {"asc", "fgb", "geojson", "geojsonl", "geojsons", "gpkg", "json", "osm", "pbf", "shp", "tif", "tiff", "zip"}}};
  return std::nullopt;
}

class Completer {
 public:
  explicit Completer(Request& request)
      : request_(request), document_(request.document), lexemes_(document_.lexemes), offset_(request.offset()) {}

  Json items() && {
    std::size_t last = lexemes_.last_before(offset_);
    const Lexeme& at = lexemes_[last];
    const std::string_view text = document_.source.text();
    const bool is_closed = at.end > at.begin + 1 && text[at.end - 1] == '"';
    if (at.kind == Lexeme::Kind::string && (offset_ < at.end || (offset_ == at.end && !is_closed))) {
      add_files(last);
    } else if (offset_ > at.end || at.kind != Lexeme::Kind::number) {
      if (offset_ <= at.end && at.kind != Lexeme::Kind::symbol && at.kind != Lexeme::Kind::string) --last;
      if (!is_in_comment(text.substr(at.end, offset_ - std::min(at.end, offset_)))) add_words(last);
    }
    return std::move(items_);
  }

 private:
  // `gap` holds nothing but blanks and comments.
  static bool is_in_comment(std::string_view gap) {
    for (std::size_t start = gap.find('/'); start != std::string_view::npos; start = gap.find('/', start)) {
      const std::string_view closing = gap.substr(start).starts_with("//") ? "\n" : "*/";
      if ((start = gap.find(closing, start + 2)) == std::string_view::npos) return true;
      start += closing.size();
    }
    return false;
  }

  // Of two items with one label, the first hides the other.
  void add(const std::string& label, ItemKind kind, const std::string& detail = "", std::string_view summary = "") {
    if (!labels_.insert(label).second) return;
    Json& item = items_.emplace_back(Json{{"label", label}, {"kind", static_cast<int>(kind)}});
    if (!detail.empty()) item["detail"] = detail;
    if (!summary.empty()) item["documentation"] = {{"kind", "markdown"}, {"value", summary}};
  }

  void add_keywords(std::initializer_list<const char*> words) {
    for (const char* word : words) add(word, ItemKind::keyword);
  }

  // A handle that has no rule yet is offered too, since writing that rule is the next thing to do.
  void add_defined(Symbol::Kind kind) {
    const std::size_t typed = document_.word_at(offset_);
    for (const Document* one : request_.workspace.with_imports(document_)) {
      for (std::size_t i = 0; i < one->symbols.size(); ++i) {
        const Symbol& symbol = one->symbols[i];
        if (symbol.kind != kind || (one == &document_ && i == typed) ||
            (!one->defines[i] && kind != Symbol::Kind::handle))
          continue;
        add(symbol.name, kind == Symbol::Kind::handle    ? ItemKind::type
                         : kind == Symbol::Kind::include ? ItemKind::module
                         : one->lexemes[i - 1].is("fn")  ? ItemKind::function
                                                         : ItemKind::variable);
      }
    }
  }

  void add_operations(bool wants_roots) {
    for (const auto& [name, operation] : operations()) {
      if ((operation->kind == Operation::Kind::root) == wants_roots)
        add(std::string(name), ItemKind::method, operation->signature.text(), operation->entry.summary);
    }
  }

  void add_words(std::size_t last) {
    switch (document_.context_after(last)) {
      case Document::Context::head:
        if (last != no_index && !lexemes_[last].is(";")) return;
        add_keywords({"attr", "fn", "import", "include", "rewrite"});
        return add_defined(Symbol::Kind::handle);
      case Document::Context::root: return add_operations(true);
      case Document::Context::chain:
        add_keywords({"if", "else", "for", "let"});
        add_defined(Symbol::Kind::handle);
        return add_operations(false);
      case Document::Context::expression:
        return lexemes_[last].is(".") ? add_members(lexemes_[last - 1]) : add_values(last);
    }
  }

  void add_members(const Lexeme& owner) {
    constexpr std::string_view prefix = "scope.";
    for (const BuiltinValue& value : builtin_values()) {
      if (owner.is("scope") && value.name.starts_with(prefix))
        add(std::string(value.name.substr(prefix.size())), ItemKind::property, "", value.entry.summary);
    }
    for (const char* axis : {"x", "y", "z"}) {
      if (!owner.is("scope")) add(axis, ItemKind::property);
    }
  }

  void add_values(std::size_t last) {
    const std::size_t bracket = document_.bracket_after(last);
    if (bracket != no_index && bracket > 0 && lexemes_[bracket].is("(") &&
        (last == bracket || lexemes_[last].is(","))) {
      const std::optional<Explanation> callee = explain(request_.workspace, document_, document_.symbols[bracket - 1]);
      for (const Signature::Parameter& parameter :
           callee && callee->signature ? callee->signature->parameters : std::vector<Signature::Parameter>())
        add(parameter.name + " = ", ItemKind::property, parameter.fallback);
    }
    for (const Symbol& local : document_.locals_after(last)) add(local.name, ItemKind::variable);
    add_defined(Symbol::Kind::value);
    for (const auto& [name, builtin] : builtins())
      add(std::string(name), ItemKind::function, builtin->signature.text(), builtin->entry.summary);
    for (const BuiltinValue& value : builtin_values())
      add(std::string(value.name.substr(0, value.name.find('.'))), ItemKind::constant);
    add_keywords({"true", "false", "fn"});
  }

  void add_files(std::size_t string) {
    const std::size_t bracket = lexemes_[string].parent;
    auto wanted = lexemes_[string - 1].is("import") || lexemes_[string - 2].is("include")
                      ? std::optional(std::pair(FileKind::rules, std::set<std::string>{"rule"}))
                      : std::nullopt;
    if (const auto called = operations().find(lexemes_[bracket - 1].text);
        bracket != no_index && called != operations().end()) {
      const std::vector<std::size_t> arguments = document_.items_of(bracket);
      const auto position =
          static_cast<std::size_t>(std::find(arguments.begin(), arguments.end(), string) - arguments.begin());
      if (position < std::min(arguments.size(), called->second->types.size()))
        wanted = files_for(called->second->type(position));
    }
    if (!wanted) return;
    const auto& [kind, extensions] = *wanted;
    if (kind == FileKind::mesh) add_defined(Symbol::Kind::include);
    const std::string& typed = lexemes_[string].text;
    const std::string subfolder = typed.substr(0, typed.rfind('/') + 1);
    constexpr std::size_t most_files = 2000;
    std::set<std::string> names;
    for (const std::filesystem::path& folder :
         folders_to_search(kind, {&document_.path(), 1}, request_.workspace.search_folders)) {
      std::error_code problem;
      for (std::filesystem::directory_iterator entry(folder / subfolder, problem);
           !problem && entry != std::filesystem::directory_iterator() && names.size() < most_files;
           entry.increment(problem)) {
        if (extensions.contains(extension_of(entry->path())) && entry->path() != document_.path())
          names.insert(subfolder + entry->path().filename().string());
      }
    }
    for (const std::string& name : names) add(name, ItemKind::file);
    // A client would take only the part after a dot or a slash for the word to replace.
    const std::size_t start = lexemes_[string].begin + (document_.source.text()[lexemes_[string].begin] == '"' ? 1 : 0);
    for (Json& item : items_)
      item["textEdit"] = {{"range", request_.positions.range(start, offset_)}, {"newText", item["label"]}};
  }

  Request& request_;
  const Document& document_;
  const Lexemes& lexemes_;
  std::size_t offset_;
  Json items_ = Json::array();
  std::set<std::string> labels_;
};

}  // namespace

Json complete(Request& request) { return Completer(request).items(); }

}  // namespace sgen::language
