#include "check/check.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "check/chains.hpp"
#include "check/definitions.hpp"
#include "check/hints.hpp"
#include "check/tags.hpp"
#include "syntax/advice.hpp"

namespace sgen {
namespace {

class Checker {
 public:
  Checker(const syntax::File& file, Library& library, const Language& language)
      : file_(file), library_(library), language_(language) {
    program_->source = file.source;
  }

  std::unique_ptr<Program> run() {
    collecting([&] {
      const Definitions definitions = gather_definitions(file_, library_, diagnostics_);
      for (const syntax::Rewrite* rewrite : definitions.rewrites)
        program_->attributes.declare_rewrite(rewrite->name.text);
      program_->attributes.compile(definitions.attributes, definitions.functions, diagnostics_);
      for (const syntax::Include* include : definitions.includes) compile_include(*include);
      compile_rules(definitions.rules);
      for (const syntax::Rewrite* rewrite : definitions.rewrites) compile_rewrite(*rewrite);
      const std::set<const Rule*> reached = reach_from_roots();
      warn_of_handles(reached);
      library_.read_ahead(mesh_files_of(reached));
      std::vector<References::Named> tags;
      for (const Rule& rule : program_->rules) {
        if (!reached.contains(&rule)) continue;
        for (const References::Named& named : references_[&rule].names) {
          if (named.type == ParameterType::tag || named.type == ParameterType::tagged) {
            tags.push_back(named);
          } else {
            collecting([&] { load(named); });
          }
        }
      }
      check_tags(*program_, tags, imported_tags(), diagnostics_);
      language_.check_rewrites(*program_, diagnostics_);
      if (diagnostics_.error_count() > 0) return;
      for (const Node& node : program_->nodes) {
        if (node.may_be_smooth) program_->may_be_smooth = true;
      }
      add_hints(*program_, reached, diagnostics_);
    });
    std::vector<Diagnostic>& remarks = program_->remarks = diagnostics_.sorted();
    if (diagnostics_.error_count() == 0) return std::move(program_);
    std::erase_if(remarks, [](const Diagnostic& remark) { return remark.severity == Severity::hint; });
    throw Error(remarks);
  }

 private:
  template <class Work>
  void collecting(const Work& work) {
    try {
      work();
    } catch (const Error& error) {
      diagnostics_.add(error);
    }
  }

  const Program& use_program(const std::filesystem::path& path, Place place) {
    const Program& other = library_.program(path, place);
    for (const Diagnostic& remark : other.remarks) diagnostics_.add(remark);
    program_->textured.names.insert(other.textured.names.begin(), other.textured.names.end());
    program_->textured.may_be_any = program_->textured.may_be_any || other.textured.may_be_any;
    program_->may_be_smooth = program_->may_be_smooth || other.may_be_smooth;
    return other;
  }

  void compile_include(const syntax::Include& written) {
    Include& include = program_->includes.emplace_back(Include{written.name});
    const auto& [name, place] = written.file;
    collecting([&, &name = name, place = place] {
      include.program = &use_program(library_.find(name, FileKind::rules, place, *file_.source), place);
    });
    for (const syntax::Binding& setting : written.overrides) {
      Compiler compiler(program_->attributes.globals(), diagnostics_, false);
      include.settings.push_back({setting.name, compiler.compile(*setting.value)});
      include.slots = std::max(include.slots, compiler.slots());
      if (include.program == nullptr) continue;
      collecting([&] { include.program->attributes.index_of(setting.name.text, setting.name.place); });
    }
  }

  // A rule's key counts only among the rules of its own handle. So adding or removing another handle changes no random
  // draw.
  Rule& add_rule(const syntax::Name& handle, const syntax::Parameters& parameters, std::size_t position) {
    Rule& rule = program_->rules.emplace_back();
    rule.signature = signature_of(handle.text, parameters);
    rule.key = Address().named(handle.text).child(position).bits();
    rule.place = handle.place;
    return rule;
  }

