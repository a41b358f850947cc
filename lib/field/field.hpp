// Implicit modelling. Each solid becomes a signed distance that is positive inside, so a union is a maximum and a
// difference a minimum, and blends, morphs and noise are arithmetic on those values. compile.cpp turns the terms into a
// formula, sampler.cpp evaluates it near its surface, and marching cubes (Lorensen and Cline, 1987) turns the samples
// into a closed mesh.

#pragma once

#include "base/random.hpp"
#include "csg/boolean.hpp"

namespace sgen::field {

/// What a term that is no solid does with the terms under it.
struct Step {
  enum class Kind : std::uint8_t { fold, field, hollow, morph, blend, roughen };
  Kind kind = Kind::fold;
  double amount = 0;  ///< The cell, the thickness, the share, the radius or the amplitude.
  double wavelength = 0;
  Address noise;

  bool needs_field() const { return kind >= Kind::hollow; }
  /// Whether the terms under it are folded one by one into the fold around it.
  bool passes_on() const { return kind >= Kind::morph; }
};

/// Where a field is sampled.
struct Grid {
  Transform frame;  ///< Rigid.
  double cell = 1;
  bool has_smooth_borders = false;  ///< Whether triangles are cut where their material changes.
};

/// The surface of the signed distances of `terms`, folded. Throws as `evaluate_boolean` does.
Solid evaluate(std::span<const Term> terms, std::span<const Step> steps, const Grid& grid);

}  // namespace sgen::field
