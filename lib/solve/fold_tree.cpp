#include "solve/fold_tree.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "surface/tiling.hpp"

namespace sgen {

namespace {

// The shortest side of a solid's own box.
double thickness_of(const Placement& solid) {
  const Vec3 sizes = solid.transform.scaled(solid.mesh->bounds.size()).sizes();
  return std::min({sizes.x, sizes.y, sizes.z});
}

}  // namespace

bool FoldTree::add(const Mark& mark, const std::shared_ptr<const Batch>& batch) {
  if (ignores(mark)) return false;
  if (is_foreign(mark)) {
    remark(Severity::hint, *mark.node, [&] {
      return fmt::format("this collider or level of detail is left out, since it stands within {}; put it beside that",
                         name());
    });
    return false;
  }
  if (mark.kind == Mark::Kind::close) {
    open_.pop_back();
    return open_.empty();
  }
  if (mark.kind == Mark::Kind::operand) {
    OpenFold& fold = open_.back();
    const std::optional<Role> later = kinds_[fold.term]->later_operands;
    if (!later) return false;
    const Role role = std::exchange(fold.current, fold.term) == fold.term ? Role::add : *later;
    fold = {fold.term, add_term(role, nullptr, mark.node), fold.gatherer, false, fold.field_cell};
    return false;
  }

  const bool passes_on = mark.fold && mark.fold->step.passes_on() && !open_.empty();
  if (!open_.empty() && !passes_on && !std::exchange(open_[open_.back().gatherer].has_base, true) &&
      mark.role != Role::add) {
    remark(Severity::warning, *mark.node,
           [] { return "this is carved or clipped before any solid is added, so it does nothing; put it after one"; });
  }
  const double field_cell = open_.empty() ? 0 : open_.back().field_cell;
  if (mark.kind == Mark::Kind::solid) {
    const Placement& solid = batch->placements[mark.position];
    if (batches_.empty() || batches_.back() != batch) batches_.push_back(batch);
    add_term(mark.role, &solid, mark.node);
    if (field_cell > 0) check_thickness(*mark.node, thickness_of(solid), field_cell);
    ++solid_count_;
    face_count_ += solid.mesh->face_count;
    return false;
  }
  if (open_.empty()) std::tie(group_, hidden_) = std::pair(mark.group, mark.tagging.hidden);
  const Index term = add_term(open_.empty() ? Role::add : mark.role, nullptr, mark.node);
  kinds_.back() = mark.fold;
  cells_.back() = mark.cell;
  open_.push_back({term, term, passes_on ? open_.back().gatherer : open_.size()});
  const field::Step& step = mark.fold->step;
  open_.back().field_cell = step.kind == field::Step::Kind::field ? step.amount : mark.fold->finish ? 0 : field_cell;
  if (step.kind == field::Step::Kind::hollow) check_thickness(*mark.node, 2 * step.amount, field_cell);
  return false;
}

bool FoldTree::only_adds() const {
  return std::all_of(open_.begin(), open_.end(), [&](const OpenFold& fold) {
    return terms_[fold.term].role == Role::add && terms_[fold.current].role == Role::add && !cells_[fold.term];
  });
}

void FoldTree::remark(Severity severity, const Node& node, const std::function<std::string()>& message) {
  const auto is_alike = [&](const Diagnostic& made) { return made.severity == severity; };
  if (std::none_of(remarks_.begin(), remarks_.end(), is_alike))
    remarks_.push_back(node.place.describe(severity, message()));
}

// Marching cubes sees only what its samples fall into.
void FoldTree::check_thickness(const Node& node, double thickness, double cell) {
  if (!(thickness > 0 && thickness <= 2 * cell * (1 + 1e-9))) return;
  remark(Severity::hint, node, [&] {
    return fmt::format(
        "the field's cell of {:g} is too coarse for this {}, which comes out as a lump, with holes or "
        "not at all; use a cell of {:.2g} or less",
        cell, node.operation->signature.name, thickness / 4);
  });
}

Index FoldTree::add_term(Role role, const Placement* solid, const Node* node) {
  terms_.push_back({open_.empty() ? 0 : open_.back().current, role, solid});
  nodes_.push_back(node);
  kinds_.emplace_back();
  cells_.emplace_back();
  is_spent_.push_back(false);
  return static_cast<Index>(terms_.size() - 1);
}

std::string_view FoldTree::name() const {
  return nodes_[0] != nullptr ? std::string_view(nodes_[0]->operation->signature.name)
         : kinds_[0]->finish  ? "--wrap"
                              : "--merge";
}

// It gives nothing if some fold cannot share its result.
std::optional<Address> FoldTree::key_of_finishes() const {
  Address finishes;
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    const FoldKind* const kind = kinds_[term].get();
    if (kind == nullptr) continue;
    if (kind->step.needs_field() || (kind->finish && !kind->key) || (cells_[term] && (term > 0 || kind->finish)))
      return std::nullopt;
    if (kind->key) finishes = finishes.child(term).child(*kind->key);
  }
  return finishes;
}