  void compile_rules(const std::vector<const syntax::Rule*>& rules) {
    for (const syntax::Rule* written : rules) {
      Handle& handle = program_->handles.try_emplace(written->handle.text, Handle{written->handle.text}).first->second;
      handle.rules.push_back(&add_rule(written->handle, written->parameters, handle.rules.size()));
    }
    for (std::size_t i = 0; i < rules.size(); ++i) {
      Rule& rule = program_->rules[i];
      references_[&rule] = ChainCompiler(*program_, rule, language_, diagnostics_, true).compile(*rules[i]);
    }
    std::map<std::string, std::size_t> roots_of_handle;
    for (const syntax::Root& written : file_.roots) {
      Rule& root = add_rule(written.handle, {}, roots_of_handle[written.handle.text]++);
      program_->roots.push_back(&root);
      references_[&root] = ChainCompiler(*program_, root, language_, diagnostics_, false).compile(written);
    }
  }

  void compile_rewrite(const syntax::Rewrite& written) {
    Rule& rule = add_rule(written.name, {}, 0);
    Rewrite& rewrite = program_->rewrites[written.name.text] = {written.name.text, {}, &rule};
    references_[&rule] = ChainCompiler(*program_, rule, language_, diagnostics_, true).compile(written, rewrite);
  }

  // Which rewrites are listed is known only in the derivation, so all count as reached.
  std::set<const Rule*> reach_from_roots() {
    std::vector<const Rule*> open = program_->roots;
    for (const auto& [name, rewrite] : program_->rewrites) open.push_back(rewrite.rule);
    std::set<const Rule*> reached(open.begin(), open.end());
    std::set<const Handle*> called;
    while (!open.empty()) {
      const Rule* const rule = open.back();
      open.pop_back();
      for (const Node* call : references_[rule].calls) {
        if (!called.insert(call->handle).second) continue;
        reached.insert(call->handle->rules.begin(), call->handle->rules.end());
        open.insert(open.end(), call->handle->rules.begin(), call->handle->rules.end());
      }
    }
    return reached;
  }

  void warn_of_handles(const std::set<const Rule*>& reached) {
    std::vector<std::string_view> known{"Nothing"};
    for (const auto& [name, handle] : program_->handles) {
      if (!handle.rules.empty()) known.push_back(name);
    }
    if (program_->roots.empty()) {
      diagnostics_.warn({file_.source.get(), 0},
                        "this file has no root, so its model is empty; add one, such as Lot = rect(0, 0, 10, 10);");
    }
    std::set<std::string_view> mentioned;
    for (const Rule& rule : program_->rules) {
      if (diagnostics_.is_full(Severity::warning)) return;
      const bool is_own = rule.place.source == file_.source.get();
      const std::string& name = rule.signature.name;
      if (is_own && !reached.contains(&rule) && !program_->roots.empty() && mentioned.insert(name).second) {
        diagnostics_.warn(rule.place, fmt::format("{} is unreachable, since no root leads to it; use it or remove it",
                                                  quoted_name(name)));
      }
      if (!is_own && !reached.contains(&rule)) continue;
      for (const Node* call : references_[&rule].calls) {
        const Handle& handle = *call->handle;
        if (!handle.rules.empty() || means_nothing(handle.name) || !mentioned.insert(handle.name).second) continue;
        if (diagnostics_.is_full(Severity::warning)) return;
        std::string hint = did_you_mean(handle.name, known);
        if (hint.empty())
          hint = syntax::advice_on_handle(
              handle.name, [&](const std::string& small) { return language_.operations.contains(small); });
        diagnostics_.warn(call->place, fmt::format("{} has no rule, so it derives nothing{}", quoted_name(handle.name),
                                                   hint.empty() ? "; write Nothing if that is meant" : hint));
      }
    }
  }

  // Those that cannot be found are left out here, and are reported when they are loaded.
  std::vector<std::filesystem::path> mesh_files_of(const std::set<const Rule*>& rules) {
    std::set<std::filesystem::path> files;
    for (const Rule& rule : program_->rules) {
      if (!rules.contains(&rule)) continue;
      for (const auto& [type, name, place, node] : references_[&rule].names) {
        if (type != ParameterType::mesh || !name || program_->find_include(*name) != nullptr) continue;
        const Search search = library_.search(*name, FileKind::mesh, place, *file_.source);
        if (search.found && !is_rule_file(*search.found)) files.insert(*search.found);
      }
    }
    return {files.begin(), files.end()};
  }

