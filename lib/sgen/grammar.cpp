#include <map>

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

Grammar::Grammar(const std::filesystem::path& file, const LoadOptions& options)
    : loaded_(std::make_shared<Loaded>(file, options)) {}

const std::vector<Diagnostic>& Grammar::warnings() const { return loaded_->program.warnings; }

Grammar::Loaded::Loaded(const std::filesystem::path& file, const LoadOptions& options)
    : library(operations(), options.search_folders, options.on_file), program(library.program(file, {})) {}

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

void MessageFilter::operator()(const Diagnostic& message) {
  if (message.severity == Severity::warning && (!warnings_.add(message) || is_strict_)) return;
  if (receiver_) receiver_(message);
}

void MessageFilter::refuse_warnings() const {
  std::vector<Diagnostic> errors = warnings_.sorted();
  if (!is_strict_ || errors.empty()) return;
  std::transform(errors.begin(), errors.end(), errors.begin(), as_strict_error);
  throw Error(std::move(errors));
}

Diagnostic as_strict_error(Diagnostic warning) {
  if (warning.severity == Severity::warning) warning.message += " [a warning, made an error by --strict]";
  warning.severity = Severity::error;
  return warning;
}

}  // namespace sgen
