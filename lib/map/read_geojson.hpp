#pragma once

#include "map/map_file.hpp"

namespace sgen {

/// It reads a sequence of GeoJSON texts too. Throws `Error` with the place in the file.
MapFile read_geojson(const std::filesystem::path& path, std::string bytes);

}  // namespace sgen
