#pragma once

#include "mesh/placement.hpp"

namespace sgen {

/// A named place and orientation, with no geometry.
struct Label {
  std::string name;
  std::string color;  ///< Empty for none.
  Transform frame;    ///< With unit axes at right angles.
  const Group* group = nullptr;
  bool is_carried = false;  ///< Whether it has come with a part.
};

}  // namespace sgen
