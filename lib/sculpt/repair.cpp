#include "sculpt/repair.hpp"

#include <map>
#include <set>

#include "csg/edge_balance.hpp"
#include "csg/operand.hpp"
#include "mesh/builder.hpp"
#include "mesh/face_pieces.hpp"
#include "mesh/loops.hpp"
#include "mesh/weld.hpp"
#include "sculpt/surface_fitting.hpp"

namespace sgen::sculpt {
namespace {

// As a share of the mesh's size: borders that are closer than this were meant to meet.
constexpr double widest_seam = 1e-5;
// The best triangles across a warped hole take cubic time to find, so a longer border gets a cone.
constexpr std::size_t most_corners_to_search = 200;

class Repairer {
 public:
  explicit Repairer(const Mesh& mesh)
      : mesh_(mesh),
        positions_(mesh.positions),
        tolerance_(std::max(4 * mesh.rounding, widest_seam * length(mesh.bounds.size()))) {
    for (const Section& section : mesh.sections) {
      for (std::size_t i = 0; i < section.face_count(); ++i) {
        Face& face = faces_.emplace_back(Face{{}, section.material, section.source_slot(i)});
        for (const Index corner : section.face(i)) face.corners.push_back(corner_of(section, section.wedges[corner]));
      }
    }
  }

  Mesh run() && {
    weld_borders();
    drop_doubles();
    orient();
    fill_holes();
    double volume = 0;
    for (const Face& face : polled(faces_))
      volume += dot(area_of(face), positions_[face.corners[0].vertex] - mesh_.bounds.center());
    MeshBuilder builder(MeshBuilder::Slivers::keep);
    for (const Vec3& position : positions_) builder.add_vertex(position);
    for (Face& face : faces_) {
      if (volume < 0) turn_over(face);
      Vec3 shading;
      for (const Corner& corner : face.corners) shading += corner.normal.value_or(Vec3());
      for (Corner& corner : face.corners) {
        if (corner.normal && dot(shading, area_of(face)) < 0) corner.normal = -*corner.normal;
      }
      builder.add_face({face.corners.data(), face.corners.size()}, face.material, face.slot);
    }
    Mesh mesh = std::move(builder).finish_like(mesh_);
    mesh.is_dense = true;
    return mesh;
  }

 private:
  struct Face {
    boost::container::small_vector<Corner, 3> corners;
    const Material* material = nullptr;
    Index slot = 0;
  };
  struct Pass {
    Edge edge;
    Index face;
  };
  struct Hole {
    std::vector<Index> loop;  // as its faces must run
    Index neighbour = 0;      // a face on its border
    Vec3 area;
  };

  static void turn_over(Face& face) { std::reverse(face.corners.begin() + 1, face.corners.end()); }
  Vec3 area_of(const Face& face) const {
    return area_vector(face.corners.size(), [&](std::size_t i) { return positions_[face.corners[i].vertex]; });
  }

  // Calls `visit(passes)` for each edge, with the faces that run along it.
  template <class Visit>
  void each_edge(const Visit& visit) const {
    std::vector<Pass> passes;
    for (Index face = 0; face < faces_.size(); ++face) {
      const auto& corners = faces_[face].corners;
      for (std::size_t i = 0; i < corners.size(); ++i)
        passes.push_back({{corners[i].vertex, corners[(i + 1) % corners.size()].vertex}, face});
    }
    polled_sort(passes, [](const Pass& a, const Pass& b) {
      return std::tuple(csg::ends_of(a.edge), a.face, a.edge[0]) < std::tuple(csg::ends_of(b.edge), b.face, b.edge[0]);
    });
    for (auto first = passes.begin(); first != passes.end();) {
      const auto last = std::find_if(
          first, passes.end(), [&](const Pass& pass) { return csg::ends_of(pass.edge) != csg::ends_of(first->edge); });
      visit(std::span<const Pass>(first, last));
      first = last;
    }
  }

