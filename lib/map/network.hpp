// Joins the centre lines of streets into a graph.

#pragma once

#include <vector>

#include "mesh/mesh.hpp"

namespace sgen {

struct StreetLine {
  std::vector<Vec2> points;
  double width = 0;
  double layer = 0;  ///< Lines on different layers meet only at points that both have.
};

struct StreetNetwork {
  /// A part of one line that has a junction at its ends or nowhere.
  struct Stretch {
    Index line = 0;
    std::vector<Index> nodes;
  };
  struct End {
    Index stretch = 0;
    bool is_last = false;
  };

  std::vector<Vec2> nodes;
  std::vector<Stretch> stretches;      ///< In the order of their lines.
  std::vector<std::vector<End>> ends;  ///< At each node. Three or more make a junction.
};

/// What lies within a millimetre meets. Where lines run along each other, only the first is kept. Throws `Fault` if
/// they cross too often.
StreetNetwork network_of(const std::vector<StreetLine>& lines);

[[noreturn]] void refuse_tangled_streets();

}  // namespace sgen
