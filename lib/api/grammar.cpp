
#include "api/derivation.hpp"
#include "api/public_values.hpp"
#include "base/cancellation_scope.hpp"
#include "ops/table.hpp"
#include "sgen/sgen.hpp"

namespace sgen {

const char* version() { return SGEN_VERSION; }

Grammar::Grammar(const std::filesystem::path& file, const LoadOptions& options) {
  const CancellationScope scope(options.cancellation);
  loaded_ = std::make_shared<LoadedGrammar>(file, options);
}

const std::filesystem::path& Grammar::path() const { return loaded_->program.source->path(); }

const std::vector<Diagnostic>& Grammar::warnings() const { return loaded_->warnings; }

const std::vector<Diagnostic>& Grammar::hints() const { return loaded_->hints; }

std::vector<std::filesystem::path> Grammar::files_behind(const std::filesystem::path& file) const {
  const std::set<std::filesystem::path> files = loaded_->library.files_behind(file);
  return {files.begin(), files.end()};
}

std::vector<TreeNode> Grammar::tree(const Variant& variant, std::uint32_t depth, const GenerateOptions& options) const {
  std::vector<TreeNode> nodes;
  visit_tree(variant, depth, options, [&](const TreeNode& node) { nodes.push_back(node); });
  return nodes;
}

void Grammar::visit_tree(const Variant& variant, std::uint32_t depth, const GenerateOptions& options,
                         const std::function<void(const TreeNode&)>& on_node) const {
  const auto pass_on = [&](const TreeEntry& entry) {
    const auto material = entry.material != nullptr ? std::optional(entry.material->name) : std::nullopt;
    on_node({std::string(entry.name), entry.level, to_public(entry.scope), material, entry.is_terminal, entry.faces});
  };
  run_with(options, [&] {
    MessageFilter messages = messages_for(options);
    Derivation derivation(loaded_, variant, options, messages);
    if (on_node) derivation.record.on_tree_node = pass_on;
    derivation.run(nullptr, options, messages, {.max_level = depth});
  });
}

LoadedGrammar::LoadedGrammar(const std::filesystem::path& file, const LoadOptions& options)
    : library(rule_loader(), options.search_folders, options.on_file, options.read_file),
      program(library.program(file, {})) {
  for (const Diagnostic& remark : program.remarks)
    (remark.severity == Severity::hint ? hints : warnings).push_back(remark);
}

std::shared_ptr<Model> LoadedGrammar::model(const Variant& variant, const Limits& limits, bool is_lenient) {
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
