// Lays an asset out as glTF nodes. Each object is a node at its pivot, and shows its baked mesh itself unless it has
// levels of detail. Below it stand its levels, instances, colliders, labels and inner objects.

#include "gltf/write.hpp"

#include <utility>
#include "base/decoding.hpp"
#include "base/json_document.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "gltf/batching.hpp"
#include "gltf/document.hpp"
#include "gltf/engine_names.hpp"
#include "gltf/instancing.hpp"
#include "gltf/quantize.hpp"
#include "io/buffer.hpp"
#include "io/names.hpp"

namespace sgen::gltf {
namespace {

using asset::Placements;

// What lies further from its object's anchor is counted from the nearest point of a grid of this pitch. Single
// precision then resolves half a millimetre, and holds the grid's points exactly.
constexpr double far_pitch = 16384;

// One task measures this many placements.
constexpr std::size_t slice_size = 2048;

// Compressed positions lie on a grid with at least so many steps along the longest side of their object.
constexpr double position_steps = 65'536;

// Sorts placements by the point of their object that they are counted from.
class Cells {
 public:
  Cells(const Transform& pivot, const Placement& first) : pivot_(pivot), anchor_(asset::anchor_for(first, pivot)) {}

  std::map<Vec3, Placements> sort(std::span<const Placement* const> placements, bool& has_blurred) const {
    std::map<Vec3, Placements> cells;
    Placements& near = cells[anchor_];
    const Vec3 anchor_in_world = pivot_.point(anchor_);
    for (const Placement* placement : placements) {
      const Vec3 point = placement->transform.point(placement->mesh->positions[0]);
      if (largest_component(point - anchor_in_world) < far_pitch &&
          !is_blurred_in_floats(*placement, anchor_in_world)) {
        near.push_back(placement);
        continue;
      }
      const Vec3 steps = (seen_from(pivot_, {point}).origin - anchor_) / far_pitch;
      const Vec3 offset = anchor_ + Vec3{std::round(steps.x), std::round(steps.y), std::round(steps.z)} * far_pitch;
      cells[offset].push_back(placement);
      has_blurred = has_blurred || is_blurred_in_floats(*placement, pivot_.point(offset));
    }
    if (near.empty()) cells.erase(anchor_);
    return cells;
  }

  Transform frame_at(Vec3 offset) const { return {pivot_.point(offset), pivot_.axes}; }

 private:
  const Transform& pivot_;
  Vec3 anchor_;
};

std::string extras_member(std::span<const Meta* const> meta) {
  JsonList members;
  for (const Meta* entry : meta) members.add("{}:{}", json_string(entry->key), entry->json);
  return members.empty() ? "" : fmt::format(R"(,"extras":{{{}}})", members.text());
}

// These engines find the mesh that a level, a collider or a socket belongs to by its name.
bool needs_one_mesh(const asset::Object& object, Engine engine) {
  if (engine == Engine::unreal && (!object.colliders.empty() || !object.labels.empty())) return true;
  return (engine == Engine::unreal || engine == Engine::unity) && object.levels.size() > 1;
}

class NodeLayout {
 public:
  NodeLayout(const asset::Asset& asset, const AssetOptions& options)
      : asset_(asset), options_(options), batching_(options), document(options.compresses) {
    std::vector<Instancing::List> lists;
    for (const asset::Object& object : asset.objects) {
      const bool is_one_mesh = !options.instances && needs_one_mesh(object, options.engine);
      for (const Placements& level : object.levels) lists.push_back({&level, is_one_mesh});
    }
    instancing_.emplace(lists, options, asset.originals);
    prototype_meshes_.resize(instancing_->kinds.size(), Document::none);
    next_level_ = instancing_->sorted.begin();
    std::vector<int> nodes;
    for (const asset::Object& object : asset.objects)
      nodes.push_back(add_object(object, nodes.empty() ? Document::none : nodes[object.parent]));
  }

