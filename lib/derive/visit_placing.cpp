// How a visit turns meshes, bodies and parts into placements.

#include <fmt/format.h>

#include "derive/visit.hpp"
#include "mesh/bake.hpp"
#include "mesh/fingerprint.hpp"
#include "mesh/shading.hpp"
#include "surface/tiling.hpp"

namespace sgen {

void Visit::fit_to_cell(Placement& placement, const std::shared_ptr<const void>& owner) {
  if (!shape.cell->bends()) return;
  surface::Fitted fitted = shape.cell->fit({{owner, placement.mesh}, placement.transform, placement.paint});
  placement = {fitted.mesh.get(), fitted.transform, fitted.paint, placement.group};
  walker_.work_ += fitted.mesh->face_count * work_to_build_face;
  walker_.outcome_.batch->meshes.push_back(std::move(fitted.mesh));
}

void Visit::place_own(Mesh mesh, const Transform& transform) {
  const auto owned = std::make_shared<const Mesh>(counted_as_work(std::move(mesh)));
  walker_.outcome_.batch->meshes.push_back(owned);
  place(*owned, owned, transform, false);
}

void Visit::place_body(const PlacedBody& body, bool keeps_own) {
  const std::shared_ptr<const Mesh>& mesh = walker_.outcome_.batch->meshes.emplace_back(body.body->shared_mesh());
  place(*mesh, body.body->shared_mesh(), body.frame, keeps_own, body.paint.source);
}

// Placements that differ only by a move, a turn or a uniform scale have the same angles, and share the result.
std::shared_ptr<const Mesh> Visit::smoothed_mesh(const std::shared_ptr<const Mesh>& mesh, const Transform& transform) {
  // The normals are made for the rounded proportions, so that they do not depend on which placement came first.
  const Transform proportions = proportions_of(transform);
  const double degrees = *shape.smoothing;
  const Address key =
      hashed(hashed(hashed(Address().child(address_bits(mesh.get())), proportions.axes[0]), proportions.axes[1]),
             proportions.axes[2]);
  // The original is kept too, so that no other mesh gets its address.
  using Pair = std::array<std::shared_ptr<const Mesh>, 2>;
  const auto make = [&] {
    return Pair{std::make_shared<const Mesh>(counted_as_work(shaded_by_angle(*mesh, proportions, degrees))), mesh};
  };
  // No terminal has a Boolean for its first key, so its own memos cannot be mistaken for this one.
  return remember(make, Value::of_boolean(true), key.fraction(), degrees)[0];
}

void Visit::place(const Mesh& mesh, const std::shared_ptr<const void>& owner, const Transform& transform,
                  bool keeps_own, SourceId inner) {
  const double span =
      sum_of_sizes(transform.axes[0]) + sum_of_sizes(transform.axes[1]) + sum_of_sizes(transform.axes[2]);
  // Written so that a NaN fails too.
  if (!(sum_of_sizes(transform.origin) + span * mesh.reach <= max_coordinate && span <= 1e100)) refuse_reach();

  Outcome& outcome = walker_.outcome_;
  if (shape.smoothing && transform.determinant() != 0) [[unlikely]] {
    const std::shared_ptr<const Mesh> smoothed =
        outcome.batch->meshes.emplace_back(smoothed_mesh({owner, &mesh}, transform));
    const std::optional<float> smoothing = std::exchange(shape.smoothing, {});
    place(*smoothed, smoothed, transform, keeps_own, inner);
    shape.smoothing = smoothing;
    return;
  }
  Placement& placement = outcome.batch->placements.emplace_back();
  placement.mesh = &mesh;
  placement.transform = transform;
  placement.paint = shape.paint(keeps_own);
  placement.group = shape.group;
  if (SourceTable* const sources = walker_.settings_.sources) [[unlikely]] {
    placement.paint.source = sources->terminal(node_.place, operation_name(), shape.traced_path, inner);
  }
  const Paint& paint = placement.paint;
  if (!(sum_of_sizes(paint.uv_offset) + sum_of_sizes(paint.uv_scale) <= max_coordinate)) {
    throw Fault("the texture repeats too often here to be written; use a larger size or a smaller factor");
  }
  if (transform.determinant() == 0) {
    auto flat = std::make_shared<Mesh>(counted_as_work(flattened(mesh, transform)));
    placement.mesh = outcome.batch->meshes.emplace_back(std::move(flat)).get();
    placement.transform = {};
  }
  if (shape.cell) fit_to_cell(placement, placement.mesh == &mesh ? owner : outcome.batch->meshes.back());
  const std::size_t faces = placement.mesh->face_count;
  outcome.totals.faces += faces;
  if (outcome.totals.faces > walker_.allowed_.faces) throw Fault(faces_refusal(model().limits));
  if (faces == 0) {
    outcome.batch->placements.pop_back();
  } else if (shape.role || walker_.marks_all_ || shape.tagging.hidden > 0) {
    --add_mark(Mark::Kind::solid).position;
  }
  if (walker_.records_tree_) {
    outcome.journal.tree.push_back(
        {shape.level, node_.operation->signature.name, shape.scope, shape.material, true, faces});
  }
}

void Visit::place_part(const Part& part, const Transform& transform, bool keeps_own, bool offers_labels) {
  std::vector<Mark>& marks = walker_.outcome_.marks;
  const std::size_t first_mark = marks.size();
  place_layers(part, transform, keeps_own);
  if (!part.record->labels.empty()) [[unlikely]] {
    carry(part.record->labels, transform, offers_labels, first_mark < marks.size() ? &marks[first_mark] : nullptr);
  }
}

void Visit::carry(std::span<const Label> labels, const Transform& transform, bool offers_labels, Mark* solid) {
  std::vector<Label> placed;
  for (const Label& label : labels) {
    const Transform frame = (transform * label.frame).squared_up();
    placed.push_back({label.name, label.color, shape.cell ? shape.cell->fit(frame) : frame, shape.group, true});
  }
  walker_.work_ += steps_to_print * placed.size();
  if (!is_in_assemble()) {
    std::move(placed.begin(), placed.end(), std::back_inserter(walker_.outcome_.journal.labels));
  } else if (offers_labels) {
    for (const Label& label : placed) {
      walker_.spend(node_, steps_to_label);
      const Value color = label.color.empty() ? Value() : Value::of_text(label.color);
      const Description description{{Value::of_text(label.name), color}, label.frame, label.frame};
      walker_.add_label({.kind = Mark::Kind::label,
                         .node = &node_,
                         .group = shape.group,
                         .traits = shape.traits,
                         .description = std::make_shared<Description>(description)});
    }
  } else if (solid != nullptr) {
    solid->carried = std::make_shared<std::vector<Label>>(std::move(placed));
  }
}

void Visit::place_layers(const Part& part, const Transform& transform, bool keeps_own) {
  std::vector<const Part*>& parts = walker_.outcome_.journal.parts;
  if (part.has_notes && (parts.empty() || parts.back() != &part)) parts.push_back(&part);
  if (part.keeps_own_uvs) std::tie(shape.uv_start, shape.uv_size) = std::pair(Vec2(), Vec2{1, 1});
  // A part lives as long as the model, and so needs no owner.
  if (part.layers.empty()) return place(*part.mesh, nullptr, transform, keeps_own, part.source);
  const Group* const group = shape.group;
  for (const auto& [purpose, mesh] : part.layers) {
    restrict_to(purpose);
    place(*mesh, nullptr, transform, keeps_own);
    shape.group = group;
  }
}

Mesh Visit::counted_as_work(Mesh mesh) {
  walker_.work_ += mesh.face_count * work_to_build_face;
  return mesh;
}

void Visit::refuse_reach() {
  throw Fault(fmt::format("this shape reaches beyond the limit of {} from the origin; check the sizes that lead to it",
                          max_coordinate));
}

}  // namespace sgen
