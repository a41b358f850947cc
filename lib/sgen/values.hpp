// Plain values that the other public headers share. Lengths are those of the rule file, and z is up.

#pragma once

#include <array>
#include <cstddef>
#include <string>

namespace sgen {

using Vector3 = std::array<double, 3>;

/// Takes the point (x, y, z) to `origin` + x `axes[0]` + y `axes[1]` + z `axes[2]`.
struct Affine {
  Vector3 origin{};
  std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
};

/// A stretch of a rule file. Lines and columns count from 1, in characters, and the end is just after the last one.
struct TextRange {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
  std::size_t end_line = 0;
  std::size_t end_column = 0;
};

/// In place of an index where there is nothing to refer to.
constexpr std::size_t no_index = ~std::size_t{0};

}  // namespace sgen