std::optional<Congruence> FoldTree::standardize() {
  const std::optional<Address> finishes = key_of_finishes();
  std::optional<StandardForm> form = finishes && !cells_[0] ? standard_form(terms_) : std::nullopt;
  if (!form) return std::nullopt;
  standardized_ = std::move(form->solids);
  auto next = standardized_.begin();
  for (Term& term : terms_) term.solid = term.solid != nullptr ? &*next++ : nullptr;
  return Congruence{form->frame, finishes->child(form->key).child(congruence_of(terms_).key).bits()};
}

std::optional<Congruence> FoldTree::congruence() const {
  const std::optional<Address> finishes = key_of_finishes();
  if (!finishes) return std::nullopt;
  const Operands operands = cells_[0] ? operands_of(0) : Operands();
  const Congruence congruence = congruence_of(cells_[0] ? operands.terms : terms_);
  return Congruence{operands.in_world(congruence.frame), finishes->child(congruence.key).bits()};
}

bool FoldTree::is_one_boolean() const {
  return std::none_of(kinds_.begin(), kinds_.end(), [](const auto& kind) { return kind && kind->finish; });
}

void FoldTree::require_fields_around_steps() const {
  std::vector<bool> is_in_field(terms_.size());
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    const FoldKind* const kind = kinds_[term].get();
    const bool is_field = kind != nullptr && kind->step.kind == field::Step::Kind::field;
    is_in_field[term] =
        kind != nullptr && (kind->finish || is_fitted_apart(term)) ? is_field : is_in_field[terms_[term].parent];
    if (kind == nullptr || !kind->step.needs_field() || is_in_field[term]) continue;
    nodes_[term]->place.fail(
        fmt::format("{} works only on the solids of a field; put field(0.1){{...}} around them, "
                    "with the size of a cell",
                    nodes_[term]->operation->signature.name));
  }
}

// Whether a fold is computed by itself because it stands in a cell. In a flat cell that only serves to share its
// result, so it is not done within a field, which needs the single solids.
bool FoldTree::is_fitted_apart(std::size_t term) const {
  if (!cells_[term] || cells_[term]->bends()) return bool(cells_[term]);
  std::size_t around = terms_[term].parent;
  while (around > 0 && !(kinds_[around] && kinds_[around]->finish)) around = terms_[around].parent;
  return kinds_[around]->step.kind != field::Step::Kind::field;
}

// Booleans within Booleans are worked as one, so nothing is rounded twice. A fold that finishes in its own way, or
// stands in a cell, is worked first, from the innermost out, and then stands as a solid.
Solid FoldTree::evaluate(Kernel kernel) {
  require_fields_around_steps();

  std::deque<std::pair<Solid, Placement>> finished;
  for (auto term = static_cast<Index>(terms_.size()); term-- > 1;) {
    if (!kinds_[term] || (!kinds_[term]->finish && !is_fitted_apart(term))) continue;
    auto& [solid, placement] = finished.emplace_back(fitted(term, evaluate_from(term, kernel)), Placement());
    placement = {solid.mesh.get(), solid.frame, {.keeps_own = true, .source = solid.source}};
    terms_[term].solid = &placement;
    for (Index inner = term + 1; inner < terms_.size() && terms_[inner].parent >= term; ++inner)
      is_spent_[inner] = true;
  }
  return evaluate_from(0, kernel);
}

