#include "derive/visit.hpp"

#include "base/text.hpp"
#include "expr/curves.hpp"
#include "mesh/fingerprint.hpp"
#include "surface/tiling.hpp"

namespace sgen {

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