 private:
  int add_object(const asset::Object& object, int parent) {
    // Unreal matches colliders with meshes by name, across the whole file.
    std::string name(object.name);
    if (options_.engine == Engine::unreal) name = names_.name(&object, name);
    const Transform pivot =
        parent == Document::none ? object.pivot : seen_from(asset_.objects[object.parent].pivot, object.pivot);
    const int node = document.add_node(parent, name, Pose(pivot).members(true) + extras_member(object.meta));
    pitch_ = options_.compresses ? pitch_for(object) : 0;
    if (object.levels.size() == 1) {
      add_level(node, object, *next_level_++);
    } else {
      add_levels(node, object);
    }
    const std::string shown = object.levels.size() == 1 ? name : level_name(options_.engine, name, 0);
    for (std::size_t i = 0; i < object.colliders.size(); ++i) {
      const auto& [kind, solids] = object.colliders[i];
      // Engines go by the name of the node with the mesh, so that one takes the offset of a far collider.
      for (auto& [offset, geometry] : baked_by_cell(object, placements_in({solids}))) {
        const std::string own = collider_name(options_.engine, kind, name, shown, i);
        const std::string extras = fmt::format(R"(,"extras":{{"{}":"{}"}})", collider_extra, name_of(kind));
        document.add_node(node, own, Pose({offset}).members(true) + extras, add_mesh(own, std::move(geometry)));
      }
    }
    for (const Label* label : object.labels)
      document.add_node(node, socket_name(options_.engine, label->name),
                        Pose(seen_from(object.pivot, label->frame)).members(false));
    return node;
  }

  double pitch_for(const asset::Object& object) const {
    Bounds bounds;
    const auto add = [&](const Placement& placement) {
      bounds.add(box_around(placement.mesh->bounds, seen_from(object.pivot, placement.transform)));
    };
    for (const Placements& level : object.levels) {
      for (const Placement* placement : level) add(*placement);
    }
    for (const asset::CollisionShape& shape : object.colliders) add(shape.solids->placements[0]);
    const double side = std::min(largest_component(bounds.size()), far_pitch);
    return power_of_two_below(side / position_steps);
  }

  void add_levels(int node, const asset::Object& object) {
    const std::string name = document.node(node).name;
    const bool are_named = finds_levels_by_name(options_.engine);
    // MSFT_lod keeps further levels out of the scene. Blender imports them all the same, so they get a parent that
    // puts them in their place.
    const int holder =
        are_named ? node : document.add_node(Document::none, name + "_levels", Pose(object.pivot).members(true));
    std::vector<int> levels;
    for (std::size_t level = 0; level < object.levels.size(); ++level) {
      levels.push_back(document.add_node(level == 0 ? node : holder, level_name(options_.engine, name, level)));
      add_level(levels.back(), object, *next_level_++);
    }
    if (!are_named) document.node(levels[0]).members += document.levels_member(std::span(levels).subspan(1));
  }

  void add_level(int node, const asset::Object& object, Sorted& sorted) {
    const std::string name = document.node(node).name;
    for (auto& [offset, geometry] : baked_by_cell(object, std::exchange(sorted.baked, {}))) {
      const int own = offset == Vec3() ? node : document.add_node(node, name + ".far", Pose({offset}).members(true));
      document.node(own).mesh = add_mesh(document.node(own).name, std::move(geometry));
    }
    for (const Sorted::Uses& uses : sorted.shared) {
      const Kind& kind = instancing_->kinds[uses.kind];
      const std::string own =
          kind.prototype.mesh->name.empty() ? name + ".instances" : as_utf8(kind.prototype.mesh->name);
      int& mesh = prototype_meshes_[uses.kind];
      if (mesh == Document::none) mesh = add_prototype(own, kind, uses.placements);
      if (uses.is_on_gpu) {
        add_gpu_instances(node, object, own, uses);
        continue;
      }
      for (const Placement* use : uses.placements)
        document.add_node(node, own, Pose(seen_from(object.pivot, kind.pose_of(*use))).members(false), mesh);
    }
  }