  // Only borders are welded, so that closed pieces which touch stay apart.
  void weld_borders() {
    std::vector<Index> loose;
    std::vector<Vec3> points;
    each_edge([&](std::span<const Pass> passes) {
      if (passes.size() % 2 == 0) return;
      for (const Index end : passes[0].edge) points.push_back(positions_[loose.emplace_back(end)]);
    });
    const Welded welded = weld_in_order(points, tolerance_);
    std::vector<Index> chosen(welded.positions.size()), replacement(positions_.size());
    std::iota(replacement.begin(), replacement.end(), 0U);
    for (std::size_t i = loose.size(); i-- > 0;) chosen[welded.index_of[i]] = loose[i];
    for (std::size_t i = 0; i < loose.size(); ++i) replacement[loose[i]] = chosen[welded.index_of[i]];
    const auto are_one = [](const Corner& a, const Corner& b) { return a.vertex == b.vertex; };
    for (Face& face : polled(faces_)) {
      for (Corner& corner : face.corners) corner.vertex = replacement[corner.vertex];
      drop_repeats(face.corners, are_one);
    }
    std::erase_if(faces_, [](const Face& face) { return face.corners.size() < 3; });
  }

  void drop_doubles() {
    std::set<csg::Loop> seen;
    std::erase_if(faces_, [&](const Face& face) {
      stop_if_cancelled(seen.size());
      csg::Loop loop;
      for (const Corner& corner : face.corners) loop.push_back(corner.vertex);
      start_at_least(loop);
      return !seen.insert(std::move(loop)).second;
    });
  }

  // Each connected piece takes the winding that most of its area has.
  void orient() {
    // The neighbours of each face, and whether they are wound against it.
    std::vector<boost::container::small_vector<std::pair<Index, bool>, 3>> neighbours(faces_.size());
    each_edge([&](std::span<const Pass> passes) {
      for (std::size_t i = 0; i < 2 && passes.size() == 2; ++i)
        neighbours[passes[i].face].emplace_back(passes[1 - i].face, passes[0].edge == passes[1].edge);
    });
    std::vector<bool> is_seen(faces_.size());
    for (Index seed = 0; seed < faces_.size(); ++seed) {
      if (is_seen[seed]) continue;
      is_seen[seed] = true;
      std::vector<std::pair<Index, bool>> piece{{seed, false}};  // with whether each face is wound against the seed
      double agreement = 0;
      for (std::size_t next = 0; next < piece.size(); ++next) {
        stop_if_cancelled(next);
        const auto [face, is_against] = piece[next];
        agreement += length(area_of(faces_[face])) * (is_against ? -1 : 1);
        for (const auto& [other, differs] : neighbours[face]) {
          if (!is_seen[other]) piece.emplace_back(other, is_against != differs);
          is_seen[other] = true;
        }
      }
      for (const auto& [face, is_against] : piece) {
        if (is_against == (agreement >= 0)) turn_over(faces_[face]);
      }
    }
  }

  // The edges that lack a partner always form loops. Where one comes back to a vertex, that part is a hole of its own.
  std::vector<Hole> find_holes() const {
    std::multimap<Index, Pass> onward;
    each_edge([&](std::span<const Pass> passes) {
      int balance = 0;
      for (const Pass& pass : passes) balance += pass.edge == passes[0].edge ? 1 : -1;
      const auto [from, to] = passes[0].edge;
      const Edge missing = balance > 0 ? Edge{to, from} : Edge{from, to};
      for (int i = 0; i < std::abs(balance); ++i) onward.emplace(missing[0], Pass{missing, passes[0].face});
    });
    std::vector<Hole> holes;
    std::vector<Index> path;
    std::map<Index, std::size_t> place_in_path;
    while (!onward.empty()) {
      if (path.size() <= 1) {
        path = {onward.begin()->first};
        place_in_path = {{path[0], 0}};
      }
      const Pass pass = onward.extract(onward.lower_bound(path.back())).mapped();
      const auto [entry, is_new] = place_in_path.try_emplace(pass.edge[1], path.size());
      if (is_new) {
        path.push_back(pass.edge[1]);
        continue;
      }
      const std::size_t start = entry->second;
      Hole& hole = holes.emplace_back(Hole{{path.begin() + static_cast<std::ptrdiff_t>(start), path.end()}, pass.face});
      hole.area = area_vector(hole.loop.size(), [&](std::size_t i) { return positions_[hole.loop[i]]; });
      for (; path.size() > start + 1; path.pop_back()) place_in_path.erase(path.back());
    }
    return holes;
  }

