// A whole model in memory. OBJ, OFF, STL and PLY are written as the placements stream by, but a GLB file, a picture and
// a user of the library all need to see everything first.

#pragma once

#include "mesh/label.hpp"

namespace sgen {

/// The frame of the scope in which a group was first entered, with unit axes at right angles.
struct Pivot {
  const Group* group = nullptr;
  Transform frame;
};

/// A place at which an editor lets an attribute be dragged. The frame has unit axes at right angles.
struct Grip {
  std::string attribute;
  Transform frame;
};

/// A value that rules have attached to a group, or to the whole model if `group` is null.
struct Meta {
  const Group* group = nullptr;
  std::string key;
  std::string json;
};

/// The placements of all batches, in order.
inline std::vector<const Placement*> placements_in(const std::vector<std::shared_ptr<const Batch>>& batches) {
  std::size_t count = 0;
  for (const auto& batch : batches) count += batch->placements.size();
  std::vector<const Placement*> all;
  all.reserve(count);
  for (const auto& batch : batches) {
    for (const Placement& placement : batch->placements) all.push_back(&placement);
  }
  return all;
}

/// The placements share their meshes, so a scene is far smaller than its faces. Its materials, groups and parts belong
/// to the `Model` that it was derived from, which must outlive it.
struct SceneData {
  std::vector<std::shared_ptr<const Batch>> batches;  ///< Level 0, in derivation order.
  std::vector<Label> labels;
  std::vector<Pivot> pivots;                        ///< In derivation order, and only if they were asked for.
  std::vector<std::shared_ptr<const Batch>> aside;  ///< Further levels of detail, and colliders.
  std::vector<Meta> meta;
  std::vector<Grip> grips;
  std::string name;
  bool has_groups = true;  ///< If not, nobody need look at the group of each placement.

  std::vector<const Placement*> placements() const { return placements_in(batches); }
};

}  // namespace sgen