  // Its grid is as fine as that of its first object for the largest use there, and never coarse for its own size.
  int add_prototype(const std::string& name, const Kind& kind, const Placements& uses) {
    double scale = 0;
    for (const Placement* use : uses) scale = std::max(scale, largest_component(kind.pose_of(*use).sizes()));
    const double side = largest_component(box_around(kind.prototype.mesh->bounds, kind.prototype.transform).size());
    const double pitch = power_of_two_below(std::min(pitch_ / scale, side / 4096));
    return document.add_mesh(name, batching_.primitives_of(Geometry(std::array{&kind.prototype}, {}), kind.is_tinted),
                             pitch);
  }

  void add_gpu_instances(int node, const asset::Object& object, const std::string& name, const Sorted::Uses& uses) {
    const Kind& kind = instancing_->kinds[uses.kind];
    const Vec3 size = box_around(kind.prototype.mesh->bounds, kind.prototype.transform).size();
    const Cells cells(object.pivot, *uses.placements[0]);
    for (const auto& [offset, placements] : cells.sort(uses.placements, has_blurred)) {
      Instances instances{.size = {size.x, size.z, size.y}};
      instances.poses.reserve(placements.size());
      std::map<const Material*, Color16> colors;
      for (const Placement* use : placements) {
        instances.poses.emplace_back(seen_from(cells.frame_at(offset), kind.pose_of(*use)));
        if (!kind.is_tinted) continue;
        const auto [color, is_new] = colors.try_emplace(&use->material(use->mesh->sections[0]));
        if (is_new) color->second = to_color16(to_linear(color->first->appearance.color));
        instances.colors.push_back(color->second);
      }
      document.add_node(node, name,
                        Pose({offset}).members(true) + document.instancing_member(std::move(instances), pitch_),
                        prototype_meshes_[uses.kind]);
    }
  }

  std::map<Vec3, Geometry> baked_by_cell(const asset::Object& object, const Placements& placements) {
    if (placements.empty()) return {};
    struct Slice {
      std::map<Vec3, Geometry> cells;
      bool has_blurred = false;
    };
    const Cells cells(object.pivot, *placements[0]);
    std::vector<Slice> slices(Blocks(placements.size(), slice_size).size());
    parallel_each(slices.size(), [&](std::size_t i) {
      const auto rest = std::span(placements).subspan(i * slice_size);
      for (const auto& [offset, some] :
           cells.sort(rest.first(std::min(slice_size, rest.size())), slices[i].has_blurred))
        slices[i].cells[offset] = Geometry(some, cells.frame_at(offset));
    });
    std::map<Vec3, Geometry> all;
    for (Slice& slice : slices) {
      has_blurred = has_blurred || slice.has_blurred;
      for (auto& [offset, geometry] : slice.cells) all[offset].append(std::move(geometry));
    }
    return all;
  }

  int add_mesh(const std::string& name, Geometry geometry) {
    return document.add_mesh(name, batching_.primitives_of(std::move(geometry)), pitch_);
  }

  const asset::Asset& asset_;
  const AssetOptions& options_;
  Batching batching_;
  UniqueNames names_;
  std::optional<Instancing> instancing_;
  std::vector<Sorted>::iterator next_level_;
  std::vector<int> prototype_meshes_;  // by kind
  double pitch_ = 0;                   // of the object that is being added

 public:
  Document document;
  bool has_blurred = false;
};

}  // namespace

void write(const asset::Asset& asset, const AssetOptions& options, OutputFile& file, OutputFiles* companions,
           const WriteSettings& settings) {
  NodeLayout layout(asset, options);
  if (layout.has_blurred) {
    settings.warn({.severity = Severity::hint,
                   .message = "a part is so small for where it lies that the single precision of GLB distorts it; "
                              "move it nearer to the rest, give it a group of its own, or write PLY or OBJ",
                   .file = file.path().string()});
  }
  if (options.engine == Engine::unreal && options.collider == Collider::mesh) {
    settings.warn({.severity = Severity::hint,
                   .message = "Unreal takes only convex colliders from a file, so --collider mesh adds none; choose "
                              "'Use Complex Collision As Simple' for the mesh there",
                   .file = file.path().string()});
  }
  if (companions == nullptr) return layout.document.write_glb(file);
  layout.document.write_gltf(file, *companions, settings);
}

}  // namespace sgen::gltf
