#include "surface/bend.hpp"

#include <fmt/format.h>

#include <boost/container/small_vector.hpp>
#include <boost/container_hash/hash.hpp>

#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "mesh/builder.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/face_pieces.hpp"
#include "mesh/triangulate.hpp"

namespace sgen::surface {
namespace {

// A convex polygon, whose normals are those in the chart.
using Polygon = boost::container::small_vector<Wedge, 6>;

// A coordinate within rounding of a crease is moved onto it, so that no sliver is cut off.
double settled(double coordinate) {
  const double whole = std::nearbyint(coordinate);
  return std::abs(coordinate - whole) < 1e-9 ? whole : coordinate;
}

class Bender {
 public:
  Bender(const Placement& flat, const Transform& to_chart, const Block& block) : block_(block) {
    for (const Vec3& position : flat.mesh->positions) add_point(to_chart.point(position));
    const Transform normals = to_chart.for_normals();
    const bool mirrors = to_chart.mirrors();
    std::vector<Vec2> uvs;
    Polygon face;
    for (const Section& section : flat.mesh->sections) {
      material_ = flat.given_material(section);
      flat.texture_coordinates(section, uvs);
      for (std::size_t index = 0; index < section.face_count(); ++index) {
        source_slot_ = section.source_slot(index);
        face.clear();
        for (const Index corner : section.face(index)) {
          face.push_back({section.wedges[corner].vertex, uvs[corner], normals.vector(section.wedges[corner].normal),
                          section.wedges[corner].color});
        }
        if (mirrors) std::reverse(face.begin() + (section.is_warped ? 1 : 0), face.end());
        add_face(face);
      }
    }
  }

  Mesh finish() const {
    std::vector<Vec3> positions;
    std::vector<Transform> normal_maps;
    for (const Vec3& point : points_) {
      const auto near = [&](double x, double y) { return block_.post({point.x + x, point.y + y}).at(point.z); };
      const Post post = block_.post({point.x, point.y});
      const double blur = block_.blur;
      positions.push_back(post.at(point.z));
      normal_maps.push_back(Transform{
          {},
          {(near(blur, 0) - near(-blur, 0)) / (2 * blur), (near(0, blur) - near(0, -blur)) / (2 * blur),
           post.outward}}.for_normals());
    }
    // At a pole, edges shrink to points.
    DisjointSets same(points_.size());
    for (const Piece& piece : pieces_) {
      for (std::size_t i = 0, j = piece.corners.size() - 1; i < piece.corners.size(); j = i++) {
        const Index a = piece.corners[i].vertex, b = piece.corners[j].vertex;
        if (positions[a] == positions[b]) same.join(a, b);
      }
    }

    MeshBuilder builder(MeshBuilder::Slivers::keep);
    for (const Vec3& position : positions) builder.add_vertex(position);
    std::vector<Corner> corners;
    for (const Piece& piece : pieces_) {
      corners.clear();
      for (const auto& [vertex, color, uv, normal] : piece.corners) {
        corners.push_back({same.find(vertex), uv, normal_maps[vertex].vector(normal), color});
      }
      if (corners.size() == 4) {
        const auto at = [&](std::size_t i) { return positions[corners[i].vertex]; };
        const Vec3 first = at(2) - at(0), second = at(3) - at(1);
        // A twisted one is split here, as its twin in the next cell is. Each reader would split it in its own way.
        if (std::abs(dot(unit(cross(first, second)), at(1) - at(0))) > 1e-11 * length(first)) {
          const auto rank = [&](const Corner& corner) {
            return dot(block_.shares_chart ? points_[corner.vertex] : positions[corner.vertex],
                       {0.577350, 0.318310, 0.723607});
          };
          std::rotate(corners.begin(),
                      std::min_element(corners.begin(), corners.end(),
                                       [&](const Corner& a, const Corner& b) { return rank(a) < rank(b); }),
                      corners.end());
          builder.add_face(std::span(corners).first(3), piece.material, piece.source_slot);
          corners.erase(corners.begin() + 1);
        }
      }
      builder.add_face(corners, piece.material, piece.source_slot);
    }
    return std::move(builder).finish();
  }

 private:
  struct Piece {
    Polygon corners;
    const Material* material;
    Index source_slot;
  };

  Index add_point(Vec3 point) {
    points_.push_back({settled(point.x), settled(point.y), point.z});
    return static_cast<Index>(points_.size() - 1);
  }

  // Anything but a clearly convex quadrilateral is triangulated now, while it is still flat.
  void add_face(const Polygon& face) {
    outline_.clear();
    for (const Wedge& wedge : face) outline_.push_back(points_[wedge.vertex]);
    const Vec3 area = area_vector(face.size(), [&](std::size_t i) { return outline_[i]; });
    if (block_.is_creased[0] && block_.is_creased[1]) limit(std::abs(area.z));
    bool is_plain = face.size() <= 4;
    for (std::size_t i = 0; i < 4 && face.size() == 4; ++i) {
      const Vec3 corner = outline_[(i + 1) % 4];
      is_plain =
          is_plain && dot(cross(corner - outline_[i], outline_[(i + 2) % 4] - corner), area) > 1e-6 * dot(area, area);
    }
    if (is_plain) return cut(face, 0);
    triangulate_face(outline_, triangles_);
    for (const auto& [a, b, c] : triangles_) cut({face[a], face[b], face[c]}, 0);
  }

