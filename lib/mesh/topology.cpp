#include "mesh/topology.hpp"

#include <algorithm>

#include "base/cancellation_scope.hpp"
#include "mesh/disjoint_sets.hpp"

namespace sgen {
namespace {

// The sine of the angle below which an edge counts as flat: above what six decimals leave in a file that is read back.
constexpr double flat_sine = 1e-5;

struct HalfEdge {
  Index from = 0;
  Index to = 0;
  Index next = 0;  // in the same face
  Index face = 0;

  // It is the same for both directions.
  std::uint64_t ends() const { return std::uint64_t{std::min(from, to)} << 32 | std::max(from, to); }
};

struct Part {
  std::int64_t euler = 0;  // vertices - edges + faces + holes
  bool manifold = true;
};

class Survey {
 public:
  explicit Survey(const Mesh& mesh) : mesh_(mesh), pieces_(mesh.positions.size()), rims_(mesh.positions.size()) {
    std::size_t corners = 0;
    for (const Section& section : mesh.sections) corners += section.corners.size();
    edges_.reserve(corners);
    normals_.reserve(mesh.face_count);
    for (const Section& section : mesh.sections) {
      for (std::size_t face = 0; face < section.face_count(); ++face) add_face(section, section.face(face));
    }
    fans_ = DisjointSets(edges_.size());
    parts_.resize(mesh.positions.size());
    on_rim_.resize(mesh.positions.size());
  }

  Topology run() {
    const std::vector<Index> order = sorted_by_ends();
    std::size_t edges_seen = 0;
    for (auto first = order.begin(); first != order.end();) {
      const auto last =
          std::find_if(first, order.end(), [&](Index other) { return edges_[other].ends() != edges_[*first].ends(); });
      stop_if_cancelled(edges_seen++);
      visit_edge({first, last});
      first = last;
    }
    visit_corners();
    for (Index vertex = 0; vertex < parts_.size(); ++vertex) {
      part_of(vertex).euler += on_rim_[vertex] && rims_.find(vertex) == vertex ? 2 : 1;
    }
    for (Index vertex = 0; vertex < parts_.size(); ++vertex) {
      if (pieces_.find(vertex) != vertex) continue;
      const Part& part = parts_[vertex];
      ++result_.parts;
      result_.manifold = result_.manifold && part.manifold;
      if (part.manifold) result_.genus += static_cast<std::uint64_t>(std::max<std::int64_t>(0, 1 - part.euler / 2));
    }
    return result_;
  }

 private:
  Part& part_of(Index vertex) { return parts_[pieces_.find(vertex)]; }

  // A counting sort by the lower vertex leaves only the few edges at each vertex to be compared.
  std::vector<Index> sorted_by_ends() const {
    std::vector<Index> starts(mesh_.positions.size() + 1), order(edges_.size());
    for (const HalfEdge& edge : polled(edges_)) ++starts[std::min(edge.from, edge.to)];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    Index half = 0;
    for (const HalfEdge& edge : polled(edges_)) order[--starts[std::min(edge.from, edge.to)]] = half++;
    for (std::size_t vertex = 0; vertex + 1 < starts.size(); ++vertex) {
      stop_if_cancelled(vertex);
      std::sort(order.begin() + starts[vertex], order.begin() + starts[vertex + 1],
                [&](Index a, Index b) { return edges_[a].ends() < edges_[b].ends(); });
    }
    return order;
  }

  void add_face(const Section& section, std::span<const Index> face) {
    stop_if_cancelled(normals_.size());
    const std::size_t first = edges_.size();
    for (std::size_t i = 0; i < face.size(); ++i) {
      const std::size_t next = (i + 1) % face.size();
      edges_.push_back({section.wedges[face[i]].vertex, section.wedges[face[next]].vertex,
                        static_cast<Index>(first + next), static_cast<Index>(normals_.size())});
      pieces_.join(edges_.back().from, edges_.back().to);
    }
    normals_.push_back(unit(area_vector(mesh_.positions, section, face)));
  }

  // `halves` are all the half-edges between two vertices.
  void visit_edge(std::span<const Index> halves) {
    const HalfEdge& edge = edges_[halves[0]];
    const auto forward = static_cast<std::size_t>(
        std::count_if(halves.begin(), halves.end(), [&](Index half) { return edges_[half].from == edge.from; }));
    Part& part = part_of(edge.from);
    --part.euler;
    if (2 * forward != halves.size()) result_.closed = false;
    if (halves.size() == 1) {
      rims_.join(edge.from, edge.to);
      on_rim_[edge.from] = on_rim_[edge.to] = true;
    } else if (halves.size() == 2 && forward == 1) {
      const HalfEdge& twin = edges_[halves[1]];
      fans_.join(halves[0], twin.next);
      fans_.join(halves[1], edge.next);
      const Vec3 along = unit(mesh_.positions[edge.to] - mesh_.positions[edge.from]);
      const double bend = dot(cross(normals_[edge.face], normals_[twin.face]), along);
      if (std::abs(bend) > flat_sine) ++(bend > 0 ? result_.convex_edges : result_.concave_edges);
    } else {
      part.manifold = false;
    }
  }

  void visit_corners() {
    std::vector<bool> has_fan(mesh_.positions.size());
    for (Index half = 0; half < edges_.size(); ++half) {
      stop_if_cancelled(half);
      const HalfEdge& edge = edges_[half];
      if (edge.next <= half) ++part_of(edge.from).euler;  // once for each face
      if (fans_.find(half) != half) continue;
      if (has_fan[edge.from]) part_of(edge.from).manifold = false;
      has_fan[edge.from] = true;
    }
  }

  const Mesh& mesh_;
  std::vector<HalfEdge> edges_;
  std::vector<Vec3> normals_;
  DisjointSets pieces_;   // of vertices
  DisjointSets rims_;     // of vertices, along open edges
  DisjointSets fans_{0};  // of half-edges, around the vertex that they leave
  std::vector<bool> on_rim_;
  std::vector<Part> parts_;  // at each piece's first vertex
  Topology result_;
};

}  // namespace

Topology& Topology::operator+=(const Topology& other) {
  closed = closed && other.closed;
  manifold = manifold && other.manifold;
  parts += other.parts;
  genus += other.genus;
  convex_edges += other.convex_edges;
  concave_edges += other.concave_edges;
  return *this;
}

Topology topology_of(const Mesh& mesh) { return Survey(mesh).run(); }

}  // namespace sgen
