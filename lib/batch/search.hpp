#pragma once

#include <functional>
#include <optional>
#include <vector>

// Searches of the unit cube, which know nothing of models. The caller keeps the best point that it is asked about.

namespace sgen::batch {

using Position = std::vector<double>;

struct Reading {
  /// To be brought to zero, or as low as can be.
  double value = 0;
  /// Each must be 0 or less. Their number is the same everywhere.
  std::vector<double> constraints;
};

/// Gives nothing where there is no model. It may throw to end the search.
using Probe = std::function<std::optional<Reading>(const Position&)>;

/// Looks for a change of sign among points spread over the cube, and closes in on it along a line.
void find_zero(std::size_t dimensions, std::size_t evaluations, const Probe& probe);

/// Surveys the cube with NLopt's DIRECT-L, and refines the best point with COBYLA.
void find_minimum(std::size_t dimensions, std::size_t evaluations, const Probe& probe);

}  // namespace sgen::batch
