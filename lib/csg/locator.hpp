// Point location by ray casting. A ray runs along a coordinate axis, and the signed count of the faces that it crosses
// is the winding number of their shell around its start. One bounding volume hierarchy holds the shells, and one in
// each shell holds its faces.

#pragma once

#include <optional>

#include "csg/fold.hpp"
#include "csg/snapped.hpp"
#include "mesh/box_tree.hpp"

namespace sgen::csg {

/// Finds the pieces near a piece, and the solids around a point.
class Locator {
 public:
  explicit Locator(const Problem& problem);

  /// Calls `visit(other)` for each piece whose box meets that of `piece`, except those of its own shell if that is
  /// plain.
  template <class Visit>
  void near(Index piece, const Visit& visit) const {
    const Piece& own = problem_.snapped.pieces[piece];
    shell_tree_.overlapping(own.box, [&](Index shell) {
      if (shell == own.shell && problem_.facets.shells[shell].is_plain) return;
      const Index first = shells_[shell].first_piece;
      shells_[shell].tree.overlapping(own.box, [&](Index i) {
        if (first + i != piece) visit(first + i);
      });
    });
  }

  /// What lies just below and just above a point, along one axis.
  struct Surroundings {
    std::array<std::vector<Fold::Holder>, 2> solids;  ///< The terms below, and those above.
    /// The pieces that the point lies in, each with the sign of its outward normal along the axis.
    std::vector<std::pair<Index, int>> pieces;
    std::vector<std::pair<Index, std::array<int, 2>>> windings;
  };

  /// Counts the pieces that a ray from `point` crosses. If `own` is set, the point is known to lie in that piece.
  /// Returns false if the ray grazes an edge, so that another point must be tried.
  bool survey(const Point& point, std::size_t axis, std::optional<Index> own, Surroundings& around) const;

 private:
  struct ShellIndex {
    Index first_piece = 0;
    BoxTree tree;
  };

  bool wind(const Point& point, std::size_t axis, Index shell, std::array<int, 2>& winding, Surroundings& around) const;

  const Problem& problem_;
  std::vector<ShellIndex> shells_;
  BoxTree shell_tree_;
};

}  // namespace sgen::csg
