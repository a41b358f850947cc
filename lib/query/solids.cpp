#include "query/solids.hpp"

#include <unordered_map>

#include "base/cancellation_scope.hpp"

namespace sgen::query {

Placed::Placed(const Body& placed, const Transform& frame)
    : body(&placed), transform(frame), box(mapped_box(placed.mesh().bounds, frame)) {
  const Placement placement{&placed.mesh(), frame};
  tolerance = 1e-8 * length(box.size()) + 1e-13 * box.reach() + 4 * placement.rounding();
}

Solids::Solids(std::vector<std::shared_ptr<const Batch>> batches) : batches_(std::move(batches)) {
  std::unordered_map<const Mesh*, const Body*> known;
  std::vector<Bounds> boxes;
  for (const std::shared_ptr<const Batch>& batch : batches_) {
    for (const Placement& placement : batch->placements) {
      stop_if_cancelled(solids_.size());
      const Body*& body = known[placement.mesh];
      if (body == nullptr) body = &bodies_.emplace_back(std::shared_ptr<const Mesh>(batch, placement.mesh));
      const Placed& solid = solids_.emplace_back(*body, placement.transform);
      boxes.push_back(solid.box.widened(solid.tolerance));
    }
  }
  tree_ = BoxTree(boxes);
}

}  // namespace sgen::query
