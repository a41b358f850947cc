// The solid is cut along every edge at which the terrain bends or breaks off. Each piece then lies over one plane, so
// raising it is a shear, which is exact and keeps the volume. At a cliff two neighbouring pieces part, and an upright
// face joins them again.

#include "query/drape.hpp"

#include "base/cancellation_scope.hpp"
#include "base/random.hpp"
#include "mesh/bake.hpp"
#include "mesh/face_pieces.hpp"
#include "query/partition.hpp"
#include "query/terrain.hpp"

namespace sgen::query {
namespace {

// The edges of the visible terrain, without those between two triangles in one plane.
std::vector<Fence> fences_of(const Terrain& terrain) {
  struct Border {
    std::array<Vec3, 2> ends;
    Vec2 slope;
    bool is_reversed = false;
  };
  std::vector<Border> borders;
  for (const Terrain::Top& top : polled(terrain.tops())) {
    for (const ConvexPolygon& part : terrain.visible_parts(top, {top.corners.begin(), top.corners.end()})) {
      for (std::size_t to = 0, from = part.size() - 1; to < part.size(); from = to++) {
        if (length(seen_along(part[to] - part[from], 2)) <= terrain.tolerance()) continue;
        borders.push_back(
            {{std::min(part[from], part[to]), std::max(part[from], part[to])}, top.slope, part[to] < part[from]});
      }
    }
  }
  std::stable_sort(borders.begin(), borders.end(), [](const Border& a, const Border& b) { return a.ends < b.ends; });
  std::vector<Fence> fences;
  for (auto first = borders.begin(); first != borders.end();) {
    const auto last = std::find_if(first, borders.end(), [&](const Border& one) { return one.ends != first->ends; });
    const bool is_flat = last - first == 2 && first[0].is_reversed != first[1].is_reversed &&
                         length(first[0].slope - first[1].slope) <= 1e-10;
    if (!is_flat) fences.push_back({seen_along(first->ends[0], 2), seen_along(first->ends[1], 2)});
    first = last;
  }
  return fences;
}

class Raiser {
 public:
  Raiser(const Partition& partition, const Terrain& terrain)
      : partition_(partition), terrain_(terrain), raised_(partition.positions().size()) {}

  Mesh run(const Mesh& original) {
    for (std::size_t i = 0; i < partition_.size(); ++i) add_piece(partition_[i]);
    for (const auto& [ends, edge] : edges_) {
      const auto twin = edges_.find({ends.second, ends.first});
      if (ends.first < ends.second && twin != edges_.end()) add_bridge(ends, edge, twin->second);
    }
    return std::move(builder_).finish_like(original);
  }

  bool has_bridges = false;

 private:
  // An edge of a raised piece.
  struct RaisedEdge {
    Corner from, to;
    const Material* material = nullptr;
    Index source_slot = 0;
  };
  using Ends = std::pair<Index, Index>;

  // A vertex on a cliff has one copy for each height.
  Index raised(Index vertex, double height, double slope) {
    for (const auto& [known, copy] : raised_[vertex]) {
      if (std::abs(known - height) <= 100 * terrain_.tolerance() * (1 + slope)) return copy;
    }
    return raised_[vertex]
        .emplace_back(height, builder_.add_vertex(partition_.positions()[vertex] + Vec3{0, 0, height}))
        .second;
  }

  // An upright face on the very edge of a cliff goes with the solid behind it.
  const Terrain::Top* top_under(const std::vector<Wedge>& corners) const {
    const auto at = [&](std::size_t i) { return partition_.positions()[corners[i].vertex]; };
    // The weights are uneven, since two tops may be equally high along the very middle of a piece.
    Vec3 sum;
    double weights = 0;
    for (std::size_t i = 0; i < corners.size(); ++i) {
      const double weight = 1 + Address().child(i).fraction();
      sum += at(i) * weight;
      weights += weight;
    }
    const Vec3 middle = sum / weights;
    return terrain_.top_at(middle - unit(area_vector(corners.size(), at), {}) * (4 * terrain_.tolerance()));
  }

