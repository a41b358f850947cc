// Shares out the plane among overlapping claims. All their borders are rounded into one planar graph, and each face of
// that graph is given away whole. So the shares neither overlap nor leave gaps, wherever the borders lie.

#pragma once

#include <functional>
#include <optional>

#include "mesh/profile.hpp"

namespace sgen::outline {

/// A claim covers all that its ring goes around anticlockwise. The ring may cross itself.
struct Claim {
  Ring ring;
  Index owner = 0;
};

struct Overlay {
  std::vector<Profile> shares;    ///< One for each owner. It may be empty.
  std::vector<Profile> enclosed;  ///< Each piece of what nobody claims, other than the one around all.
};

/// A place goes to each owner that claims it, from the lowest number on, unless that one competes with an owner who
/// has it already. Corners move by about a millionth of a unit, and what is no wider than that is dropped. It gives
/// nothing if the borders cross millions of times.
std::optional<Overlay> overlay_of(const std::vector<Claim>& claims, std::size_t owners,
                                  const std::function<bool(Index, Index)>& compete);

}  // namespace sgen::outline
