#include "map/map_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"

namespace sgen {

std::string description_of(const Feature& feature) {
  std::vector<std::string> signs;
  if (!feature.id.empty()) signs.push_back(quoted_name(feature.id));
  if (feature.line > 0) signs.push_back(fmt::format("line {}", feature.line));
  if (signs.empty()) return fmt::format("feature {}", feature.number);
  return fmt::format("feature {} ({})", feature.number, fmt::join(signs, ", "));
}

FeatureKind leading_kind(const MapLayer& layer) {
  for (const FeatureKind kind : {FeatureKind::polygon, FeatureKind::line}) {
    if (std::any_of(layer.features.begin(), layer.features.end(), [&](const Feature& one) { return one.has(kind); }))
      return kind;
  }
  return FeatureKind::point;
}

Bounds extent_of(const MapLayer& layer) {
  Bounds box;
  const FeatureKind kind = leading_kind(layer);
  for (const Feature& feature : layer.features)
    for_each_position(feature, kind, [&](Vec2 point) { box.add(Vec3{point.x, point.y, 0}); });
  return box;
}

}  // namespace sgen
