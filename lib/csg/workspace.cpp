#include "csg/workspace.hpp"

#include "csg/fold.hpp"

namespace sgen::csg {
namespace {

// The tolerance as a fraction of the result's size. It is far above rounding errors, and far below the six decimals
// that files keep.
constexpr double flush_fraction = 1e-9;

// The rounding error that a long chain of splits and turns may leave, as a fraction of the coordinates. It allows about
// ninety roundings that all add up.
constexpr double noise_fraction = 1e-14;

}  // namespace

Workspace::Workspace(std::span<const Term> terms) : matters(terms.size()) {
  const auto first = std::find_if(terms.begin(), terms.end(), [](const Term& term) { return term.solid != nullptr; });
  if (first == terms.end()) return;
  const Placement& leader = *first->solid;
  frame = leader.transform.squared_up();
  if (frame.mirrors()) frame.axes[1] = -frame.axes[1];
  // If the mesh lies far from its own origin, the frame is put at the mesh instead, where coordinates have more digits.
  const Vec3 center = leader.mesh->bounds.center();
  if (length(center) > length(leader.mesh->bounds.size())) frame.origin = leader.transform.point(center);

  std::vector<Bounds> boxes(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].solid == nullptr || terms[i].solid->mesh->face_count == 0) continue;
    boxes[i] = box_around(terms[i].solid->mesh->bounds, local(*terms[i].solid));
  }
  // The tolerance follows the size of the result and not that of the operands. Otherwise a huge box that cuts a model
  // in half would erase the model's details.
  const Bounds result = bounds_of_terms(terms, boxes)[0];
  if (result.empty()) return;
  double reach = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    matters[i] = boxes[i].overlaps(result);
    if (matters[i]) reach = std::max(reach, boxes[i].reach());
  }
  scale = std::ldexp(1, -std::ilogb(std::max(reach, 1e-100)) - 1);
  tolerance = scale * std::max(flush_fraction * length(result.size()),
                               noise_fraction * (reach + largest_component(frame.origin)));
}

Transform Workspace::local(const Placement& solid) const {
  const Transform seen = seen_from(frame, solid.transform);
  return Transform{seen.origin * scale, seen.axes}.scaled({scale, scale, scale});
}

}  // namespace sgen::csg