  void add_piece(const Partition::Piece& piece) {
    const Terrain::Top* const top = top_under(piece.corners);
    const Vec2 slope = top != nullptr ? top->slope : Vec2();
    corners_.clear();
    for (Wedge wedge : piece.corners) {
      const double height = top != nullptr ? top->height_at(partition_.positions()[wedge.vertex]) : 0;
      wedge.vertex = raised(wedge.vertex, height, length(slope));
      wedge.normal = wedge.normal - Vec3{slope.x, slope.y, 0} * wedge.normal.z;
      corners_.push_back(corner_of(*piece.section, wedge));
    }
    builder_.add_face(corners_, piece.section->material, piece.source_slot);
    for (std::size_t to = 0, from = corners_.size() - 1; to < corners_.size(); from = to++) {
      const Ends ends{piece.corners[from].vertex, piece.corners[to].vertex};
      const auto twin = edges_.find({ends.second, ends.first});
      if (twin != edges_.end() && twin->second.from.vertex == corners_[to].vertex &&
          twin->second.to.vertex == corners_[from].vertex) {
        edges_.erase(twin);
      } else {
        edges_[ends] = {corners_[from], corners_[to], piece.section->material, piece.source_slot};
      }
    }
  }

  // Adds the copies of a vertex from one of them to another, in the order of their heights.
  void climb(Index vertex, const Corner& from, const Corner& to) {
    auto copies = raised_[vertex];
    std::sort(copies.begin(), copies.end());
    const auto place_of = [&](const Corner& corner) {
      return std::find_if(copies.begin(), copies.end(), [&](const auto& copy) { return copy.second == corner.vertex; });
    };
    const auto last = place_of(to);
    for (auto copy = place_of(from); copy != last; copy += copy < last ? 1 : -1)
      corners_.push_back({copy->second, from.uv, std::nullopt, from.color});
    corners_.push_back({to.vertex, to.uv, std::nullopt, to.color});
  }

  void add_bridge(Ends ends, const RaisedEdge& edge, const RaisedEdge& twin) {
    corners_.clear();
    climb(ends.first, edge.from, twin.to);
    climb(ends.second, twin.from, edge.to);
    for (std::size_t i = 2; i < corners_.size(); ++i)
      builder_.add_face(std::array{corners_[0], corners_[i - 1], corners_[i]}, edge.material, edge.source_slot);
    has_bridges = true;
  }

  const Partition& partition_;
  const Terrain& terrain_;
  MeshBuilder builder_{MeshBuilder::Slivers::keep};
  std::vector<boost::container::small_vector<std::pair<double, Index>, 1>> raised_;
  std::map<Ends, RaisedEdge> edges_;  // those that have not met an equal edge of their neighbour
  std::vector<Corner> corners_;
};

// The placements as one mesh, in lengths from `origin`. Images are laid out where the placements stand.
Mesh gathered(std::span<const Placement> placements, Vec3 origin) {
  MeshSink sink(origin);
  sink.accept(std::make_shared<Batch>(Batch{{placements.begin(), placements.end()}}));
  return std::move(sink).take();
}

}  // namespace

Solid draped(std::span<const Term> terms, const Solids& ground, Kernel kernel, Effort& effort) {
  std::vector<Placement> placements;
  for (const Term& term : terms) {
    if (term.solid != nullptr) placements.push_back(*term.solid);
  }
  const auto is_open = [](const Placement& one) { return !Body({std::shared_ptr<void>(), one.mesh}).is_closed(); };
  const bool only_adds =
      std::all_of(terms.begin() + 1, terms.end(), [](const Term& term) { return term.role == Role::add; });
  const bool is_closed = !only_adds || std::none_of(placements.begin(), placements.end(), is_open);
  Solid solid{.route = "drape"};
  if (is_closed) {
    solid = evaluate_boolean(terms, kernel);
    if (solid.mesh->face_count == 0) return solid;
    placements = {{solid.mesh.get(), solid.frame, {.keeps_own = true, .source = interim_source(*solid.mesh)}}};
  }
  Bounds box;
  for (const Placement& one : placements) box.add(box_around(one.mesh->bounds, one.transform));
  const Terrain terrain(ground, box, effort);
  const Mesh flat = gathered(placements, terrain.origin());
  const Partition partition(flat, fences_of(terrain), terrain.tolerance(), effort);
  Raiser raiser(partition, terrain);
  Mesh mesh = raiser.run(flat);
  mesh.finest = finest_feature(mesh);
  const Transform frame{terrain.origin()};
  if (!is_closed || !raiser.has_bridges) return {std::make_shared<Mesh>(std::move(mesh)), frame, solid.route};
  // Where a cliff is higher than the solid is thick, the bridges of its top and its bottom overlap and cancel.
  const Solid mended = outer_surface_of(mesh);
  return {mended.mesh, frame * mended.frame, solid.route};
}

}  // namespace sgen::query
