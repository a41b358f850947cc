// Turns the outlines of regions into faces. Most regions are convex polygons as they stand. The others get a
// constrained Delaunay triangulation, which depends on their vertices and edges alone.

#include <map>

#include "csg/pinches.hpp"
#include "csg/small_polygon.hpp"
#include "csg/stitch.hpp"
#include "mesh/loops.hpp"

namespace sgen::csg {
namespace {

class Filler {
 public:
  Filler(const Outlines& outlines, const Region& region, Surface& surface)
      : positions_(outlines.positions),
        tolerance_(outlines.tolerance),
        region_(region),
        edges_(region.edges.data(), region.edges.size()),
        surface_(surface),
        first_face_(surface.facets.size()) {}

  // Returns false, and adds nothing, if the outline crosses itself or winds twice around some place.
  bool fill(std::vector<Edge> pinches) {
    // A pinch may cross the outline where neither has a vertex. The region then stays whole.
    if (!pinches.empty()) {
      // GCC 14 wrongly warns of an overflow where this is an `insert`.
      std::ranges::copy(edges_, std::back_inserter(pinches));
      if (keep_if(add_triangles(pinches) && fits_outline())) return true;
    }
    return keep_if(add_loops()) || add_small_polygon() || keep_if(add_triangles(edges_) && fits_outline());
  }

  // Triangulates again and again what the faces so far leave of the outline. Where that does not help, each loop gets a
  // fan. Faces may then overlap, but those that face backward take away what the others cover too much.
  void fill_in_layers() {
    constexpr int most_layers = 4;
    std::vector<Edge> rest(edges_.begin(), edges_.end());
    for (int layer = 0; layer < most_layers && !rest.empty() && add_triangles(rest); ++layer) rest = uncovered();
    std::multimap<Index, Index> onward;
    for (const auto& [from, to] : rest) onward.emplace(from, to);
    while (!onward.empty()) {
      const auto first = onward.extract(onward.begin());
      for (Index from = first.mapped(); from != first.key();) {
        const Index to = onward.extract(onward.lower_bound(from)).mapped();
        if (to != first.key()) add_triangle({first.key(), from, to});
        from = to;
      }
    }
  }

 private:
  bool keep_if(bool is_right) {
    if (is_right) return true;
    surface_.facets.resize(first_face_);
    surface_.normals.resize(first_face_);
    surface_.faces.starts.resize(first_face_ + 1);
    surface_.faces.items.resize(surface_.faces.starts.back());
    return false;
  }

  bool fits_outline() const {
    EdgeSum sum;
    for (const auto& [from, to] : edges_) sum.add(to, from);
    for (std::size_t face = first_face_; face < surface_.facets.size(); ++face) sum.add_loop(surface_.faces[face]);
    return sum.is_zero();
  }

  std::vector<Edge> uncovered() const {
    std::vector<Edge> rest(edges_.begin(), edges_.end());
    for (std::size_t face = first_face_; face < surface_.facets.size(); ++face) {
      const std::span<const Index> corners = surface_.faces[face];
      for (std::size_t i = 0; i < corners.size(); ++i) rest.push_back({corners[(i + 1) % corners.size()], corners[i]});
    }
    cancel_opposites(rest);
    return rest;
  }

  void end_face(bool is_along) {
    const Index facet = region_.facets[is_along ? 1 : 0];
    surface_.faces.end_list();
    surface_.facets.push_back(facet != Region::none ? facet : region_.facets[is_along ? 0 : 1]);
    surface_.normals.push_back(region_.normal * (is_along ? 1 : -1));
  }

  void add_triangle(const Triangle& corners) {
    const std::size_t axis = dominant_axis(region_.normal);
    const auto at = [&](std::size_t i) { return seen_along(positions_[corners[i]], axis); };
    for (const Index corner : corners) surface_.faces.items.push_back(corner);
    end_face((cross(at(1) - at(0), at(2) - at(0)) > 0) == (region_.normal[axis] > 0));
  }

  std::span<const Edge>::iterator edge_from(Index vertex) const {
    return std::partition_point(edges_.begin(), edges_.end(), [&](const Edge& edge) { return edge[0] < vertex; });
  }
  bool has_fork() const {
    const auto start_alike = [](const Edge& a, const Edge& b) { return a[0] == b[0]; };
    return std::adjacent_find(edges_.begin(), edges_.end(), start_alike) != edges_.end();
  }

