#pragma once

#include "map/map_file.hpp"

namespace sgen {

/// Judges whether a file of one layer has the latitude before the longitude, which shows in buildings whose corners are
/// no longer right angles. It returns true if that is evident, and sets `looks_swapped` if it is likely. A file with
/// polygons is judged by those alone.
bool judge_order(MapFile& file);

}  // namespace sgen
