#pragma once

#include "batch/axes.hpp"

namespace sgen::batch {

struct SeekRequest {
  enum class Aim : std::uint8_t { target, minimize, maximize };

  Variant start;  ///< The seed, and the attributes that stay as they are.
  std::vector<std::string> varied;
  Aim aim = Aim::target;
  std::string goal;
  std::vector<std::string> requirements;
  /// How nearly an equation must hold, as a fraction of its right side.
  double tolerance = 1e-6;
  std::uint64_t max_evaluations = 1000;
  /// The outputs are written for the result.
  GenerateOptions generate;
};

/// As schemas/seek.schema.json describes it. Throws `BadRequest`, or `Error` if no value that was tried gives a model.
Json seek(const Grammar& grammar, const SeekRequest& request);

}  // namespace sgen::batch
