#pragma once

#include "base/json.hpp"
#include "derive/model.hpp"
#include "mesh/measures.hpp"

namespace sgen {

/// As schemas/statistics.schema.json describes it, for a mesh that no grammar made.
Json statistics_of(const Measures& measures);
/// The same for a derived model.
Json statistics_of(const Measures& measures, const Model& model, const Totals& totals, const Record& record);

/// A function or a share becomes a string.
Json json_of(const Value& value);
Json json_of(Vec3 point);

}  // namespace sgen
