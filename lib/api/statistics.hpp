#pragma once

#include "api/derivation.hpp"
#include "asset/asset.hpp"
#include "base/json.hpp"
#include "mesh/measures.hpp"

namespace sgen {

/// As schemas/statistics.schema.json describes it, for a mesh that no grammar made.
Json statistics_of(const Measures& measures);
/// The same for a derived model.
Json statistics_of(const Measures& measures, const Derivation& derivation);
/// The asset may lack solids that are in every level, since the statistics have counted those already.
void add_levels_and_colliders(Json& statistics, const asset::Asset& asset);

Json json_of_geolocation(Vec2 degrees);

}  // namespace sgen
