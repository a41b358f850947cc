// A bevel is carved. The cutter is one closed surface: a tube along each bevelled edge, whose inner side is the chamfer
// or the fillet, and a patch at each corner. Where edges are shorter than the bevel is wide the cutter crosses itself,
// which does no harm, since a solid is where its winding number is positive. The Boolean trims the faces beside it, and
// its result is closed whatever the shape.

#include <boost/container/small_vector.hpp>

#include "base/angles.hpp"
#include "base/cancellation_scope.hpp"
#include "mesh/builder.hpp"
#include "mesh/primitives.hpp"
#include "mesh/topology.hpp"
#include "mesh/triangle_tree.hpp"
#include "sculpt/bevel_joint.hpp"
#include "sculpt/crumbs.hpp"

namespace sgen::sculpt {
namespace {

// A point of the bevel's surface, with the solid's outward normal there.
struct Sample {
  Vec3 point;
  Vec3 normal;
};

class Cutter {
 public:
  Cutter(const BevelPlan& plan, std::size_t segments)
      : plan_(plan), edges_(plan.edges), segments_(segments), ends_(edges_.size()) {}

  Mesh build() && {
    for (Index half = 0; half < edges_.size(); ++half) {
      stop_if_cancelled(half);
      if (plan_.kinds[half] == BevelPlan::Kind::bevelled && !ends_[half]) add_joint(Joint(plan_, half));
    }
    for (Index half = 0; half < edges_.size(); ++half) {
      if (ends_[half] && half < edges_.twin[half]) add_tube(half);
    }
    Mesh mesh = std::move(builder_).finish();
    mesh.source_slot_count = edges_.mesh.source_slot_count;
    mesh.is_dense = true;
    return mesh;
  }

 private:
  // The normal that one side of an edge is shaded with, at a share of the way along `half`.
  Vec3 shading_of(Index side, Index half, double share) const {
    const double along_side = side == half ? share : 1 - share;
    return edges_.wedge(side).normal * (1 - along_side) + edges_.wedge(edges_.next(side)).normal * along_side;
  }

  // A circular arc that touches both flanks, from left to right, under the affine map that the section gives. The
  // formula is symmetric, so both edges at a joint get the same points to the last bit.
  std::vector<Sample> profile_of(const CrossSection& section, Index half, double share) const {
    const Vec3 left = section.left.point - section.control, right = section.right.point - section.control;
    const Vec3 left_normal = shading_of(half, half, share), right_normal = shading_of(edges_.twin[half], half, share);
    const auto half_angle = [&](std::size_t steps) {
      return sine_cosine(section.bend / 2 * static_cast<double>(steps) / static_cast<double>(segments_));
    };
    const double whole = half_angle(segments_).sine;
    const Vec3 flat = unit(unit(left_normal) + unit(right_normal));
    std::vector<Sample> profile{{section.left.point, segments_ > 1 ? left_normal : flat}};
    for (std::size_t i = 1; i < segments_; ++i) {
      const SineCosine a = half_angle(segments_ - i), b = half_angle(i);
      profile.push_back({section.control + (left * (a.sine * a.sine) + right * (b.sine * b.sine)) / (whole * whole),
                         unit(left_normal * (a.sine * a.cosine) + right_normal * (b.sine * b.cosine))});
    }
    profile.push_back({section.right.point, segments_ > 1 ? right_normal : flat});
    return profile;
  }

  // The whole section: the apex, and from the left around to the right.
  std::vector<Sample> ring_of(const CrossSection& section, Index half, double share) const {
    std::vector<Sample> ring = profile_of(section, half, share);
    ring.insert(ring.begin(), {{section.apex, {}}, {section.left.clear, ring.front().normal}});
    ring.push_back({section.right.clear, ring.back().normal});
    return ring;
  }

  // The side of an edge whose material a segment of its profile takes. One in the middle takes that of the upper side.
  Index side_for(Index half, std::size_t segment) const {
    const Index twin = edges_.twin[half];
    if (2 * segment + 1 != segments_) return 2 * segment < segments_ ? half : twin;
    return plan_.normal_of(twin).z > plan_.normal_of(half).z + 1e-9 ? twin : half;
  }

