#pragma once

#include <boost/container/flat_map.hpp>
#include <span>

#include "mesh/box_tree.hpp"
#include "mesh/disjoint_sets.hpp"
#include "outline/snap_rounding.hpp"

namespace sgen::outline {

/// How often each claim goes around a face. Claims that do not are left out.
using Windings = boost::container::small_flat_map<Index, int, 3>;

/// The planar graph of snapped edges, each of which belongs to a closed ring that is called a claim. Half-edge 2e runs
/// along edge e from its lesser vertex, and 2e + 1 runs back. Each has its face on its left. A face that has holes is
/// several faces here, one for each ring.
class PlanarGraph {
 public:
  PlanarGraph(SnappedEdges snapped, const std::vector<Index>& claim_of_edge, std::size_t claims);

  std::size_t half_edge_count() const { return tails_.size(); }
  Index face_of(Index half_edge) const { return faces_[half_edge]; }
  GridPoint tail_of(Index half_edge) const { return vertices_[tails_[half_edge]]; }
  /// There is one entry for each face.
  std::vector<Windings> windings() const;

 private:
  void merge_pieces();
  void link_half_edges();
  void number_faces();
  Windings across(Index half_edge, Windings windings) const;
  std::span<const SnappedEdges::Piece> pieces_of_claim(std::size_t claim) const;
  std::vector<Bounds> claim_boxes() const;
  Windings windings_of_other_parts(Index vertex, const BoxTree& tree, DisjointSets& parts) const;

  std::vector<GridPoint> vertices_;
  // In both lists `edge` is the number of the claim.
  std::vector<SnappedEdges::Piece> pieces_, by_edge_;
  std::vector<Index> claim_starts_, edge_starts_;
  std::vector<Index> tails_, next_, faces_;  // of each half-edge
  std::vector<Index> around_;                // half-edges by their tails
  std::vector<Index> face_starts_;
};

}  // namespace sgen::outline
