#pragma once

#include "map/frame.hpp"

namespace sgen {

struct TerrainOptions {
  std::optional<double> cell;    ///< The distance between vertices. Without it they lie on the raster's own cells.
  std::optional<double> margin;  ///< How far it reaches beyond the map of `like`. Without it the raster is whole.
};

struct MapTerrain {
  Mesh mesh;
  MapCenter center;
  MapRemarks remarks;
};

/// A closed solid with the heights of a raster on top, upright sides, and a level bottom. Throws `Fault`.
MapTerrain terrain_of(const MapFile& file, const MapOptions& options, const TerrainOptions& sampling);

}  // namespace sgen
