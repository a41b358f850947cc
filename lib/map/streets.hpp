#pragma once

#include <span>

#include "map/shapes.hpp"

namespace sgen {

struct Streets {
  /// Paves lines, each with its width. Those of width 0 are left out. Throws `Fault`.
  Streets(std::span<const MapShape> lines, std::span<const double> widths);

  std::vector<MapShape> lots;  ///< The stretches, and then the junctions.
  std::vector<MapShape> blocks;
};

}  // namespace sgen