  // Takes the region as one simple polygon of a few corners, if that is what it is. Most faces that were cut are.
  bool add_small_polygon() {
    if (edges_.size() < 3 || edges_.size() > small_polygon_corners || has_fork()) return false;
    boost::container::static_vector<Index, small_polygon_corners> loop{edges_[0][0]};
    for (Index vertex = edges_[0][1]; vertex != loop[0]; vertex = (*edge_from(vertex))[1]) loop.push_back(vertex);
    if (loop.size() < edges_.size()) return false;
    std::array<Vec2, small_polygon_corners> corners;
    for (std::size_t i = 0; i < loop.size(); ++i)
      corners[i] = seen_along(positions_[loop[i]], dominant_axis(region_.normal));
    std::optional<SmallTriangulation> triangles = triangulate_small_polygon(std::span(corners).first(loop.size()));
    if (!triangles) return false;
    for (Triangle& triangle : *triangles) {
      for (Index& corner : triangle) corner = loop[corner];
      start_at_least(triangle);
    }
    std::sort(triangles->begin(), triangles->end());
    for (const Triangle& triangle : *triangles) add_triangle(triangle);
    return true;
  }

  // Takes the region as separate convex polygons, if that is what it is.
  bool add_loops() {
    const bool is_along = region_.facets[0] == Region::none;
    if (region_.is_two_sided() || has_fork()) return false;
    boost::container::small_vector<bool, 16> is_used(edges_.size());
    for (std::size_t start = 0; start < edges_.size(); ++start) {
      if (is_used[start]) continue;
      for (std::size_t at = start; !is_used[at];) {
        is_used[at] = true;
        const auto [from, to] = edges_[at];
        surface_.faces.items.push_back(from);
        const auto next = edge_from(to);
        const Vec3 in = positions_[to] - positions_[from], out = positions_[(*next)[1]] - positions_[to];
        const double bend = dot(cross(in, out), region_.normal) * (is_along ? 1 : -1);
        if (bend < 0 && bend < -tolerance_ * length(in + out)) return false;
        at = static_cast<std::size_t>(next - edges_.begin());
      }
      end_face(is_along);
    }
    return true;
  }

  // Covers what `border` winds around, unless its edges cross.
  bool add_triangles(std::span<const Edge> border) {
    std::vector<Index> vertices;
    for (const Edge& edge : border) vertices.push_back(edge[0]);
    std::sort(vertices.begin(), vertices.end());
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    const std::size_t axis = dominant_axis(region_.normal);
    std::vector<Vec2> points;
    points.reserve(vertices.size());
    for (const Index vertex : vertices) points.push_back(seen_along(positions_[vertex], axis));
    std::vector<Edge> edges(border.begin(), border.end());
    for (Edge& edge : edges) {
      for (Index& end : edge)
        end = static_cast<Index>(std::lower_bound(vertices.begin(), vertices.end(), end) - vertices.begin());
    }
    const auto triangles = triangulate_region(points, edges);
    if (!triangles) return false;
    for (const auto& [a, b, c] : *triangles) add_triangle({vertices[a], vertices[b], vertices[c]});
    return true;
  }

  std::span<const Vec3> positions_;
  double tolerance_;
  const Region& region_;
  std::span<const Edge> edges_;
  Surface& surface_;
  std::size_t first_face_;
};

// The faces of each block of regions. Returns the regions that needed `Filler::fill_in_layers`.
std::vector<Index> fill_blocks(const Outlines& outlines, std::vector<Surface>& parts) {
  const PinchFinder finder(outlines);
  const Blocks blocks = outlines.blocks();
  parts.assign(blocks.size(), {});
  std::vector<std::vector<Index>> tangled(blocks.size());
  blocks.each([&](std::size_t block, std::size_t index) {
    const Region& region = outlines.regions[index];
    Filler filler(outlines, region, parts[block]);
    if (filler.fill(finder.pinches_in(region))) return;
    filler.fill_in_layers();
    tangled[block].push_back(static_cast<Index>(index));
  });
  std::vector<Index> all;
  for (const std::vector<Index>& some : tangled) all.insert(all.end(), some.begin(), some.end());
  return all;
}

}  // namespace

Surface fill_regions(Outlines outlines) {
  std::vector<Surface> parts;
  if (std::vector<Index> tangled = fill_blocks(outlines, parts); !tangled.empty()) {
    untangle(outlines, std::move(tangled));
    fill_blocks(outlines, parts);
  }
  outlines.regions = std::vector<Region>();
  Surface surface{std::move(outlines.positions)};
  std::size_t faces = 0, corners = 0;
  for (const Surface& part : parts) faces += part.facets.size(), corners += part.faces.items.size();
  surface.faces.items.reserve(corners);
  surface.faces.starts.reserve(faces + 1);
  surface.facets.reserve(faces);
  surface.normals.reserve(faces);
  for (const Surface& part : polled(parts)) {
    surface.faces.append(part.faces);
    surface.facets.insert(surface.facets.end(), part.facets.begin(), part.facets.end());
    surface.normals.insert(surface.normals.end(), part.normals.begin(), part.normals.end());
  }
  return surface;
}

}  // namespace sgen::csg