  // The face continues the texture of the face to the left of `side`.
  void add_face(std::initializer_list<Sample> samples, Index side, bool is_smooth) {
    const Index second = edges_.next(side);
    Index third = edges_.next(second);
    const auto height = [&](Index half) {
      return length(cross(edges_.vector(side), edges_.start(half) - edges_.start(side)));
    };
    for (const Index other : {edges_.previous(side), far_corner(side)})
      third = height(other) > height(third) ? other : third;
    const TriangleTree::Corners triangle{edges_.start(side), edges_.start(second), edges_.start(third)};
    boost::container::small_vector<Corner, 4> corners;
    for (const Sample& sample : samples) {
      const Vec3 weights = barycentric(triangle, sample.point);
      corners.push_back(
          {builder_.weld_vertex(sample.point + Vec3()),
           edges_.wedge(side).uv * weights.x + edges_.wedge(second).uv * weights.y + edges_.wedge(third).uv * weights.z,
           is_smooth ? std::optional(sample.normal) : std::nullopt,
           mixed({edges_.wedge(side).color, edges_.wedge(second).color, edges_.wedge(third).color}, weights)});
    }
    const HalfEdges::Face& face = edges_.faces[edges_.face_of[side]];
    builder_.add_face({corners.data(), corners.size()}, face.section->material, face.section->source_slot(face.index));
  }

  Index far_corner(Index half) const {
    const HalfEdges::Face& face = edges_.faces[edges_.face_of[half]];
    return face.first + (half - face.first + face.count / 2) % face.count;
  }

  void add_joint(const Joint& joint) {
    for (std::size_t i = 0; i < joint.halves.size(); ++i) {
      const Index half = joint.halves[i];
      ends_[half] = joint.sections[i];
      if (joint.kind != Joint::Kind::ends) continue;
      const std::vector<Sample> ring = ring_of(joint.sections[i], half, 0);
      for (std::size_t k = 1; k + 1 < ring.size(); ++k) add_face({ring[0], ring[k], ring[k + 1]}, half, false);
    }
    if (joint.kind == Joint::Kind::corner) add_patch(joint);
  }

  // Each fillet is part of a cylinder. The patch blends their radii and the points of their axes toward its middle, so
  // it is part of a ball wherever one fits.
  void add_patch(const Joint& joint) {
    struct Spoke {
      Sample border;
      double radius;
      Index side;
    };
    std::vector<Spoke> spokes;
    for (std::size_t i = joint.halves.size(); i-- > 0;) {
      const Index half = joint.halves[i];
      const CrossSection& section = joint.sections[i];
      const double width = length(cross(section.left.point - section.control, plan_.direction_of(half)));
      const double radius = segments_ > 1 ? width / tangent(section.bend / 2) : 0;
      const std::vector<Sample> profile = profile_of(section, half, 0);
      for (std::size_t k = 0; k < segments_; ++k)
        spokes.push_back({{profile[k].point, unit(profile[k].normal)}, radius, side_for(half, k)});
    }
    if (spokes.size() == 3)
      return add_face({spokes[0].border, spokes[1].border, spokes[2].border}, spokes[0].side, false);
    Vec3 center, normal;
    double radius = 0;
    const double share = 1 / static_cast<double>(spokes.size());
    for (const Spoke& spoke : spokes) {
      center += (spoke.border.point - spoke.border.normal * spoke.radius) * share;
      normal += spoke.border.normal;
      radius += spoke.radius * share;
    }
    normal = unit(normal);
    const std::size_t rings = (segments_ + 1) / 2;
    const auto sample = [&](const Spoke& spoke, std::size_t ring) -> Sample {
      if (ring == 0) return spoke.border;
      if (ring == rings) return {center + normal * radius, normal};
      const double inner = static_cast<double>(ring) / static_cast<double>(rings), outer = 1 - inner;
      const Vec3 direction = unit(spoke.border.normal * outer + normal * inner);
      return {(spoke.border.point - spoke.border.normal * spoke.radius) * outer + center * inner +
                  direction * (spoke.radius * outer + radius * inner),
              direction};
    };
    for (std::size_t i = 0; i < spokes.size(); ++i) {
      const Spoke &from = spokes[i], &to = spokes[(i + 1) % spokes.size()];
      for (std::size_t ring = 0; ring < rings; ++ring)
        add_face({sample(from, ring), sample(to, ring), sample(to, ring + 1), sample(from, ring + 1)}, from.side,
                 segments_ > 1);
    }
  }

