#pragma once

#include "batch/verdict.hpp"

namespace sgen::batch {

/// Writes a test case for each variant. One that failed, or that differs from the baseline, is a failure.
void write_junit(const Manifest& manifest, const Verdict& verdict, const std::filesystem::path& path);

}  // namespace sgen::batch
