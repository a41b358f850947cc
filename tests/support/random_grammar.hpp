#pragma once

#include <cstdint>
#include <string>

namespace sgen::test {

/// A rule file that nests splits, outlines, roofs, Booleans, hulls, fields, tilings and rewrites at random. Its numbers
/// are round and often zero, so that faces are flush, edges touch and events coincide.
struct RandomGrammar {
  explicit RandomGrammar(std::uint64_t seed);

  /// The attribute `pose` runs from 0 to one less than this. Each pose mirrors or turns the same model.
  static constexpr int poses = 5;

  std::string text;
  /// Whether it may leave a solid without thickness outside all Booleans. Such a solid need not be closed.
  bool may_leave_flat_solid = false;
};

}  // namespace sgen::test
