#pragma once

#include "derive/model.hpp"
#include "sgen/message_filter.hpp"
#include "sgen/sgen.hpp"

namespace sgen {

struct Grammar::Loaded {
  Loaded(const std::filesystem::path& file, const LoadOptions& options);

  /// The model of a variant, with its attributes evaluated. Throws `Error`.
  std::shared_ptr<Model> model(const Variant& variant, const Limits& limits, bool is_lenient = false);

  /// The same, for a look at domains and kinds: an attribute that fails with these settings is left without a value.
  std::shared_ptr<Model> survey(const Variant& variant, const Limits& limits) { return model(variant, limits, true); }

  Library library;
  const Program& program;
  std::vector<Diagnostic> warnings;
  std::vector<Diagnostic> hints;
};

}  // namespace sgen
