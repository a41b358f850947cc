#pragma once

#include <nlohmann/json.hpp>

#include "derive/model.hpp"
#include "mesh/measures.hpp"

namespace sgen {

using Json = nlohmann::ordered_json;

/// As schemas/statistics.schema.json describes it, for a mesh that no grammar made.
Json statistics_of(const Measures& measures);
/// The same for a derived model.
Json statistics_of(const Measures& measures, const Model& model, const Totals& totals, const Record& record);

/// Whole numbers get no decimal point. A function or a share becomes a string.
Json json_of(const Value& value);
Json json_of(Vec3 point);

/// Indented, with a final line end. Bytes that are not UTF-8, as a file name may have, become U+FFFD.
std::string text_of(const Json& json);
/// The same on one line, without its end.
std::string line_of(const Json& json);

}  // namespace sgen
