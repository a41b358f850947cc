#pragma once

#include <functional>
#include <vector>

#include "base/source.hpp"

namespace sgen {

/// Which messages count as errors: warnings under `--strict`, and hints as well under `--pedantic`.
struct Strictness {
  bool is_strict = false;
  bool is_pedantic = false;

  bool refuses(const Diagnostic& message) const;
  /// The message as an error if it is refused, and else as it is.
  Diagnostic applied_to(Diagnostic message) const;
};

/// Passes messages on, each warning and hint once for its place. It holds back those that count as errors.
class MessageFilter {
 public:
  MessageFilter(std::function<void(const Diagnostic&)> receiver, Strictness strictness)
      : receiver_(std::move(receiver)), strictness_(strictness) {}

  void operator()(const Diagnostic& message);
  /// Throws `Error` with the messages that were held back, if there are any.
  void throw_refused() const;

 private:
  std::function<void(const Diagnostic&)> receiver_;
  Strictness strictness_;
  Diagnostics seen_;
};

}  // namespace sgen
