#pragma once

#include "sgen/generation.hpp"

namespace sgen::app {

/// As schemas/trace.schema.json describes it.
std::string trace_text(const Variant& variant, std::span<const std::shared_ptr<const RewriteLog>> rewrite_logs);

/// Gives `variant` the trace's seed, and those of its attributes that it does not set itself. Throws `Error`.
Steering read_trace(const std::filesystem::path& path, Variant& variant);

}  // namespace sgen::app
