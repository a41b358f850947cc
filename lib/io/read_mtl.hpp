#pragma once

#include "io/reading.hpp"

namespace sgen {

using MaterialsByName = std::map<std::string, Material*, std::less<>>;

/// Reads the files that one `mtllib` line at `place` names, and adds their materials. A missing one is a warning.
void read_material_libraries(std::string_view names, Place place, MeshReading& reading, MaterialsByName& materials);

}  // namespace sgen
