// Before a Boolean starts, some of its terms get stand-ins. A fold that reaches far beyond its result is replaced by
// that result, and a mesh that was rounded in a file by a copy whose faces are flush again.

#pragma once

#include <deque>

#include "csg/workspace.hpp"

namespace sgen::csg {

/// The terms of a Boolean, with the solids that have been made for it.
struct OwnedTerms {
  std::vector<Term> terms;
  std::vector<Index> origins;  ///< For each term, its place among those that were given.
  std::deque<std::pair<std::shared_ptr<const Mesh>, Placement>> made;

  /// Returns the placement, which lives as long as this does.
  const Placement* keep(std::shared_ptr<const Mesh> mesh, Placement placement) {
    placement.mesh = mesh.get();
    return &made.emplace_back(std::move(mesh), placement).second;
  }
  /// Computes each of the folds, none of which lies within another, and puts its result in its place.
  void evaluate_apart(std::span<const Index> folds, Kernel kernel);
};

OwnedTerms own(std::span<const Term> terms);

/// The folds that are better computed apart. Hundreds of small solids may each be clipped by a huge box of their own,
/// and in one Boolean all those boxes would cross each other to no purpose.
std::vector<Index> overreaching_folds(std::span<const Term> terms);

/// Moves the flat faces of meshes that were rounded in a file onto the faces of other solids that lie within that
/// rounding of them.
void make_rounded_meshes_flush(OwnedTerms& owned, const Workspace& space);

}  // namespace sgen::csg