  void keep(const Polygon& polygon) {
    limit(static_cast<double>(pieces_.size()));
    std::size_t next = 1;
    for (; polygon.size() - next > 3; ++next)
      pieces_.push_back({{polygon[0], polygon[next], polygon[next + 1]}, material_, source_slot_});
    Polygon rest{polygon[0]};
    rest.insert(rest.end(), polygon.begin() + static_cast<std::ptrdiff_t>(next), polygon.end());
    pieces_.push_back({std::move(rest), material_, source_slot_});
  }

  static void limit(double faces) {
    if (faces <= max_solid_faces) return;
    throw Fault(
        fmt::format("bending this solid would cut it into more than the limit of {} faces; keep it near the size of "
                    "its cell, or use fit = \"rigid\"",
                    with_commas(max_solid_faces)));
  }

  // Where an edge crosses a crease. Both faces on the edge get the same vertex.
  Wedge crossing(const Wedge& from, const Wedge& to, std::size_t axis, double crease) {
    const auto [low, high] = std::minmax(from.vertex, to.vertex);
    const auto [entry, is_new] = crossings_.try_emplace({low, high, axis, crease});
    if (is_new) {
      const Vec3 a = points_[low], b = points_[high];
      Vec3 point = a + (b - a) * ((crease - a[axis]) / (b[axis] - a[axis]));
      point[axis] = crease;
      entry->second = add_point(point);
    }
    const double part = (crease - points_[from.vertex][axis]) / (points_[to.vertex][axis] - points_[from.vertex][axis]);
    return wedge_between(from, to, part, entry->second);
  }

  // Cuts a polygon into strips at the creases of one axis, and those at the next.
  void cut(const Polygon& polygon, std::size_t axis) {
    if (axis == 2) return keep(polygon);
    const auto level = [&](const Wedge& wedge) { return points_[wedge.vertex][axis]; };
    const auto [lowest, highest] = std::minmax_element(
        polygon.begin(), polygon.end(), [&](const Wedge& a, const Wedge& b) { return level(a) < level(b); });
    const double first = std::floor(level(*lowest));
    const double count = std::ceil(level(*highest)) - first;
    if (!block_.is_creased[axis] || count <= 1) return cut(polygon, axis + 1);
    limit(count);

    std::vector<Polygon> strips(static_cast<std::size_t>(count)), on_crease(strips.size());
    const auto add = [&](const Wedge& wedge) {
      const double below = std::floor(level(wedge));
      const auto strip = static_cast<std::size_t>(below - first);
      if (strip < strips.size()) strips[strip].push_back(wedge);
      if (below != level(wedge) || strip == 0) return;
      strips[strip - 1].push_back(wedge);
      if (strip < strips.size()) on_crease[strip].push_back(wedge);
    };
    for (std::size_t i = 0; i < polygon.size(); ++i) {
      const Wedge &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
      add(from);
      const double step = level(to) > level(from) ? 1 : -1;
      const double start = step * (std::floor(step * level(from)) + 1);
      for (int passed = 0; step * (level(to) - start) > passed; ++passed)
        add(crossing(from, to, axis, start + step * passed));
    }
    for (std::size_t strip = 0; strip < strips.size(); ++strip) {
      if (strips[strip].size() >= 3) cut(strips[strip], axis + 1);
      // Settling may leave a sliver with three corners on a crease. A face without area then closes the crack.
      if (on_crease[strip].size() >= 3) cut({on_crease[strip].rbegin(), on_crease[strip].rend()}, axis + 1);
    }
  }

  using Crossing = std::tuple<Index, Index, std::size_t, double>;

  const Block& block_;
  std::vector<Vec3> points_;  // in the chart, with z the height
  std::unordered_map<Crossing, Index, boost::hash<Crossing>> crossings_;
  std::vector<Piece> pieces_;
  const Material* material_ = nullptr;
  Index source_slot_ = 0;
  std::vector<Vec3> outline_;
  std::vector<Triangle> triangles_;
};

}  // namespace

Mesh bent(const Placement& flat, const Transform& to_unit, const Block& block, double thickness) {
  const Transform to_chart =
      Transform{{block.center.x, block.center.y, 0}}.scaled({block.extent.x, block.extent.y, thickness}) * to_unit;
  const Bounds reached = box_around(flat.mesh->bounds, to_chart);
  if (!(std::max({-reached.min.x, -reached.min.y, reached.max.x, reached.max.y}) < 1e9)) {
    throw Fault("this solid lies too far from its cell to be bent with it; keep it near the size of the cell");
  }
  Mesh mesh = Bender(flat, to_chart, block).finish();
  mesh.source_slot_count = flat.mesh->source_slot_count;
  if (flat.mesh->finest > 0) mesh.finest = finest_feature(mesh);
  return mesh;
}

}  // namespace sgen::surface
