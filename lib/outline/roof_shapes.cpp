// Most shapes are a cross-section, carried over the outline in one of two ways. Straight across its box, the roof has
// one ridge and a gable at whatever ends there are. On the straight skeleton, the ridge follows the wings of a
// building. Either way each face gets a parameter that runs from 0 to 1 across it, and is cut at the corners of the
// section. A spire is instead the outline itself, shrinking toward its centroid.

#include "outline/roof_shapes.hpp"

#include <algorithm>
#include <map>

#include "base/angles.hpp"
#include "mesh/triangulate.hpp"
#include "outline/rings.hpp"
#include "outline/roof_plan.hpp"
#include "outline/roofs.hpp"

namespace sgen::outline {
namespace {

// Its x rises from 0 to 1, and y is the share of the height.
using CrossSection = std::vector<Vec2>;

// From the eaves to the ridge.
CrossSection slope_of(RoofShape shape) {
  constexpr int arc_steps = 8;
  if (shape == RoofShape::gambrel) return {{0, 0}, {0.35, 0.65}, {1, 1}};
  if (shape == RoofShape::mansard) return {{0, 0}, {0.25, 0.75}, {1, 1}};
  if (shape == RoofShape::onion)
    return {{0, 0}, {0.03, 0.2}, {0.14, 0.38}, {0.4, 0.54}, {0.7, 0.66}, {0.9, 0.8}, {1, 1}};
  if (shape != RoofShape::round && shape != RoofShape::dome) return {{0, 0}, {1, 1}};
  CrossSection arc;
  for (int i = 0; i <= arc_steps; ++i)
    arc.push_back({1 - turn_fraction(i, 4 * arc_steps).cosine, turn_fraction(i, 4 * arc_steps).sine});
  return arc;
}

// From one side of the box to the other.
CrossSection span_of(RoofShape shape) {
  if (shape == RoofShape::skillion) return {{0, 0}, {1, 1}};
  if (shape == RoofShape::saltbox) return {{0, 0}, {1.0 / 3, 1}, {1, 0}};
  CrossSection span = slope_of(shape);
  for (Vec2& point : span) point.x /= 2;
  for (std::size_t i = span.size() - 1; i-- > 0;) span.push_back({1 - span[i].x, span[i].y});
  return span;
}

// Builds faces whose nodes have the parameter of a cross-section for their z.
class SectionCutter {
 public:
  SectionCutter(CrossSection section, double height) : section_(std::move(section)), height_(height) {}

  Index add_node(Vec3 node) {
    const auto above =
        std::partition_point(section_.begin() + 1, section_.end() - 1, [&](Vec2 corner) { return corner.x < node.z; });
    const Vec2 low = above[-1], high = *above;
    // What rounding keeps from lying on a corner of the section would leave a sliver.
    const double part = (node.z - low.x) / (high.x - low.x);
    const Vec2 point = part < 1e-8 ? low : part > 1 - 1e-8 ? high : Vec2{node.z, low.y + (high.y - low.y) * part};
    nodes_.push_back({node.x, node.y, point.x});
    const Vec3 position{node.x, node.y, point.y * height_};
    vertices_.push_back(point.y == 0 ? builder.weld_vertex(position) : builder.add_vertex(position));
    return static_cast<Index>(nodes_.size() - 1);
  }

  // A face that is upright stays whole, since the section only moves its corners within its plane.
  void add_face(const std::vector<Index>& face) {
    std::vector<Vec3> flat;
    for (const Index node : face) flat.push_back({nodes_[node].x, nodes_[node].y, 0});
    const std::vector<Index> ring = with_crossings(face);
    const auto [least, most] =
        std::minmax_element(face.begin(), face.end(), [&](Index a, Index b) { return nodes_[a].z < nodes_[b].z; });
    const auto cuts = [low = nodes_[*least].z, high = nodes_[*most].z](Vec2 corner) {
      return low < corner.x && corner.x < high;
    };
    const Vec3 along = flat[1] - flat[0];
    const auto is_over_edge = [&](Vec3 point) {
      return std::abs(cross(along, point - flat[0]).z) <= 1e-10 * dot(along, along);
    };
    if (std::none_of(section_.begin(), section_.end(), cuts) || std::all_of(flat.begin(), flat.end(), is_over_edge))
      return add_whole(ring);
    if (is_convex(flat)) return add_bands(ring);
    std::vector<Triangle> triangles;
    triangulate_face(flat, triangles);
    for (const auto& [a, b, c] : triangles) add_bands(with_crossings({face[a], face[b], face[c]}));
  }

