#pragma once

#include "derive/model.hpp"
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
};

/// Passes messages on, each warning once for its place. Where warnings are errors, it keeps them for `refuse_warnings`.
class MessageFilter {
 public:
  MessageFilter(std::function<void(const Diagnostic&)> receiver, bool is_strict)
      : receiver_(std::move(receiver)), is_strict_(is_strict) {}

  void operator()(const Diagnostic& message);
  /// Throws `Error` if warnings are errors and there were any.
  void refuse_warnings() const;

 private:
  std::function<void(const Diagnostic&)> receiver_;
  bool is_strict_;
  Diagnostics warnings_;
};

/// A warning as the error that `--strict` makes of it.
Diagnostic as_strict_error(Diagnostic warning);

}  // namespace sgen
