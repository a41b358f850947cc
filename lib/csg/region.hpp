#pragma once

#include <array>
#include <span>
#include <vector>

#include "csg/stitch.hpp"
#include "mesh/triangulate.hpp"

namespace sgen::csg {

/// A flat part of a Boolean's surface that looks the same throughout, on its way from fragments to faces.
struct Region {
  static constexpr Index none = ~Index{0};

  Vec3 normal;  ///< Of its sheet.
  /// The facets whose attributes the region takes: one where it faces against that normal, and one where it faces along
  /// it.
  std::array<Index, 2> facets{none, none};
  /// Its outline, with the region to the left of each edge as seen from outside.
  std::vector<Edge> edges;
  std::vector<Surface::Face> faces;

  bool is_two_sided() const { return facets[0] != none && facets[1] != none; }
  Vec3 outward() const { return facets[0] == none ? normal : -normal; }
};

/// Finds where a solid has no thickness: lines along which the edge of a hollow reaches a flat region from behind, as
/// the tip of a V-shaped groove does that just cuts through a plate. The region must be cut there, or it would join
/// pieces that only touch.
class PinchFinder {
 public:
  /// The edges of each region must be sorted, and split at every vertex that lies on them.
  PinchFinder(std::span<const Region> regions, std::span<const Vec3> positions, double tolerance);

  /// Those lines within a region that run from its outline to its outline, as edges in both directions.
  std::vector<Edge> pinches_in(const Region& region) const;

 private:
  struct Exit {
    Index to;
    const Region* region;
  };

  bool leads_inward(const Region& region, Index from, Index to) const;

  std::span<const Vec3> positions_;
  double tolerance_;
  std::vector<Exit> exits_;        // the edges of all regions, by the vertex that they leave
  std::vector<Index> first_exit_;  // for each vertex, with one more for the end
};

}  // namespace sgen::csg