  // The upright face under an edge that has the roof on its left.
  void add_wall(Index from, Index to) {
    const auto foot = [&](Index node) { return Corner{builder.weld_vertex({nodes_[node].x, nodes_[node].y, 0})}; };
    std::vector<Index> top;
    append_edge(to, from, top);
    std::vector<Corner> corners{foot(from), foot(to)};
    for (const Index node : top) corners.push_back({vertices_[node]});
    corners.push_back({vertices_[from]});
    builder.add_face(corners);
  }

  MeshBuilder builder{MeshBuilder::Slivers::keep};

 private:
  static bool is_convex(const std::vector<Vec3>& ring) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec3 in = ring[(i + 1) % ring.size()] - ring[i],
                 out = ring[(i + 2) % ring.size()] - ring[(i + 1) % ring.size()];
      if (cross(in, out).z < -1e-12 * length(in) * length(out)) return false;
    }
    return true;
  }

  // Appends `from`, and a node wherever the edge passes a corner of the section. Both its faces get the same nodes.
  void append_edge(Index from, Index to, std::vector<Index>& ring) {
    ring.push_back(from);
    const Vec3 start = nodes_[from], end = nodes_[to];
    for (std::size_t step = 0; step < section_.size(); ++step) {
      const std::size_t corner = start.z < end.z ? step : section_.size() - 1 - step;
      const double level = section_[corner].x;
      if (level <= std::min(start.z, end.z) || level >= std::max(start.z, end.z)) continue;
      const auto [known, is_new] = crossings_.try_emplace({std::min(from, to), std::max(from, to), corner});
      if (is_new) known->second = add_node(start + (end - start) * ((level - start.z) / (end.z - start.z)));
      ring.push_back(known->second);
    }
  }

  std::vector<Index> with_crossings(const std::vector<Index>& face) {
    std::vector<Index> ring;
    for (std::size_t i = 0; i < face.size(); ++i) append_edge(face[i], face[(i + 1) % face.size()], ring);
    return ring;
  }

  void add_whole(const std::vector<Index>& ring) {
    std::vector<Corner> corners;
    for (const Index node : ring) corners.push_back({vertices_[node]});
    builder.add_face(corners);
  }

  // In a convex ring, the nodes between two levels are a convex ring again.
  void add_bands(const std::vector<Index>& ring) {
    const auto is_level = [&](const std::vector<Index>& some) {
      return std::all_of(some.begin(), some.end(), [&](Index node) { return nodes_[node].z == nodes_[some[0]].z; });
    };
    if (is_level(ring)) return add_whole(ring);
    for (std::size_t i = 1; i < section_.size(); ++i) {
      std::vector<Index> band;
      std::copy_if(ring.begin(), ring.end(), std::back_inserter(band),
                   [&](Index node) { return nodes_[node].z >= section_[i - 1].x && nodes_[node].z <= section_[i].x; });
      if (!is_level(band)) add_whole(band);
    }
  }

  CrossSection section_;
  double height_;
  std::vector<Vec3> nodes_;
  std::vector<Index> vertices_;
  std::map<std::tuple<Index, Index, std::size_t>, Index> crossings_;
};

Mesh roof_across_box(const Profile& eaves, RoofShape shape, double height, bool across) {
  const Bounds box = bounds_of(eaves);
  const std::size_t axis = (box.size().y > box.size().x * (1 + 1e-9)) == across ? 1 : 0;
  SectionCutter cutter(span_of(shape), height);
  for (const Vec2 point : eaves.points())
    cutter.add_node({point.x, point.y, ((axis == 0 ? point.x : point.y) - box.min[axis]) / box.size()[axis]});
  for (const std::vector<Index>& face : eaves.faces()) cutter.add_face(face);
  for (const auto& [from, to] : eaves.edges()) cutter.add_wall(from, to);
  return closed_roof(std::move(cutter.builder), eaves);
}

