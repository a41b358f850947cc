// The `assemble` operation, which runs a set grammar. Its successors derive a set of solids and labels. Each step finds
// a subset that matches the pattern of a rewrite, derives the rewrite's right side in the frame of that match, and
// replaces the subset unless the new solids collide. What is left at the end goes to the model.

#pragma once

#include "derive/visit.hpp"

namespace sgen::rewrite {

struct Plan {
  std::vector<std::string> rewrites;
  std::size_t steps = 0;
  bool is_in_listed_order = false;
  bool avoids_collisions = false;
  std::size_t attempts = 0;
  double tolerance = 0;
};

/// Derives what follows the visit's operation, rewrites it, and hands on what is left.
void assemble(Visit& visit, const Plan& plan);

}  // namespace sgen::rewrite
