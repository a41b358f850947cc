// Rounds the exact fragments of a Boolean to a closed mesh, and merges those that lie in one plane and look the same.
// Each such region is kept as a multiset of directed edges. Corners are welded, and edges are split at the corners that
// lie on them. Each inner edge then cancels against its reverse, and so do the two sides of a sliver. What is left is
// the outline of the region, which does not depend on how the route had cut it. That is why both routes give the same
// mesh.

#include "csg/stitch.hpp"

#include <utility>

#include <map>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "csg/region.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/triangulate.hpp"
#include "mesh/weld.hpp"

namespace sgen::csg {
namespace {

constexpr Index none = Region::none;

Vec3 area_of(const Fragment& fragment) {
  return area_vector(fragment.corners.size(), [&](std::size_t i) { return fragment.corners[i]; });
}

void cancel_opposites(std::vector<Edge>& edges) {
  const auto key = [](const Edge& edge) {
    return std::uint64_t{std::min(edge[0], edge[1])} << 32 | std::max(edge[0], edge[1]);
  };
  polled_sort(edges, [&](const Edge& a, const Edge& b) { return key(a) < key(b); });
  std::size_t kept = 0;
  for (const Edge& edge : edges) {
    if (edge[0] == edge[1]) continue;
    if (kept > 0 && edges[kept - 1] == Edge{edge[1], edge[0]}) {
      --kept;
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

// How far along the segment `point` is, if it lies on it between the ends.
std::optional<double> share_along(Vec3 from, Vec3 to, Vec3 point, double tolerance) {
  const Vec3 along = to - from;
  const double share = dot(point - from, along) / dot(along, along);
  const Vec3 off = point - from - along * share;
  return share > 0 && share < 1 && dot(off, off) <= tolerance * tolerance ? std::optional(share) : std::nullopt;
}

bool covers(const Fragment& fragment, Vec3 point, double tolerance) {
  const Vec3 normal = unit(area_of(fragment));
  const Vec3* from = &fragment.corners.back();
  return std::all_of(fragment.corners.begin(), fragment.corners.end(), [&](const Vec3& to) {
    const Vec3 start = *std::exchange(from, &to);
    return dot(cross(to - start, point - start), normal) >= -tolerance * length(to - start);
  });
}

class Stitcher {
 public:
  Stitcher(const Problem& problem, std::span<const Fragment> fragments, double tolerance)
      : problem_(problem), fragments_(fragments), tolerance_(tolerance) {}

  std::optional<Surface> run() {
    gather_edges();
    split_edges();
    drop_straight_vertices();
    std::atomic<bool> is_sound = true;
    const PinchFinder finder(regions_, positions_, tolerance_);
    each_region([&](Region& region) {
      const std::vector<Edge> pinches = finder.pinches_in(region);
      // A pinch may cross the outline where neither has a vertex. The region then stays whole.
      if (!pinches.empty() && fill_with_triangles(region, pinches)) return;
      if (!fill_with_loops(region) && !fill_with_triangles(region, {})) is_sound = false;
    });
    Surface surface{std::move(positions_)};
    for (Region& region : polled(regions_))
      std::move(region.faces.begin(), region.faces.end(), std::back_inserter(surface.faces));
    return is_sound && make_manifold(surface) ? std::optional(std::move(surface)) : std::nullopt;
  }

 private:
  template <class Work>
  void each_region(const Work& work) {
    const std::size_t tasks = std::min<std::size_t>(regions_.size(), 1 + fragments_.size() / 256);
    parallel_each(tasks, [&](std::size_t task) {
      for (std::size_t i = task * regions_.size() / tasks; i < (task + 1) * regions_.size() / tasks; ++i) {
        stop_if_cancelled(i);
        work(regions_[i]);
      }
    });
  }

  Index sheet_of(const Fragment& fragment) const { return problem_.facets.facets[fragment.facet].sheet; }
  bool faces_along(const Fragment& fragment) const {
    return dot(area_of(fragment), problem_.facets.sheets[sheet_of(fragment)].normal) > 0;
  }

  // Where a sheet is warped, two flush faces may have left a skin or a gap between them. Its two sides are put in one
  // region, where they cancel.
  void join_skins(std::span<const Index> keys, DisjointSets& regions) const {
    std::map<Index, std::array<std::vector<Index>, 2>> by_sheet;
    for (Index i = 0; i < fragments_.size(); ++i) {
      const Index sheet = sheet_of(fragments_[i]);
      if (problem_.snapped.is_warped[sheet] && problem_.facets.sheets[sheet].facets > 1)
        by_sheet[sheet][keys[i] % 2].push_back(i);
    }
    for (const auto& entry : by_sheet) {
      const auto& sides = entry.second;
      for (std::size_t side = 0; side < 2 && !sides[0].empty() && !sides[1].empty(); ++side) {
        std::vector<Bounds> boxes(sides[side].size());
        for (std::size_t i = 0; i < boxes.size(); ++i) {
          for (const Vec3& corner : fragments_[sides[side][i]].corners) boxes[i].add(corner);
        }
        const BoxTree tree(boxes);
        for (const Index one : sides[1 - side]) {
          const auto& corners = fragments_[one].corners;
          if (length(area_of(fragments_[one])) < tolerance_ * tolerance_) continue;
          const Vec3 middle = (corners[0] + corners[1] + corners[2]) / 3;
          tree.overlapping(Bounds{middle, middle}.widened(2 * tolerance_), [&](Index i) {
            if (covers(fragments_[sides[side][i]], middle, -tolerance_)) regions.join(keys[one], keys[sides[side][i]]);
          });
        }
      }
    }
  }

  void gather_edges() {
    const std::vector<Index>& looks = problem_.looks;
    std::vector<Vec3> corners;
    std::vector<Index> keys;
    for (const Fragment& fragment : polled(fragments_)) {
      corners.insert(corners.end(), fragment.corners.begin(), fragment.corners.end());
      keys.push_back(2 * looks[fragment.facet] + (faces_along(fragment) ? 1 : 0));
    }
    Welded welded = weld(corners, tolerance_);
    positions_ = std::move(welded.positions);

    DisjointSets joined(2 * looks.size());
    join_skins(keys, joined);
    std::vector<Index> region_of(2 * looks.size(), none);
    for (const Index key : keys) region_of[joined.find(key)] = 0;
    for (Index& region : region_of) {
      if (region == none) continue;
      region = static_cast<Index>(regions_.size());
      regions_.emplace_back();
    }
    const Index* vertices = welded.index_of.data();
    for (std::size_t i = 0; i < fragments_.size(); ++i) {
      const Fragment& fragment = fragments_[i];
      Region& region = regions_[region_of[joined.find(keys[i])]];
      region.normal = problem_.facets.sheets[sheet_of(fragment)].normal;
      region.facets[keys[i] % 2] = std::min(region.facets[keys[i] % 2], looks[fragment.facet]);
      const std::size_t count = fragment.corners.size();
      for (std::size_t k = 0; k < count; ++k) region.edges.push_back({vertices[k], vertices[(k + 1) % count]});
      vertices += count;
    }
    each_region([](Region& region) { cancel_opposites(region.edges); });
  }

  void split_edges() {
    std::vector<Bounds> boxes(positions_.size());
    for (const Region& region : polled(regions_)) {
      for (const Edge& edge : region.edges) boxes[edge[0]] = {positions_[edge[0]], positions_[edge[0]]};
    }
    const BoxTree tree(boxes);
    each_region([&](Region& region) {
      std::vector<std::pair<double, Index>> stops;
      for (std::size_t i = 0, count = region.edges.size(); i < count; ++i) {
        stop_if_cancelled(i);
        // From the lower vertex, so that both regions along an edge split it alike.
        const Index low = std::min(region.edges[i][0], region.edges[i][1]);
        const Index high = std::max(region.edges[i][0], region.edges[i][1]);
        const Vec3 from = positions_[low];
        const Vec3 to = positions_[high];
        Bounds span{from, from};
        span.add(to);
        span = span.widened(tolerance_);
        stops.clear();
        tree.search([&](const Bounds& box) { return box.overlaps(span) && passes_near(box, from, to, 2 * tolerance_); },
                    [&](Index vertex) {
                      if (vertex == low || vertex == high) return;
                      if (const auto share = share_along(from, to, positions_[vertex], tolerance_))
                        stops.emplace_back(*share, vertex);
                    });
        std::sort(stops.begin(), stops.end());
        if (region.edges[i][0] == high) std::reverse(stops.begin(), stops.end());
        for (const auto& [share, vertex] : stops)
          region.edges.push_back({std::exchange(region.edges[i][0], vertex), vertex});
      }
      cancel_opposites(region.edges);
    });
  }

  // Finds the vertices that exist only because a face was cut. They have just two neighbours, and lie on the line
  // between them.
  void drop_straight_vertices() {
    std::vector<std::array<Index, 3>> neighbours(positions_.size(), {none, none, none});
    for (const Region& region : polled(regions_)) {
      for (const Edge& edge : region.edges) {
        for (std::size_t end = 0; end < 2; ++end) {
          auto& known = neighbours[edge[end]];
          *std::find_if(known.begin(), known.end() - 1, [&](Index v) { return v == none || v == edge[1 - end]; }) =
              edge[1 - end];
        }
      }
    }
    std::vector<bool> is_straight(positions_.size());
    for (Index vertex = 0; vertex < positions_.size(); ++vertex) {
      const auto [a, b, more] = neighbours[vertex];
      is_straight[vertex] =
          b != none && more == none && share_along(positions_[a], positions_[b], positions_[vertex], tolerance_);
    }
    each_region([&](Region& region) {
      std::erase_if(region.edges, [&](const Edge& edge) { return is_straight[edge[0]]; });
      for (Edge& edge : region.edges) {
        for (Index previous = edge[0]; is_straight[edge[1]];) {
          const auto& onward = neighbours[edge[1]];
          const Index next = onward[0] == previous ? onward[1] : onward[0];
          previous = std::exchange(edge[1], next);
        }
      }
      cancel_opposites(region.edges);
      std::sort(region.edges.begin(), region.edges.end());
    });
  }

  void add_face(Region& region, Loop vertices, bool is_along) const {
    const Index facet = region.facets[is_along ? 1 : 0];
    region.faces.push_back({std::move(vertices), facet != none ? facet : region.facets[is_along ? 0 : 1],
                            region.normal * (is_along ? 1 : -1)});
  }

  // Takes the region as separate convex polygons, if that is what it is. Most are.
  bool fill_with_loops(Region& region) const {
    const std::vector<Edge>& edges = region.edges;
    const bool is_along = region.facets[0] == none;
    if (region.is_two_sided()) return false;
    if (std::adjacent_find(edges.begin(), edges.end(), [](const Edge& a, const Edge& b) { return a[0] == b[0]; }) !=
        edges.end()) {
      return false;
    }
    boost::container::small_vector<bool, 16> is_used(edges.size());
    for (std::size_t start = 0; start < edges.size(); ++start) {
      Loop loop;
      for (std::size_t at = start; !is_used[at];) {
        is_used[at] = true;
        loop.push_back(edges[at][0]);
        const auto next = std::lower_bound(edges.begin(), edges.end(), Edge{edges[at][1], 0});
        if (next == edges.end() || (*next)[0] != edges[at][1]) return false;
        const Vec3 in = positions_[edges[at][1]] - positions_[edges[at][0]];
        const Vec3 out = positions_[(*next)[1]] - positions_[edges[at][1]];
        if (dot(cross(in, out), region.normal) * (is_along ? 1 : -1) < -tolerance_ * length(in + out)) return false;
        at = static_cast<std::size_t>(next - edges.begin());
      }
      if (!loop.empty()) add_face(region, std::move(loop), is_along);
    }
    return true;
  }

  // `edges` are further edges for the triangles to have, each in both directions.
  bool fill_with_triangles(Region& region, std::vector<Edge> edges) const {
    region.faces.clear();
    edges.insert(edges.end(), region.edges.begin(), region.edges.end());
    std::vector<Index> vertices;
    for (const Edge& edge : edges) vertices.insert(vertices.end(), edge.begin(), edge.end());
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    const std::size_t axis = dominant_axis(region.normal);
    std::vector<Vec2> points;
    for (const Index vertex : vertices) points.push_back(seen_along(positions_[vertex], axis));
    for (Edge& edge : edges) {
      for (Index& end : edge)
        end = static_cast<Index>(std::lower_bound(vertices.begin(), vertices.end(), end) - vertices.begin());
    }
    const auto triangles = triangulate_region(points, edges);
    if (!triangles) return false;
    for (const auto& [a, b, c] : *triangles) {
      const bool is_anticlockwise = cross(points[b] - points[a], points[c] - points[a]) > 0;
      add_face(region, {vertices[a], vertices[b], vertices[c]}, is_anticlockwise == (region.normal[axis] > 0));
    }
    return true;
  }

  const Problem& problem_;
  std::span<const Fragment> fragments_;
  double tolerance_;
  std::vector<Vec3> positions_;
  std::vector<Region> regions_;
};

}  // namespace

std::optional<Surface> stitch(const Problem& problem, std::span<const Fragment> fragments, double tolerance) {
  return Stitcher(problem, fragments, tolerance).run();
}

}  // namespace sgen::csg
