// The interface of the two modules that read maps: one on libosmium, and one on GDAL and PROJ. Loading GDAL takes many
// times as long as a small model does, so each module is loaded only by a run that needs it.
//
// A module gets the bytes of files and never their names, so no name can make it open anything. It reports a fault in
// a file by throwing `std::runtime_error`, with a message that can follow "cannot read the map 'x': ".

#pragma once

#include <fmt/format.h>
#include <functional>
#include <span>
#include <string_view>

#include "map/map_file.hpp"

namespace sgen {

struct MapReading {
  /// The bytes by extension in lower case: "shp" and "dbf", say, or only "gpkg".
  std::map<std::string, std::string> files;
  /// The key of the main one.
  std::string format;
  /// Whether the reader should give up. Any thread may call it.
  std::function<bool()> is_cancelled;
};

/// `tool` is the command that cuts a part out of such a file.
[[noreturn]] inline void refuse_large_map(std::size_t limit, std::string_view what, std::string_view tool) {
  throw std::runtime_error(fmt::format("it has more than the limit of {} million {}; cut out a part with {}",
                                       limit / 1'000'000, what, tool));
}

struct OsmModule {
  /// The format is "pbf", "osm", "osm.gz" or "osm.bz2".
  MapLayer (*read)(const MapReading& reading, std::vector<std::string>& hints);
};

struct GdalModule {
  /// The format is "shp", "gpkg", "fgb", "tif" or "asc".
  MapFile (*read)(const MapReading& reading);
  /// The files of a zip archive whose names are wanted, by those names.
  std::map<std::string, std::string> (*unzip)(const std::string& archive,
                                              const std::function<bool(std::string_view)>& is_wanted);

  enum class SystemKind : std::uint8_t {
    unknown,
    degrees,  ///< Longitude and latitude in degrees.
    other,    ///< Any other that lies on the earth.
    local,    ///< A site's own grid.
  };
  struct SystemFacts {
    SystemKind kind = SystemKind::unknown;
    double metres_in_unit = 1;  ///< Of a local one.
  };
  /// A system is named by a code such as "EPSG:2263", by a URN, or in well-known text.
  SystemFacts (*describe)(const std::string& system);

  /// Converts points in place, with x east and y north as files have them. If `to` is empty, they become degrees on the
  /// datum of `from`. A point that has no place in the other system becomes infinite.
  void (*convert)(const std::string& from, const std::string& to, std::span<Vec2> points);
};

/// Each throws a `Fault` that says what to install. `purpose` is the start of that sentence.
const OsmModule& osm_module(std::string_view purpose);
const GdalModule& gdal_module(std::string_view purpose);

}  // namespace sgen