  // If a joint has made the bevel narrower or wider, a further section near it restores the width along a long edge.
  std::optional<double> distance_to_recover(Index half) const {
    const CrossSection& end = *ends_[half];
    const Vec3 start = edges_.start(half), along = plan_.direction_of(half);
    const double width = plan_.widths[half];
    double setback = 0, misfit = 0;
    for (const Vec3 rail : {end.left.point - start, end.right.point - start}) {
      setback = std::max(setback, dot(rail, along));
      misfit = std::max(misfit, std::abs(length(cross(rail, along)) - width));
    }
    const double distance = setback + 2 * width;
    return misfit > 0.02 * width && distance < 0.45 * length(edges_.vector(half)) ? std::optional(distance)
                                                                                  : std::nullopt;
  }

  void add_tube(Index half) {
    stop_if_cancelled();
    const Index twin = edges_.twin[half];
    const double span = length(edges_.vector(half));
    std::vector<std::vector<Sample>> rings{ring_of(*ends_[half], half, 0)};
    if (const auto distance = distance_to_recover(half))
      rings.push_back(ring_of(square_section(plan_, half, *distance), half, *distance / span));
    if (const auto distance = distance_to_recover(twin))
      rings.push_back(ring_of(square_section(plan_, half, span - *distance), half, 1 - *distance / span));
    std::vector<Sample>& last = rings.emplace_back(ring_of(*ends_[twin], twin, 0));
    std::reverse(last.begin() + 1, last.end());

    const bool is_smooth = segments_ > 1 || edges_.section_of(half).is_smooth || edges_.section_of(twin).is_smooth;
    const std::size_t count = rings[0].size();
    for (std::size_t i = 0; i + 1 < rings.size(); ++i) {
      for (std::size_t k = 0; k < count; ++k) {
        const std::size_t next = (k + 1) % count;
        const bool is_inner = k >= 2 && k < 2 + segments_;
        add_face({rings[i][k], rings[i + 1][k], rings[i + 1][next], rings[i][next]},
                 is_inner ? side_for(half, k - 2)
                 : k < 2  ? half
                          : twin,
                 is_smooth && k > 0 && next > 0);
      }
    }
  }

  const BevelPlan& plan_;
  const HalfEdges& edges_;
  std::size_t segments_;
  std::vector<std::optional<CrossSection>> ends_;  // where each bevelled half-edge starts
  MeshBuilder builder_{MeshBuilder::Slivers::keep};
};

}  // namespace

Solid bevelled(const Solid& solid, const Bevel& bevel, Kernel kernel) {
  if (bevel.width == 0 || solid.mesh->face_count == 0) return solid;
  const BevelPlan plan(*solid.mesh, bevel);
  const auto halves =
      static_cast<std::size_t>(std::count(plan.kinds.begin(), plan.kinds.end(), BevelPlan::Kind::bevelled));
  if (halves == 0) return solid;
  limit_faces(halves * bevel.segments, 1 + bevel.segments / 2);
  const Mesh cutter = Cutter(plan, bevel.segments).build();

  // Both have the same source slots, which the Boolean numbers one after the other.
  const Index slots = solid.mesh->source_slot_count;
  const Paint paint{.keeps_own = true, .source = interim_source(*solid.mesh)};
  const Placement whole{solid.mesh.get(), {}, paint}, carved{&cutter, {}, paint};
  Solid result = evaluate_boolean(std::array<Term, 3>{{{}, {.solid = &whole}, {0, Role::carve, &carved}}}, kernel);
  result.frame = solid.frame * result.frame;
  // Where the cutter folds over on an uneven surface, or passes through a thin neck, it leaves splinters that touch
  // nothing.
  if (auto clean = without_crumbs(*result.mesh, topology_of(*solid.mesh).parts, bevel.width))
    result.mesh = std::make_shared<Mesh>(std::move(*clean));
  if (slots == 1) return result;
  auto mesh = std::make_shared<Mesh>(*result.mesh);
  mesh->source_slot_count = slots;
  for (Section& section : mesh->sections) {
    for (Index& slot : section.source_slots) slot %= slots;
  }
  result.mesh = std::move(mesh);
  return result;
}

}  // namespace sgen::sculpt
