#include <map>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"
#include "ops/table.hpp"
#include "sgen/loaded.hpp"

namespace sgen {

const char* version() { return SGEN_VERSION; }

std::optional<Format> format_named(const std::string& extension) {
  static const std::map<std::string, Format> formats{{"obj", Format::obj}, {"off", Format::off}, {"glb", Format::glb},
                                                     {"stl", Format::stl}, {"ply", Format::ply}, {"png", Format::png}};
  const auto found = formats.find(lower_case(extension));
  return found == formats.end() ? std::nullopt : std::optional(found->second);
}

Grammar::Grammar(const std::filesystem::path& file, const LoadOptions& options) {
  const CancellationScope scope(options.cancellation);
  loaded_ = std::make_shared<Loaded>(file, options);
}

const std::vector<Diagnostic>& Grammar::warnings() const { return loaded_->warnings; }

const std::vector<Diagnostic>& Grammar::hints() const { return loaded_->hints; }

Grammar::Loaded::Loaded(const std::filesystem::path& file, const LoadOptions& options)
    : library(rule_loader(), options.search_folders, options.on_file, options.read_file),
      program(library.program(file, {})) {
  for (const Diagnostic& remark : program.remarks)
    (remark.severity == Severity::hint ? hints : warnings).push_back(remark);
}

std::shared_ptr<Model> Grammar::Loaded::model(const Variant& variant, const Limits& limits, bool is_lenient) {
  // A function typed as a value reports its faults in the typed text, so the text lives as long as the model.
  struct Owner {
    std::vector<std::shared_ptr<const Source>> texts;
    std::optional<Model> model;
  };
  const auto owner = std::make_shared<Owner>();
  std::vector<Override> overrides;
  for (const auto& [name, text] : variant.attributes) {
    overrides.push_back(typed_override(name, text, owner->texts.emplace_back()));
  }
  return {owner, &owner->model.emplace(program, library, variant.seed, overrides, limits, is_lenient)};
}

}  // namespace sgen
