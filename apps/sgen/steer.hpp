#pragma once

#include "sgen/sgen.hpp"

namespace sgen::app {

/// The options that steer or record `assemble`.
struct SteeringOptions {
  bool is_interactive = false;
  std::filesystem::path trace;
  std::filesystem::path replay;

  bool is_used() const { return is_interactive || !trace.empty() || !replay.empty(); }
};

/// As `Grammar::generate`. A trace that is replayed changes `variant`.
Result generate_steered(const Grammar& grammar, Variant& variant, const GenerateOptions& options,
                        const SteeringOptions& flags);

}  // namespace sgen::app
