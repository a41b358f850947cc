// Decides what the coordinates of a layer mean.

#pragma once

#include <span>

#include "map/map_file.hpp"

namespace sgen {

/// What is doubtful about a map, in words that can follow "in 'file': ".
struct MapRemarks {
  std::vector<std::string> warnings, hints;
};

struct MapSystem {
  enum class Units : std::uint8_t {
    degrees,
    grid,   ///< A plane that is used as it stands, since it is true enough.
    other,  ///< Any that PROJ must turn into degrees first.
  };

  bool is_on_earth() const { return !definition.empty(); }

  Units units = Units::grid;
  std::string definition;     ///< For PROJ. It is empty for a plan that does not say where it lies.
  double metres_in_unit = 1;  ///< Of a grid.
  bool is_guessed = false;    ///< Whether nothing names it.
};

constexpr std::string_view wgs84 = "EPSG:4326";

/// `crs` is the rule file's word for it, or empty. Throws `Fault` or `Error`.
MapSystem system_of(const MapFile& file, const MapLayer& layer, const std::string& crs, MapRemarks& remarks);

/// Converts points between two systems on the earth, or without `to` into degrees on their own datum. They are rounded
/// to about a millimetre, so that the last digits from PROJ do not reach the model. Throws `Fault`.
void convert_points(const MapSystem& from, const MapSystem* to, std::span<Vec2> points);

}  // namespace sgen
