#include "outline/roofs.hpp"

#include <algorithm>
#include <utility>

#include "mesh/builder.hpp"
#include "mesh/cap.hpp"
#include "outline/offset.hpp"
#include "outline/rings.hpp"
#include "outline/roof_plan.hpp"

namespace sgen::outline {
namespace {

class RoofBuilder {
 public:
  explicit RoofBuilder(const Profile& profile) : size_(bounds_of(profile).size()) {}

  void add_slopes(const Skeleton& skeleton, double slope) {
    std::vector<Index> vertices;
    for (const Vec3& node : skeleton.nodes) {
      vertices.push_back(node.z == 0 ? builder_.weld_vertex(node)
                                     : builder_.add_vertex({node.x, node.y, node.z * slope}));
    }
    for (const std::vector<Index>& face : skeleton.faces) {
      const Vec3 start = skeleton.nodes[face[0]], along = unit(skeleton.nodes[face[1]] - start);
      corners_.clear();
      for (const Index node : face) {
        const Vec3 reach = skeleton.nodes[node] - start;
        corners_.push_back({vertices[node], Vec2{dot(reach, along) / std::max(size_.x, size_.y),
                                                 2 * reach.z / std::min(size_.x, size_.y)}});
      }
      builder_.add_face(corners_);
    }
  }

  // The upright sides and the top of a solid whose height is `height(point)`.
  template <class Height>
  void add_wedge(const Profile& profile, const Height& height) {
    const auto top = [&](Vec2 point) { return builder_.weld_vertex({point.x, point.y, height(point)}); };
    for (const Ring& ring : profile.rings) {
      for (std::size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
        builder_.add_face({{bottom(ring[j])}, {bottom(ring[i])}, {top(ring[i])}, {top(ring[j])}});
      }
    }
    add_cap(builder_, profile, true, top);
  }

  Mesh finish(const Profile& profile) && { return closed_roof(std::move(builder_), profile); }

 private:
  Index bottom(Vec2 point) { return builder_.weld_vertex({point.x, point.y, 0}); }

  Vec3 size_;
  MeshBuilder builder_{MeshBuilder::Slivers::keep};
  std::vector<Corner> corners_;
};

template <class Height>
Mesh make_wedge(const Profile& profile, const Height& height) {
  RoofBuilder builder(profile);
  builder.add_wedge(profile, height);
  return std::move(builder).finish(profile);
}

}  // namespace

std::optional<Mesh> make_roof(const Profile& profile, Roof roof, double slope, double overhang) {
  const std::optional<Profile> covered = grown(profile, overhang);
  if (!covered || covered->rings.empty()) return std::nullopt;
  const Profile eaves = with_corners_apart(*covered);
  if (roof == Roof::shed) {
    const Bounds box = bounds_of(eaves);
    return make_wedge(eaves, [&](Vec2 point) {
      return point.y - box.min.y > 1e-9 * box.size().y ? (point.y - box.min.y) * slope : 0;
    });
  }
  const std::optional<RoofPlan> plan = roof_plan_of(eaves, roof == Roof::gable ? RoofEnds::gabled : RoofEnds::hipped);
  if (!plan) return std::nullopt;
  RoofBuilder builder(plan->eaves);
  for (const Skeleton& skeleton : plan->pieces) builder.add_slopes(skeleton, slope);
  return std::move(builder).finish(plan->eaves);
}

Mesh closed_roof(MeshBuilder builder, const Profile& eaves) {
  add_cap(builder, eaves, false, [&](Vec2 point) { return builder.weld_vertex({point.x, point.y, 0}); });
  Mesh mesh = std::move(builder).finish();
  mesh.finest = finest_feature(mesh);
  mesh.is_own_surface = true;
  return mesh;
}

Mesh make_flat_roof(const Profile& profile) {
  return make_wedge(with_corners_apart(profile), [height = size_of(profile) / 200](Vec2) { return height; });
}

}  // namespace sgen::outline
