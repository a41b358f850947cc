// Small maps in GeoJSON, for tests.

#pragma once

#include <fmt/ranges.h>

#include "support/support.hpp"

namespace sgen::test {

/// `properties` are the members of that object, without its braces.
inline std::string map_feature(const std::string& type, const std::string& coordinates, const std::string& properties) {
  return fmt::format(R"({{"type": "Feature", "properties": {{{}}}, "geometry": {{"type": "{}", "coordinates": {}}}}})",
                     properties, type, coordinates);
}

inline std::string map_line(const std::vector<Vec2>& points, const std::string& properties = "") {
  Words positions;
  for (const Vec2 point : points) positions.push_back(fmt::format("[{}, {}]", point.x, point.y));
  return map_feature("LineString", fmt::format("[{}]", fmt::join(positions, ", ")), properties);
}

inline std::string map_box(double x, double y, double w, double h, const std::string& properties = "") {
  return map_feature("Polygon",
                     fmt::format("[[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}], [{0}, {1}]]]", x, y, x + w, y + h),
                     properties);
}

inline std::string map_point(double x, double y, const std::string& properties = "") {
  return map_feature("Point", fmt::format("[{}, {}]", x, y), properties);
}

inline std::string map_of(const Words& features, const std::string& system = "") {
  const std::string crs = R"("crs": {"type": "name", "properties": {"name": ")" + system + R"("}}, )";
  return fmt::format("{{\"type\": \"FeatureCollection\", {}\"features\": [\n{}]}}", system.empty() ? "" : crs,
                     fmt::join(features, ",\n"));
}

/// `rules` find these bytes under the name "m".
inline Built build_on(const std::string& map, const std::string& rules) {
  const Scratch scratch;
  scratch.write("m", map);
  return build_file(scratch.write("a.rule", rules));
}

inline std::string refusal_on(const std::string& map, const std::string& rules) {
  return error_in([&] { build_on(map, rules); });
}

/// What was printed, with a semicolon between messages.
inline std::string printed_by(const Built& built) {
  Words texts;
  for (const Diagnostic& message : built.messages) {
    if (message.severity == Severity::print) texts.push_back(message.message);
  }
  return fmt::format("{}", fmt::join(texts, "; "));
}

}  // namespace sgen::test
