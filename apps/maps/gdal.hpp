// The parts of the module on GDAL and PROJ. lib/map/modules.hpp says what each must do.

#pragma once

#include <gdal.h>

#include "map/modules.hpp"

namespace sgen::gdal {

// In gdal.cpp.
/// Throws if GDAL has reported a failure on this thread.
void require_no_failure();
/// As well-known text. It is empty for null.
std::string text_of_system(OGRSpatialReferenceH system);

// In gdal_layers.cpp.
std::vector<MapLayer> read_layers(GDALDatasetH dataset, const MapReading& reading);

// In gdal_raster.cpp.
Raster read_raster(GDALDatasetH dataset, const MapReading& reading);

// In systems.cpp.
/// Well-known text may hold a PROJ string, whose parameters can name files. PROJ opens those while it parses the text,
/// whatever it has been told, so such text must reach neither PROJ nor GDAL.
bool has_system_that_names_file(std::string_view bytes);
GdalModule::SystemFacts describe(const std::string& system);
void convert(const std::string& from, const std::string& to, std::span<Vec2> points);

}  // namespace sgen::gdal
