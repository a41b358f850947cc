#pragma once

#include <vector>

#include "mesh/vector.hpp"

namespace sgen {

/// A grid of heights, row by row, in which NaN is a gap.
struct Heights {
  /// Interpolates between the middles of cells, the first of which is at (0.5, 0.5). Beyond them it is level.
  double at(Vec2 cell) const;

  /// Gives each gap a height that joins smoothly with those around it. Returns false if there are only gaps.
  bool fill_gaps();

  std::size_t columns = 0, rows = 0;
  std::vector<float> values;
};

}  // namespace sgen
