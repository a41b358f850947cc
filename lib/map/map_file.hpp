// What a map file holds, whatever its format, in the file's own coordinates. The modules that read most formats
// (apps/maps) fill these structures too, so this header needs nothing that must be linked.

#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/diagnostic.hpp"
#include "mesh/profile.hpp"

namespace sgen {

enum class FeatureKind : std::uint8_t { polygon, line, point };

/// What a file says of one thing on a map.
struct Feature {
  using Property = std::variant<double, bool, std::string>;

  bool has(FeatureKind wanted) const {
    return wanted == FeatureKind::polygon ? !polygons.empty()
           : wanted == FeatureKind::line  ? !lines.empty()
                                          : !points.empty();
  }

  /// Null is left out, and the members of lists and objects have dotted names. The feature's own id is among them,
  /// unless a property has that name.
  std::map<std::string, Property, std::less<>> properties;
  std::string id;  ///< Empty where it has none.
  /// Each has its outer ring first.
  std::vector<std::vector<Ring>> polygons;
  std::vector<std::vector<Vec2>> lines;
  std::vector<Vec2> points;
  std::string kind;        ///< The name of its geometry in GeoJSON, if it was read from that.
  std::size_t line = 0;    ///< 0 in a file that is not text.
  std::size_t number = 0;  ///< From 1, through all layers.
  bool shares_id = false;  ///< Whether another feature of its layer has the same id.
};

/// "feature 3 ('way/17', line 40)".
std::string description_of(const Feature& feature);

struct MapLayer {
  std::string name;
  /// The coordinate system as the file names it, by a code or in well-known text. It is empty if the file names none.
  std::string system;
  std::vector<Feature> features;
};

/// The kind by which a layer's place is judged: polygons if it has any, and else lines if it has any.
FeatureKind leading_kind(const MapLayer& layer);
/// The box around the geometry of that kind. Its z is 0.
Bounds extent_of(const MapLayer& layer);

/// Heights on a grid, row by row. A gap in the data is NaN.
struct Raster {
  /// Where a point of the grid lies. The middle of the first cell is (0.5, 0.5).
  Vec2 position(Vec2 cell) const { return corner + along_row * cell.x + along_column * cell.y; }

  std::size_t columns = 0;
  std::size_t rows = 0;
  Vec2 corner, along_row, along_column;
  std::vector<float> heights;  ///< In metres.
};

struct MapFile {
  std::filesystem::path path;
  /// There is at least one. A raster has one without features, which names its system.
  std::vector<MapLayer> layers;
  std::optional<Raster> raster;
  bool is_geojson = false;

  std::vector<std::filesystem::path> sidecars;  ///< The files beside it that were read.
  /// Those that would have been. Each is a pattern with `?` for its dot, since a pattern can be an input of a model
  /// while nothing matches it.
  std::vector<std::filesystem::path> missing_sidecars;
  std::vector<std::string> warnings, hints;
  /// A warning for a run that does not name the system either.
  std::string warning_without_system;
  std::optional<Diagnostic> encoding_hint;

  // These two matter only if the coordinates are taken for degrees.
  /// Whether the buildings' corners say that latitude comes first, although the file could be right.
  bool looks_swapped = false;
  /// The error to give if that is beyond doubt.
  std::optional<Diagnostic> swapped_error;
};

/// Calls `visit` for each position of one kind of geometry. `feature` may be constant.
template <class SomeFeature, class Visit>
void for_each_position(SomeFeature& feature, FeatureKind kind, const Visit& visit) {
  const auto visit_all = [&](auto& positions) {
    for (auto& position : positions) visit(position);
  };
  if (kind == FeatureKind::point) visit_all(feature.points);
  for (std::size_t i = 0; kind == FeatureKind::line && i < feature.lines.size(); ++i) visit_all(feature.lines[i]);
  for (std::size_t i = 0; kind == FeatureKind::polygon && i < feature.polygons.size(); ++i) {
    for (auto& ring : feature.polygons[i]) visit_all(ring);
  }
}

}  // namespace sgen
