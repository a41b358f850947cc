#pragma once

#include "api/derivation.hpp"
#include "base/json.hpp"
#include "mesh/measures.hpp"

namespace sgen {

/// As schemas/statistics.schema.json describes it, for a mesh that no grammar made.
Json statistics_of(const Measures& measures);
/// The same for a derived model.
Json statistics_of(const Measures& measures, const Derivation& derivation);

}  // namespace sgen