  bool lies_in_plane_of(const Hole& hole, const Hole& other) const {
    const Vec3 normal = unit(other.area), start = positions_[other.loop[0]];
    return std::all_of(hole.loop.begin(), hole.loop.end(),
                       [&](Index vertex) { return std::abs(dot(positions_[vertex] - start, normal)) <= tolerance_; });
  }

  void add_triangle(const Triangle& corners, const Hole& hole) {
    const Face& neighbour = faces_[hole.neighbour];
    faces_.push_back(Face{{{corners[0]}, {corners[1]}, {corners[2]}}, neighbour.material, neighbour.slot});
  }

  // Fills the region that flat loops wind around, as at the end of a tube. Returns false if they cross.
  bool fill_flat(std::span<const Hole* const> holes) {
    const std::size_t axis = dominant_axis(holes[0]->area);
    std::vector<Index> vertices;
    std::vector<Vec2> points;
    std::vector<Edge> edges;
    csg::EdgeSum sum;
    for (const Hole* hole : holes) {
      const auto first = static_cast<Index>(vertices.size()), count = static_cast<Index>(hole->loop.size());
      for (Index i = 0; i < count; ++i) {
        points.push_back(seen_along(positions_[vertices.emplace_back(hole->loop[i])], axis));
        edges.push_back({first + i, first + (i + 1) % count});
        sum.add(hole->loop[(i + 1) % count], hole->loop[i]);
      }
    }
    std::vector<Triangle> triangles = triangulate_region(points, edges).value_or(std::vector<Triangle>());
    for (Triangle& triangle : triangles) {
      for (Index& corner : triangle) corner = vertices[corner];
      sum.add_loop(triangle);
    }
    if (!sum.is_zero()) return false;
    for (const Triangle& triangle : triangles) add_triangle(triangle, *holes[0]);
    return true;
  }

  void fill_warped(const Hole& hole) {
    std::vector<Vec3> outline;
    Vec3 middle;
    for (const Index vertex : hole.loop)
      middle += outline.emplace_back(positions_[vertex]) / static_cast<double>(hole.loop.size());
    const std::vector<Triangle> triangles =
        outline.size() <= most_corners_to_search ? triangles_across(outline) : std::vector<Triangle>();
    for (const auto& [a, b, c] : triangles) add_triangle({hole.loop[a], hole.loop[b], hole.loop[c]}, hole);
    if (!triangles.empty()) return;
    positions_.push_back(middle);
    for (std::size_t i = 0; i < hole.loop.size(); ++i)
      add_triangle({hole.loop[i], hole.loop[(i + 1) % hole.loop.size()], static_cast<Index>(positions_.size() - 1)},
                   hole);
  }

  void fill_holes() {
    std::vector<Hole> holes = find_holes();
    std::stable_sort(holes.begin(), holes.end(),
                     [](const Hole& a, const Hole& b) { return length(a.area) > length(b.area); });
    std::vector<Bounds> boxes(holes.size());
    for (std::size_t i = 0; i < holes.size(); ++i) {
      for (const Index vertex : holes[i].loop) boxes[i].add(positions_[vertex]);
    }
    const BoxTree tree(boxes);
    std::vector<bool> is_filled(holes.size());
    for (Index i = 0; i < holes.size(); ++i) {
      stop_if_cancelled();
      if (is_filled[i]) continue;
      const bool is_flat = lies_in_plane_of(holes[i], holes[i]);
      std::vector<const Hole*> group{&holes[i]};
      tree.overlapping(is_flat ? boxes[i].widened(tolerance_) : Bounds(), [&](Index j) {
        if (j > i && !is_filled[j] && dot(holes[i].area, holes[j].area) < 0 && lies_in_plane_of(holes[j], holes[i]))
          group.push_back(&holes[j]);
      });
      if (!is_flat || !fill_flat(group)) {
        fill_warped(holes[i]);
        continue;
      }
      for (const Hole* hole : group) is_filled[static_cast<std::size_t>(hole - holes.data())] = true;
    }
  }

  const Mesh& mesh_;
  std::vector<Vec3> positions_;
  double tolerance_;
  std::vector<Face> faces_;
};

}  // namespace

Mesh repaired(const Mesh& mesh) { return Repairer(mesh).run(); }

}  // namespace sgen::sculpt
