// A Boolean can leave pieces that touch only along an edge or at a point, and a mesh that shares vertices there is not
// a manifold. This pairs the faces around each such edge, and gives each fan of faces its own copy of a vertex (as in
// Rossignac and Cardoze, "Matchmaker: manifold BReps for non-manifold r-sets", 1999). No position changes.

#include <map>
#include <set>

#include "base/angles.hpp"
#include "base/cancellation_scope.hpp"
#include "csg/stitch.hpp"
#include "mesh/disjoint_sets.hpp"

namespace sgen::csg {
namespace {

struct HalfEdge {
  Index from, to;
  Index face;
  Index next;
  Index twin = 0;

  std::uint64_t key() const { return std::uint64_t{std::min(from, to)} << 32 | std::max(from, to); }
};

class Splitter {
 public:
  explicit Splitter(Surface& surface) : surface_(surface) {
    for (Index face = 0; face < surface.faces.size(); ++face) {
      const Loop& loop = surface.faces[face].vertices;
      const auto first = static_cast<Index>(edges_.size());
      for (Index i = 0; i < loop.size(); ++i) {
        const auto next = static_cast<Index>((i + 1) % loop.size());
        edges_.push_back({loop[i], loop[next], face, first + next});
      }
    }
  }

  bool run() {
    std::vector<std::pair<std::uint64_t, Index>> order;
    order.reserve(edges_.size());
    for (Index i = 0; i < edges_.size(); ++i) order.emplace_back(edges_[i].key(), i);
    polled_sort(order);
    std::vector<Index> halves;
    for (std::size_t i = 0; i < order.size(); ++i) {
      stop_if_cancelled(i);
      halves.push_back(order[i].second);
      if (i + 1 < order.size() && order[i + 1].first == order[i].first) continue;
      if (!pair_up(halves)) return false;
      halves.clear();
    }
    rebuild();
    return true;
  }

 private:
  // Around an edge, each face is paired with its neighbour across the solid, not across the gap. That separates pieces
  // that only touch.
  bool pair_up(std::vector<Index>& halves) {
    if (halves.size() % 2 != 0) return false;
    if (halves.size() > 2) {
      const HalfEdge first = edges_[halves[0]];
      const Vec3 along = unit(surface_.positions[first.to] - surface_.positions[first.from]);
      const Vec3 outward = surface_.faces[first.face].normal;
      const auto angle = [&](Index half) {
        const Vec3 inward =
            cross(surface_.faces[edges_[half].face].normal, edges_[half].from == first.from ? along : -along);
        return degrees_of(dot(inward, outward), -dot(inward, cross(outward, along)));
      };
      std::sort(halves.begin() + 1, halves.end(), [&](Index a, Index b) { return angle(a) < angle(b); });
      crowded_.insert(crowded_.end(), halves.begin(), halves.end());
    }
    for (std::size_t i = 0; i < halves.size(); i += 2) {
      if (edges_[halves[i]].from == edges_[halves[i + 1]].from) return false;
      edges_[halves[i]].twin = halves[i + 1];
      edges_[halves[i + 1]].twin = halves[i];
    }
    return true;
  }

  // Each fan of faces gets a vertex of its own.
  void rebuild() {
    DisjointSets fans(edges_.size());
    for (Index half = 0; half < edges_.size(); ++half) fans.join(half, edges_[edges_[half].twin].next);
    std::vector<Vec3> positions;
    std::vector<Index> start(edges_.size());
    for (Index half = 0; half < edges_.size(); ++half) {
      const Index first = fans.find(half);
      start[half] = first == half ? static_cast<Index>(positions.size()) : start[first];
      if (first == half) positions.push_back(surface_.positions[edges_[half].from]);
    }
    // Where one piece touches itself along an edge, two edges still have the same ends. A vertex in the middle of one
    // tells them apart.
    std::set<std::pair<Index, Index>> taken;
    std::map<Index, Index> middles;
    for (const Index half : crowded_) {
      const Index twin = edges_[half].twin;
      if (twin < half || taken.insert(std::minmax(start[half], start[twin])).second) continue;
      middles[half] = middles[twin] = static_cast<Index>(positions.size());
      positions.push_back((positions[start[half]] + positions[start[twin]]) * 0.5);
    }
    for (Surface::Face& face : surface_.faces) face.vertices.clear();
    for (Index half = 0; half < edges_.size(); ++half) {
      Loop& loop = surface_.faces[edges_[half].face].vertices;
      loop.push_back(start[half]);
      if (const auto middle = middles.find(half); middle != middles.end()) loop.push_back(middle->second);
    }
    surface_.positions = std::move(positions);
  }

  Surface& surface_;
  std::vector<HalfEdge> edges_;
  std::vector<Index> crowded_;  // the half-edges of edges with more than two faces
};

}  // namespace

bool make_manifold(Surface& surface) { return Splitter(surface).run(); }

}  // namespace sgen::csg
