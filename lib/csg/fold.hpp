#pragma once

#include "csg/boolean.hpp"

namespace sgen::csg {

/// Says whether a point is in the result, from the few solids that it is in, however many terms there are.
class Fold {
 public:
  explicit Fold(std::span<const Term> terms);

  /// `solids` lists the terms that hold the point, and is used up.
  bool holds(std::vector<Index>& solids) const;
  /// Whether the term and all folds around it are added.
  bool only_adds(Index term) const { return only_adds_[term]; }

 private:
  std::span<const Term> terms_;
  std::vector<Index> depth_;
  std::vector<Index> clips_after_;  // among its later siblings
  std::vector<bool> only_adds_;
};

/// A box around the result, from boxes around the solids. Entries of `boxes` for folds are ignored.
Bounds bounds_of_result(std::span<const Term> terms, std::vector<Bounds> boxes);

/// The children of each term, in order.
std::vector<std::vector<Index>> children_of(std::span<const Term> terms);

}  // namespace sgen::csg
