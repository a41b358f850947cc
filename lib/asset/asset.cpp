#include "asset/asset.hpp"

#include "asset/levels.hpp"
#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "mesh/group_numbers.hpp"
#include "mesh/without_noise.hpp"

namespace sgen {

AssetOptions with_engine_options(AssetOptions options) {
  const Engine engine = options.engine;
  options.prunes = options.prunes || engine != Engine::none;
  options.adds_uvs = options.adds_uvs || engine == Engine::unreal || engine == Engine::unity;
  if (engine == Engine::web) options.batches = options.instances = options.compresses = true;
  return options;
}

namespace asset {
namespace {

std::uint64_t triangles_of(std::span<const Placement* const> placements) {
  std::uint64_t count = 0;
  for (const Placement* placement : placements) count += placement->mesh->triangle_count;
  return count;
}

// Engines turn a mirrored node's faces over, but their physics does not follow.
Transform unmirrored(const Transform& frame) { return frame.mirrors() ? frame.scaled({-1, 1, 1}) : frame; }

}  // namespace

Vec3 anchor_for(const Placement& placement, const Transform& frame) {
  // Within this distance single precision resolves a tenth of a millimetre.
  constexpr double near_enough = 1000;
  const Vec3 point = seen_from(frame, placement.transform).point(placement.mesh->positions[0]);
  // It is rounded to what single precision holds exactly, since that is how engines read a translation.
  const auto whole = [](double x) { return rounded_to_float(std::round(x)) + 0.0; };
  return largest_component(point) <= near_enough ? Vec3() : Vec3{whole(point.x), whole(point.y), whole(point.z)};
}

Asset::Asset(const SceneData& scene, Placements shown, const AssetOptions& options)
    : objects{{scene.name}}, options_(options) {
  if (!shown.empty()) objects[0].pivot.origin = anchor_for(*shown[0], {});
  for (const Pivot& pivot : scene.pivots) pivots_[pivot.group] = &pivot.frame;
  for (const Meta& meta : scene.meta) meta_[meta.group].push_back(&meta);
  objects[0].meta = meta_[nullptr];

  // Neighbours are mostly of one group, which saves looking it up.
  const auto deal = [&](std::span<const Placement* const> placements, const auto& list_of) {
    for (auto first = placements.begin(); first != placements.end();) {
      const auto last =
          std::find_if(first, placements.end(), [&](auto* other) { return other->group != (*first)->group; });
      Placements& list = list_of(object_of((*first)->group));
      list.insert(list.end(), first, last);
      first = last;
    }
  };
  if (!scene.has_groups) std::swap(objects[0].levels[0], shown);
  deal(shown, [&](std::size_t object) -> Placements& { return objects[object].levels[0]; });
  for (const Label& label : scene.labels) {
    const std::size_t object = object_of(label.group);
    objects[object].labels.push_back(&label);
  }
  for (const Meta& meta : scene.meta) object_of(meta.group);
  if (scene.aside.empty() && options.lod_percentages.empty() && options.collider == Collider::none) return;

  std::vector<Sources> sources;
  const auto sources_of = [&](std::size_t object) -> Sources& {
    sources.resize(objects.size());
    return sources[object];
  };
  deal(scene.placements(), [&](std::size_t object) -> Placements& { return sources_of(object).whole; });
  deal(placements_in(scene.aside), [&](std::size_t object) -> Placements& { return sources_of(object).aside; });
  sources.resize(objects.size());
  add_levels(sources);
  parallel_in_order(
      objects.size(), [&](std::size_t i) { add_colliders(objects[i], sources[i]); }, 4);
}

// For the web, a group that no script will ask for is only a further draw, so it joins its parent.
std::size_t Asset::object_of(const Group* group) {
  return number_of_group(numbers_, group, [&](std::size_t parent, const Group& added) {
    stop_if_cancelled(numbers_.size());
    const auto meta = meta_.find(&added);
    if (options_.engine == Engine::web && meta == meta_.end()) return parent;
    const auto pivot = pivots_.find(&added);
    Object object{added.name, parent, pivot != pivots_.end() ? unmirrored(*pivot->second) : objects[parent].pivot};
    if (meta != meta_.end()) object.meta = meta->second;
    objects.push_back(std::move(object));
    return objects.size() - 1;
  });
}

void Asset::add_levels(const std::vector<Sources>& sources) {
  int last_written = 0;
  for (const Sources& own : sources) {
    for (const Placement* solid : own.aside) last_written = std::max<int>(last_written, purpose_of(solid->group).level);
  }
  std::vector<double> shares;
  for (const double percentage : options_.lod_percentages) shares.push_back(percentage / 100);
  Simplifier simplifier(shares);
  std::mutex mutex;

  const auto add_to = [&](std::size_t index) {
    Object& object = objects[index];
    const auto& [whole, aside] = sources[index];
    std::vector<std::shared_ptr<const Batch>> made;
    Originals pruned_meshes;
    const auto add = [&](const Placements& level) {
      object.levels.push_back(options_.prunes ? placements_in({made.emplace_back(pruned(level, pruned_meshes))})
                                              : level);
    };
    const auto level_of = [](const Placement* solid) {
      const Purpose purpose = purpose_of(solid->group);
      return purpose.collider == Collider::none ? purpose.level : Purpose::every_level;
    };
    const auto has_level = [&](const Placement* solid) { return level_of(solid) != Purpose::every_level; };
    const bool has_own =
        std::any_of(whole.begin(), whole.end(), has_level) || std::any_of(aside.begin(), aside.end(), has_level);
    if (!has_own && (shares.empty() || whole.empty())) return;

    for (int level = 1; level <= last_written; ++level) {
      Placements solids;
      std::remove_copy_if(whole.begin(), whole.end(), std::back_inserter(solids), has_level);
      std::copy_if(aside.begin(), aside.end(), std::back_inserter(solids),
                   [&](const Placement* solid) { return level_of(solid) == level; });
      add(solids);
    }
    // A part that is dropped would bare the holes that pruning has left, so levels are made from the whole solids.
    std::vector<std::size_t> budgets;
    const auto triangles = static_cast<double>(triangles_of(object.levels[0]));
    for (const double share : shares) budgets.push_back(static_cast<std::size_t>(triangles * share));
    if (!budgets.empty()) {
      for (const auto& level : simplifier.levels_of(whole, budgets)) add(placements_in({made.emplace_back(level)}));
    }
    const std::lock_guard lock(mutex);
    made_.insert(made_.end(), made.begin(), made.end());
    originals.merge(pruned_meshes);
  };
  parallel_in_order(objects.size(), add_to, 1);
}

void Asset::add_colliders(Object& object, const Sources& sources) const {
  // Unreal takes only convex shapes from a file.
  const bool takes_meshes = options_.engine != Engine::unreal;
  Placements meshes;
  for (const Placement* solid : sources.aside) {
    const Collider kind = purpose_of(solid->group).collider;
    if (kind == Collider::mesh && takes_meshes) {
      meshes.push_back(solid);
    } else if (kind != Collider::none) {
      // A flattened solid has been baked, and stands in the world's own frame.
      const Transform frame{solid->transform.point(solid->mesh->positions[0]), solid->transform.squared_up().axes};
      object.colliders.push_back(collision_shape(kind == Collider::box ? kind : Collider::convex, {&solid, 1}, frame));
    }
  }
  if (!meshes.empty()) object.colliders.push_back(collision_shape(Collider::mesh, meshes, object.pivot));
  const Collider wanted = options_.collider == Collider::mesh && !takes_meshes ? Collider::none : options_.collider;
  if (object.colliders.empty() && wanted != Collider::none && !sources.whole.empty()) {
    const Transform frame{object.pivot.point(anchor_for(*sources.whole[0], object.pivot)), object.pivot.axes};
    object.colliders.push_back(
        collision_shape(wanted, wanted == Collider::mesh ? object.levels[0] : sources.whole, frame));
  }
  std::erase_if(object.colliders, [](const CollisionShape& shape) { return shape.solids->placements.empty(); });
}

std::vector<std::uint64_t> Asset::triangles_of_levels() const {
  std::size_t count = 0;
  for (const Object& object : objects) count = std::max(count, object.levels.size());
  std::vector<std::uint64_t> triangles(count > 1 ? count : 0);
  for (std::size_t level = 0; level < triangles.size(); ++level) {
    for (const Object& object : objects)
      triangles[level] += triangles_of(object.levels[object.levels.size() > 1 ? level : 0]);
  }
  return triangles;
}

std::optional<std::uint64_t> Asset::triangles_of_colliders() const {
  std::optional<std::uint64_t> count;
  for (const Object& object : objects) {
    for (const CollisionShape& shape : object.colliders)
      count = count.value_or(0) + triangles_of(placements_in({shape.solids}));
  }
  return count;
}

}  // namespace asset
}  // namespace sgen
