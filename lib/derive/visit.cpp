#include "derive/visit.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "expr/curves.hpp"
#include "mesh/bake.hpp"
#include "mesh/fingerprint.hpp"
#include "mesh/shading.hpp"
#include "surface/tiling.hpp"

namespace sgen {
namespace {

// These costs are in evaluation steps, the unit in which tasks and limits are measured.
constexpr std::uint64_t work_to_build_face = 40;
constexpr std::uint64_t steps_to_clip_corner = 10;
constexpr std::uint64_t steps_to_cut = 100;
constexpr std::uint64_t steps_to_print = 200;
constexpr std::uint64_t steps_to_label = 1000;  // labels are kept in memory to the end

[[noreturn]] void refuse_reach() {
  throw Fault(fmt::format("this shape reaches beyond the limit of {} from the origin; check the sizes that lead to it",
                          max_coordinate));
}

}  // namespace

// Returns whether anything is left of a shape whose outline or content has changed.
bool Visit::settle(Shape& child) {
  const auto corners_of = [](const Shape& one) {
    const Outline* const outline =
        one.content && one.content->face_outline ? one.content->face_outline.get() : one.outline.get();
    return outline != nullptr ? outline->corners : 0;
  };
  if (child.has_body()) {
    if (child.content->is_uncut == std::array<bool, 3>{}) return true;
    walker_.spend(node_, steps_to_cut + child.content->solid.body->mesh().face_count);
    if (!child.settle()) return false;
    walker_.spend(node_, work_to_build_face * child.content->solid.body->mesh().face_count);
    return true;
  }
  if (corners_of(child) > 0 || child.outline)
    walker_.spend(node_, steps_to_clip_corner * corners_of(child) + corners_of(shape));
  return child.settle();
}

double Visit::cache_key(const Value& function) const {
  if (is_spline(function)) return 0;
  // What a shape holds or inherits is not worth hashing, so such a shape shares its key with no other.
  if (shape.content || shape.inherited) return -static_cast<double>(++walker_.unshared_keys_);
  Address key = shape.address.child(static_cast<std::uint64_t>(shape.stance))
                    .child(address_bits(shape.material))
                    .child(shape.index)
                    .child(shape.count)
                    .child(shape.depth);
  for (const Vec3& v : {shape.scope.origin, shape.scope.axes[0], shape.scope.axes[1], shape.scope.axes[2]}) {
    key = key.numbered(v.x).numbered(v.y).numbered(v.z);
  }
  return key.numbered(shape.outline ? shape.outline->key : -1)
      .child(shape.feature != nullptr ? shape.feature->number : 0)
      .fraction();
}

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

std::shared_ptr<const Description> Visit::description() const {
  const Transform& scope = shape.scope;
  if (!(sum_of_sizes(scope.origin) <= max_coordinate && largest_component(scope.sizes()) <= 1e100)) refuse_reach();
  // Always squared up, since the frames of a long run of rewrites are made one from another.
  return std::make_shared<Description>(
      Description{{values_.begin(), values_.end()}, scope, shape.directions().squared_up()});
}

Mark& Visit::add_mark(Mark::Kind kind) {
  Mark& mark = walker_.mark(kind, node_, shape);
  if (is_in_assemble()) mark.description = description();
  return mark;
}

void Visit::add_label() {
  walker_.spend(node_, steps_to_label + arguments[0].weight() + arguments[1].weight());
  walker_.add_label({.kind = Mark::Kind::label,
                     .node = &node_,
                     .group = shape.group,
                     .traits = shape.traits,
                     .description = description(),
                     .cell = shape.cell});
}

void Visit::evaluate(const std::function<void(Context&)>& work) {
  walker_.look_at(shape, locals_);
  walker_.evaluator_.run(work);
  spend(std::exchange(walker_.evaluator_.steps_spent, 0));
}

Visit::LaterEvaluation Visit::evaluation_for_later() const {
  return [&model = model(), &instance = walker_.instance_, seen = ShapeContext(shape),
          address = shape.address](const std::function<void(Context&)>& work) {
    Evaluator evaluator(model.limits, Address::of_seed(model.seed));
    instance.open_to(evaluator.context);
    evaluator.context.shape = &seen;
    evaluator.context.address = address;
    evaluator.run(work);
  };
}

void Visit::enter_group(const Group& group) {
  const Purpose purpose = purpose_of(shape.group);
  shape.group = &group;
  if (purpose != Purpose()) restrict_to(purpose);
  if (!walker_.settings_.records_pivots) return;
  const Transform frame = shape.directions().squared_up();
  walker_.outcome_.journal.pivots.push_back({&group, shape.cell ? shape.cell->fit(frame) : frame});
}

const Value& Visit::attribute(const std::string& name) const {
  const Instance& instance = walker_.instance_;
  return instance.attributes.values[instance.program->attributes.index_of(name, node_.place)];
}

void Visit::add_grip(const std::string& attribute) {
  if (!walker_.settings_.records_pivots) return;
  const Transform frame = description()->frame;
  walker_.outcome_.journal.grips.push_back({attribute, shape.cell ? shape.cell->fit(frame) : frame});
}

void Visit::restrict_to(Purpose purpose) {
  shape.group = model().palette.stand_in(true_group(shape.group), purpose.within(purpose_of(shape.group)));
}

void Visit::set_meta(std::string key, std::string json) {
  walker_.spend(node_, steps_to_print + key.size() + json.size());
  walker_.outcome_.journal.meta.push_back({true_group(shape.group), std::move(key), std::move(json)});
}

void Visit::enter_tag(const std::string& name, bool is_visible) {
  const Tag* const collected = walker_.settings_.collected;
  Tagging& tagging = shape.tagging;
  if (collected != nullptr && collected->name == name && !tagging.collected_in)
    tagging.collected_in = shape.role.value_or(Role::add);
  if (!is_visible && tagging.hidden < UINT8_MAX) ++tagging.hidden;
}

void Visit::open_fold(FoldKind fold) {
  const bool keeps_role = shape.role && fold.step.passes_on() && fold.step.kind != field::Step::Kind::morph;
  Mark& mark = add_mark(Mark::Kind::open);
  // The steps of a field have no result of their own to fit.
  if (!fold.step.needs_field()) mark.cell = std::exchange(shape.cell, nullptr);
  if (shape.smoothing && !fold.step.needs_field())
    fold = with_smoothing(std::move(fold), *std::exchange(shape.smoothing, {}));
  mark.fold = std::make_shared<FoldKind>(std::move(fold));
  if (!keeps_role) shape.role = Role::add;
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

Library::FoundImage Visit::find_image(const std::string& name) const {
  Library::FoundImage found = model().library.image(name, node_.place, *walker_.instance_.program->source);
  if (!found.path.empty()) model().note_input(found.path, found.hiding_places);
  return found;
}

const MapFile& Visit::find_map(const std::string& name) const {
  Library& library = model().library;
  const std::filesystem::path path = library.find(name, FileKind::map, node_.place, *program().source);
  model().note_input(path);
  const MapFile& map = library.map(path, node_.place);
  for (const std::filesystem::path& sidecar : map.sidecars) model().note_input(sidecar);
  for (const std::filesystem::path& sidecar : map.missing_sidecars) model().note_input(sidecar);
  if (map.encoding_hint) add_message(*map.encoding_hint);
  return map;
}

void Visit::define(const Material& material, const Appearance& appearance) {
  auto& appearances = walker_.outcome_.journal.appearances;
  // Most tasks define only a few materials, and a short search is faster than hashing.
  constexpr std::size_t few = 8;
  std::size_t slot = 0;
  while (slot < std::min(few, appearances.size()) && appearances[slot].first != &material) ++slot;
  if (slot == few) slot = walker_.appearance_slots_.try_emplace(&material, appearances.size()).first->second;
  if (slot == appearances.size()) appearances.emplace_back(&material, appearance);
  appearances[slot].second = appearance;
}

void Visit::report(const std::string& name_in_palette, double value) {
  walker_.outcome_.journal.reports.push_back({&name_in_palette, value});
}

void Visit::print(std::string text) {
  walker_.spend(node_, steps_to_print + text.size());
  walker_.outcome_.journal.messages.push_back(node_.place.describe(Severity::print, std::move(text)));
}

}  // namespace sgen