Transform FoldTree::Operands::in_world(const Transform& frame) const {
  return cell != nullptr ? cell->from_standard_lot(frame) : frame;
}

FoldTree::Operands FoldTree::operands_of(Index first) const {
  Operands operands{{terms_[first]}, {first}};
  std::vector<Term>& terms = operands.terms;
  terms[0].parent = 0;
  std::vector<Index> renumbered{0};
  bool is_projected = false;
  for (Index term = first + 1; term < terms_.size() && terms_[term].parent >= first; ++term) {
    renumbered.push_back(static_cast<Index>(terms.size()));
    if (is_spent_[term]) continue;
    terms.push_back(terms_[term]);
    terms.back().parent = renumbered[terms_[term].parent - first];
    operands.origins.push_back(term);
    is_projected = is_projected || (terms_[term].solid != nullptr && terms_[term].solid->paint.is_projected);
  }
  // A fold in a cell is normally computed in the tiling's standard lot and then stretched, so that all cells share it.
  // That is not done for a hull or a field, nor under an image that must keep its size in the world.
  if (!cells_[first] || kinds_[first]->finish || (is_projected && !cells_[first]->bends())) return operands;
  operands.cell = cells_[first].get();
  for (Term& term : terms) {
    if (term.solid == nullptr) continue;
    Placement& moved = operands.moved.emplace_back(*term.solid);
    moved.transform = operands.cell->in_standard_lot(moved.transform);
    term.solid = &moved;
  }
  return operands;
}

Solid FoldTree::fitted(Index term, Solid solid) const {
  if (!cells_[term] || solid.mesh->face_count == 0) return solid;
  try {
    surface::Fitted result = cells_[term]->fit({std::move(solid.mesh), solid.frame, {.keeps_own = true}});
    return {std::move(result.mesh), result.transform, solid.route, solid.source};
  } catch (const Fault& fault) {
    nodes_[term]->place.fail(fault.what());
  }
}

SourceId FoldTree::source_of(std::span<const Term> terms) const {
  return sources_ != nullptr ? sources_->combined(TermSlots(terms).layout) : 0;
}

Solid FoldTree::evaluate_from(Index first, Kernel kernel) {
  const Operands operands = operands_of(first);
  Solid solid = compute(first, operands, kernel);
  solid.source = source_of(operands.terms);
  return solid;
}

Solid FoldTree::compute(Index first, const Operands& operands, Kernel kernel) {
  const std::vector<Term>& terms = operands.terms;
  const std::vector<Index>& origins = operands.origins;
  const Place where = nodes_[first] != nullptr ? nodes_[first]->place : Place();
  try {
    if (operands.cell != nullptr) {
      const Congruence congruence = congruence_of(terms);
      Solid& known = known_[congruence.key];
      if (!known.mesh) known = evaluate_boolean(terms, kernel);
      return {known.mesh, operands.in_world(congruence.frame), known.route};
    }
    if (!kinds_[first]->finish) return evaluate_boolean(terms, kernel);
    std::vector<field::Step> steps;
    for (const Index term : origins) steps.push_back(kinds_[term] ? kinds_[term]->step : field::Step());
    return kinds_[first]->finish(terms, steps, kernel);
  } catch (const BadOperand& bad) {
    const Node& node = *nodes_[origins[bad.term]];
    const bool is_field = kinds_[first]->step.kind == field::Step::Kind::field;
    const bool is_merge = where.source == nullptr && !kinds_[first]->finish;
    Error error(node.place.describe(
        Severity::error,
        fmt::format("the solid of the rule {} {}{}", quoted_name(node.rule->signature.name), bad.what(),
                    is_merge ? ". In place of --merge, --wrap SIZE makes one solid of anything" : "")));
    if (where.source != nullptr)
      error.add_note(fmt::format("it is an operand of the {} at {}", is_field ? "field" : "Boolean", where.brief()));
    if (is_merge) error.add_note("--merge needs solids");
    throw Error(error);
  } catch (const Fault& fault) {
    where.fail(fault.what());
  }
}

}  // namespace sgen
