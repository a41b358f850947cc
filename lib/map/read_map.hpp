#pragma once

#include "base/file_system.hpp"
#include "map/map_file.hpp"

namespace sgen {

/// Reads a map or a raster of heights, with its sidecars. The content decides the format. Throws `Error` with a place
/// in the file, or `Fault`.
MapFile read_map(const std::filesystem::path& path, const FileSystem& files = {});

}  // namespace sgen
