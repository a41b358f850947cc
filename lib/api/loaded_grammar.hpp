#pragma once

#include "derive/model.hpp"
#include "sgen/options.hpp"

namespace sgen {

/// What a `Grammar` holds.
struct LoadedGrammar {
  LoadedGrammar(const std::filesystem::path& file, const LoadOptions& options);

  /// The model of a variant, with its attributes evaluated. Throws `Error`.
  std::shared_ptr<Model> model(const Variant& variant, const Limits& limits, bool is_lenient = false);

  Library library;
  const Program& program;
  std::vector<Diagnostic> warnings;
  std::vector<Diagnostic> hints;
};

}  // namespace sgen
