// Tests whether two solids overlap, in stages from cheap to exact: bounding boxes, then separating axes, then the
// volume of their Boolean intersection. Solids that only touch do not collide.

#include "rewrite/collisions.hpp"

#include "base/cancellation_scope.hpp"
#include "solve/fold_tree.hpp"

namespace sgen::rewrite {
namespace {

constexpr std::uint64_t steps_to_separate = 20;
constexpr std::uint64_t steps_to_fold_face = 10;

// The stretch of a direction that a solid covers.
std::pair<double, double> shadow_of(const Placement& solid, Vec3 direction, Vec3 zero) {
  const auto& [x, y, z] = solid.transform.axes;
  const Vec3 within{dot(x, direction), dot(y, direction), dot(z, direction)};
  double low = Bounds::far, high = -Bounds::far;
  for (const Vec3& position : solid.mesh->positions) {
    low = std::min(low, dot(position, within));
    high = std::max(high, dot(position, within));
  }
  const double start = dot(solid.transform.origin - zero, direction);
  return {start + low, start + high};
}

bool is_box(const Placement& solid) { return solid.mesh->ideal && solid.mesh->ideal->kind == Ideal::Kind::box; }

// Whether `point` lies at least `depth` behind the plane of every face, and so deep within a sound solid.
bool lies_deep_within(const Placement& solid, Vec3 point, double depth) {
  if (!solid.mesh->is_sound) return false;
  const Vec3 own = solid.transform.inverse().point(point);
  const Transform normals = solid.transform.for_normals();
  const double volume = std::abs(solid.transform.determinant());
  for (const Section& section : solid.mesh->sections) {
    for (const Triangle& triangle : section.triangles) {
      const Vec3 normal = area_vector(solid.mesh->positions, section, triangle);
      const double behind = dot(normal, solid.mesh->positions[section.wedges[triangle[0]].vertex] - own);
      if (!(behind * volume > depth * length(normals.vector(normal)))) return false;
    }
  }
  return true;
}

// By the separating axis theorem, one of these axes separates any two boxes that are apart. The last ones often
// separate round solids.
std::vector<Vec3> directions_between(const Collisions::Volume& a, const Collisions::Volume& b) {
  const Transform &first = a.placement.transform, &second = b.placement.transform;
  std::vector<Vec3> directions;
  for (const Transform* own : {&first, &second}) {
    for (std::size_t i = 0; i < 3; ++i) directions.push_back(cross(own->direction(i), own->direction((i + 1) % 3)));
  }
  for (std::size_t i = 0; i < 9; ++i) directions.push_back(cross(first.direction(i / 3), second.direction(i % 3)));
  const Vec3 between = unit(b.box.center() - a.box.center());
  directions.push_back(between);
  const Vec3 offset = unit(second.origin - first.origin);
  for (const Vec3& axis : {first.direction(2), second.direction(2)})
    directions.push_back(offset - axis * dot(offset, axis));
  return directions;
}

}  // namespace

Collisions::Volume Collisions::volume_of(const Object& object) const {
  Volume volume{.place = object.place()};
  if (object.faces == 0) return volume;
  if (object.items.size() == 1) {
    volume.placement = object.items[0].batch->placements[object.items[0].mark.position];
  } else {
    environment_.budget.spend(steps_to_fold_face * object.faces, volume.place);
    FoldTree tree;
    for (const Object::Item& item : object.items) tree.add(item.mark, item.batch);
    const Solid solid = tree.fitted(tree.evaluate(kernel_));
    volume.folded = solid.mesh;
    volume.placement = {solid.mesh.get(), solid.frame};
  }
  for (const Vec3& position : volume.placement.mesh->positions)
    volume.box.add(volume.placement.transform.point(position));
  return volume;
}

void Collisions::add(ObjectId object, Volume volume) {
  if (volume.box.empty()) return;
  index_.insert(object, volume.box);
  volumes_.resize(object + std::size_t{1});
  volumes_[object] = std::make_unique<Volume>(std::move(volume));
}

void Collisions::remove(ObjectId object) {
  if (object < volumes_.size() && volumes_[object]) index_.erase(object, std::exchange(volumes_[object], nullptr)->box);
}

std::optional<ObjectId> Collisions::overlapped_by(const Volume& volume, std::span<const ObjectId> ignored) const {
  if (volume.box.empty()) return std::nullopt;
  for (const ObjectId other : index_.touching(volume.box)) {
    if (std::find(ignored.begin(), ignored.end(), other) == ignored.end() && overlap(volume, *volumes_[other]))
      return other;
  }
  return std::nullopt;
}

bool Collisions::overlap(const Volume& a, const Volume& b) const {
  const double tolerance = environment_.tolerance + 1e-14 * a.box.reach();
  environment_.budget.spend(1, a.place);
  const Vec3 shared = a.box.shared_with(b.box).size();
  if (std::min({shared.x, shared.y, shared.z}) <= tolerance) return false;

  environment_.budget.spend(steps_to_separate + a.placement.mesh->positions.size() + b.placement.mesh->positions.size(),
                            a.place);
  for (const Vec3& direction : directions_between(a, b)) {
    if (length(direction) < 1e-9) continue;
    const auto [a_low, a_high] = shadow_of(a.placement, unit(direction), a.box.min);
    const auto [b_low, b_high] = shadow_of(b.placement, unit(direction), a.box.min);
    if (std::min(a_high, b_high) - std::max(a_low, b_low) <= tolerance) return false;
  }
  return (is_box(a.placement) && is_box(b.placement)) || overlap_exactly(a, b);
}

bool Collisions::overlap_exactly(const Volume& a, const Volume& b) const {
  stop_if_cancelled();
  environment_.budget.spend(steps_to_fold_face * (a.placement.mesh->face_count + b.placement.mesh->face_count),
                            a.place);
  // What two solids share around such a point has a volume of at least a third of the depth times its area.
  const Vec3 middle = a.box.shared_with(b.box).center();
  const double depth =
      2 * environment_.tolerance + 1e-6 * (length(a.box.size()) + length(b.box.size())) + 1e-12 * a.box.reach();
  if (lies_deep_within(a.placement, middle, depth) && lies_deep_within(b.placement, middle, depth)) return true;

  Solid shared;
  try {
    shared = evaluate_boolean(std::array<Term, 3>{{{}, {0, Role::add, &a.placement}, {0, Role::clip, &b.placement}}},
                              kernel_);
  } catch (const BadOperand& bad) {
    (bad.term == 1 ? a : b).place.fail(std::string("collisions need solids, and this one ") + bad.what());
  }
  const Mesh& mesh = *shared.mesh;
  double volume = 0, area = 0;
  for (const Section& section : mesh.sections) {
    for (std::size_t face = 0; face < section.face_count(); ++face) {
      const Vec3 normal = area_vector(mesh.positions, section, section.face(face));
      volume += dot(normal, mesh.positions[section.wedges[section.face(face)[0]].vertex] - mesh.bounds.min) / 3;
      area += length(normal);
    }
  }
  // The mean thickness of a thin overlap is its volume divided by half its area.
  return volume > environment_.tolerance * area / 2;
}

}  // namespace sgen::rewrite
