#pragma once

#include "base/json.hpp"
#include "sgen/sgen.hpp"

namespace sgen::batch {

/// Adds the names of the reports in a model's statistics, which may be null.
void gather_reports(const Json& statistics, std::set<std::string>& names);

/// Passes a criterion's hints on reports to `on_message`. Throws `Error` with them instead if the run is pedantic.
void hint_at_unmade_reports(const Criterion& criterion, const std::set<std::string>& made,
                            const GenerateOptions& options);

}  // namespace sgen::batch