  void load(const References::Named& named) {
    const auto& [type, name, place, node] = named;
    TexturedNames& textured = program_->textured;
    if (!name) {
      textured.may_be_any = textured.may_be_any || type == ParameterType::mesh || type == ParameterType::textured;
      if (type == ParameterType::mesh) program_->may_be_smooth = true;
    } else if (type == ParameterType::textured) {
      textured.names.insert(*name);
    } else if (diagnostics_.is_full(Severity::error)) {
      return;
    } else if (type == ParameterType::map) {
      if (!name->empty() || node->arguments.names.size() == 1) load_map(*name, *node);
    } else if (type == ParameterType::image) {
      const std::string warning = library_.image(*name, place, *file_.source).warning;
      if (!warning.empty()) diagnostics_.warn(place, warning);
    } else if (program_->find_include(*name) == nullptr && loaded_.emplace(place.source, *name).second) {
      load_part(*name, place);
    }
  }

  std::set<std::string> imported_tags() {
    std::set<std::string> names;
    for (const Rule& rule : program_->rules) {
      for (const References::Named& named : references_[&rule].names) {
        if (named.type == ParameterType::tag && named.name && rule.place.source != file_.source.get())
          names.insert(*named.name);
      }
    }
    return names;
  }

  void load_map(const std::string& name, const Node& node) {
    const MapFile& map = library_.map(library_.find(name, FileKind::map, node.place, *file_.source), node.place);
    if (map.encoding_hint) diagnostics_.add(*map.encoding_hint);
    // With more arguments, one of them may say that the coordinates are no degrees.
    const std::vector<std::string>& given = node.arguments.names;
    const bool may_have_crs = given.size() > 2 || std::count(given.begin(), given.end(), "crs") > 0;
    if (map.swapped_error && map.layers[0].system.empty() && !may_have_crs) throw Error(*map.swapped_error);
  }

  void load_part(const std::string& name, Place place) {
    Library::PartFile file;
    try {
      file = library_.find_part(name, place, *file_.source);
    } catch (const Error&) {
      std::vector<std::string_view> includes;
      for (const Include& include : program_->includes) includes.push_back(include.name.text);
      const std::string hint = did_you_mean(std::filesystem::path(name).stem().string(), includes);
      if (hint.empty()) throw;
      place.fail(fmt::format("{} is neither an include nor a file that sgen can find{}", quoted_name(name), hint));
    }
    if (is_rule_file(file.path)) {
      use_program(file.path, place);
      return;
    }
    const MeshFile& mesh = library_.mesh(file, place);
    for (const Diagnostic& remark : mesh.remarks) diagnostics_.add(remark);
    if (mesh.mesh.has_smooth_faces()) program_->may_be_smooth = true;
    for (const Material& material : mesh.materials) {
      if (material.needs_uv && material.is_shared) program_->textured.names.insert(material.name);
    }
  }

  const syntax::File& file_;
  Library& library_;
  const Language& language_;
  Diagnostics diagnostics_;
  std::unique_ptr<Program> program_ = std::make_unique<Program>();
  std::map<const Rule*, References> references_;
  std::set<std::pair<const Source*, std::string>> loaded_;
};

}  // namespace

const Include* Program::find_include(std::string_view name) const {
  const auto found = std::find_if(includes.begin(), includes.end(), [&](const Include& include) {
    const std::string& own = include.name.text;
    return name.starts_with(own) &&
           (name.size() == own.size() || lower_case(std::string(name.substr(own.size()))) == ".obj");
  });
  return found == includes.end() ? nullptr : &*found;
}

std::unique_ptr<Program> check(const syntax::File& file, Library& library, const Language& language) {
  return Checker(file, library, language).run();
}

}  // namespace sgen