std::optional<Mesh> roof_on_skeleton(const Profile& eaves, RoofShape shape, double height, bool across) {
  const bool has_gables = shape == RoofShape::gabled || shape == RoofShape::gambrel || shape == RoofShape::round;
  // Stretched so that its shorter side is the longer one, a plan gets its ridge the other way.
  const Vec3 size = bounds_of(eaves).size();
  const double stretch = !across                                      ? 1
                         : std::abs(size.x - size.y) <= 1e-9 * size.x ? 1.01
                                                                      : size.x * size.x / (size.y * size.y);
  const std::optional<RoofPlan> plan = roof_plan_of(mapped(eaves,
                                                           [&](Vec2 point) {
                                                             return Vec2{point.x, point.y * stretch};
                                                           }),
                                                    has_gables                        ? RoofEnds::gabled
                                                    : shape == RoofShape::half_hipped ? RoofEnds::half_hipped
                                                                                      : RoofEnds::hipped);
  if (!plan) return std::nullopt;
  double highest = 0;
  for (const Skeleton& piece : plan->pieces) {
    for (const std::vector<Index>& face : piece.faces) {
      for (const Index node : face) highest = std::max(highest, piece.nodes[node].z);
    }
  }
  SectionCutter cutter(slope_of(shape), height);
  for (const Skeleton& piece : plan->pieces) {
    std::vector<Index> nodes;
    for (const Vec3& node : piece.nodes) nodes.push_back(cutter.add_node({node.x, node.y / stretch, node.z / highest}));
    for (std::vector<Index> face : piece.faces) {
      for (Index& node : face) node = nodes[node];
      cutter.add_face(face);
    }
  }
  return closed_roof(std::move(cutter.builder), mapped(plan->eaves, [&](Vec2 point) {
                       return Vec2{point.x, point.y / stretch};
                     }));
}

// It gives nothing unless the centroid sees all of the outline from inside.
std::optional<Mesh> spire(const Profile& eaves, RoofShape shape, double height) {
  if (eaves.rings.size() != 1) return std::nullopt;
  const std::vector<Segment> sides = segments_of(eaves);
  Vec2 center;
  for (const auto& [from, to] : sides) center = center + (from + to) * (cross(from, to) / (6 * area_of(eaves)));
  for (const auto& [from, to] : sides) {
    if (cross(to - from, center - from) <= 1e-3 * length(to - from) * length(center - from)) return std::nullopt;
  }
  // Here x is how far the outline has shrunk.
  const CrossSection bulb{{0, 0},       {-0.13, 0.08}, {-0.2, 0.18}, {-0.18, 0.29}, {-0.06, 0.4}, {0.15, 0.5},
                          {0.42, 0.59}, {0.66, 0.68},  {0.84, 0.78}, {0.94, 0.88},  {1, 1}};
  const CrossSection section = shape == RoofShape::onion ? bulb : slope_of(shape);
  MeshBuilder builder(MeshBuilder::Slivers::keep);
  const auto corner = [&](Vec2 point, Vec2 level) {
    const Vec2 shrunk = level.x == 1 ? center : point + (center - point) * level.x;
    return Corner{builder.weld_vertex({shrunk.x, shrunk.y, level.y * height})};
  };
  for (std::size_t i = 1; i < section.size(); ++i) {
    for (const auto& [from, to] : sides)
      builder.add_face(
          {corner(from, section[i - 1]), corner(to, section[i - 1]), corner(to, section[i]), corner(from, section[i])});
  }
  return closed_roof(std::move(builder), eaves);
}

// Whether one straight ridge suits it: it fills most of its box, or is all but convex.
bool is_compact(const Profile& eaves) {
  if (eaves.rings.size() != 1) return false;
  const Vec3 size = bounds_of(eaves).size();
  const std::vector<Segment> sides = segments_of(eaves);
  double inward = 0;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    const Segment& next = sides[(i + 1) % sides.size()];
    const Vec2 in = direction_of(sides[i][1] - sides[i][0]), out = direction_of(next[1] - next[0]);
    inward += cross(in, out) < 0 ? length(out - in) : 0;
  }
  return area_of(eaves) >= 0.8 * size.x * size.y || inward < 0.1;
}

}  // namespace

Mesh make_shaped_roof(const Profile& outline, RoofShape shape, double height, bool across) {
  using enum RoofShape;
  const Profile eaves = with_corners_apart(outline);
  const bool is_spire = shape == pyramidal || shape == dome || shape == onion;
  const bool has_gables = shape == gabled || shape == gambrel || shape == round;
  const bool is_straight = shape == skillion || shape == saltbox || (has_gables && (across || is_compact(eaves)));
  std::optional<Mesh> roof = is_spire ? spire(eaves, shape, height) : std::nullopt;
  if (!roof && !is_straight) roof = roof_on_skeleton(eaves, shape, height, across && !is_spire);
  return roof ? std::move(*roof) : roof_across_box(eaves, shape, height, across);
}

}  // namespace sgen::outline
