#include "derive/folds.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen {

bool FoldTree::add(const Mark& mark, const std::shared_ptr<const Batch>& batch) {
  if (mark.kind == Mark::Kind::close) {
    open_.pop_back();
    return open_.empty();
  }
  if (mark.kind == Mark::Kind::operand) {
    OpenFold& fold = open_.back();
    const std::optional<Role> later = kinds_[fold.term]->later_operands;
    if (!later) return false;
    const Role role = std::exchange(fold.current, fold.term) == fold.term ? Role::add : *later;
    fold = {fold.term, add_term(role, nullptr, mark.node), fold.gatherer};
    return false;
  }

  const bool passes_on = mark.fold && mark.fold->step.passes_on() && !open_.empty();
  if (!open_.empty() && !passes_on && !std::exchange(open_[open_.back().gatherer].has_base, true) &&
      mark.role != Role::add && warnings_.empty()) {
    warnings_.push_back(mark.node->place.describe(
        Severity::warning,
        "this is carved or clipped before any solid is added, so it does nothing; put it after one"));
  }
  if (mark.kind == Mark::Kind::solid) {
    const Placement& solid = batch->placements[mark.position];
    if (batches_.empty() || batches_.back() != batch) batches_.push_back(batch);
    add_term(mark.role, &solid, mark.node);
    ++solid_count_;
    face_count_ += solid.mesh->face_count;
    return false;
  }
  if (open_.empty()) group_ = mark.group;
  const Index term = add_term(mark.role, nullptr, mark.node);
  kinds_.back() = mark.fold;
  open_.push_back({term, term, passes_on ? open_.back().gatherer : open_.size()});
  return false;
}

Index FoldTree::add_term(Role role, const Placement* solid, const Node* node) {
  terms_.push_back({open_.empty() ? 0 : open_.back().current, role, solid});
  nodes_.push_back(node);
  kinds_.emplace_back();
  return static_cast<Index>(terms_.size() - 1);
}

std::string_view FoldTree::name() const {
  return nodes_[0] != nullptr ? std::string_view(nodes_[0]->operation->signature.name) : "--merge";
}

std::optional<Congruence> FoldTree::congruence() const {
  const bool is_one_boolean = std::none_of(kinds_.begin(), kinds_.end(), [](const auto& kind) {
    return kind && (kind->finish || kind->step.needs_field());
  });
  return is_one_boolean ? std::optional(congruence_of(terms_)) : std::nullopt;
}

void FoldTree::require_fields_around_steps() const {
  std::vector<bool> is_in_field(terms_.size());
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    const FoldKind* const kind = kinds_[term].get();
    const bool is_field = kind != nullptr && kind->step.kind == field::Step::Kind::field;
    is_in_field[term] = kind != nullptr && kind->finish ? is_field : is_in_field[terms_[term].parent];
    if (kind == nullptr || !kind->step.needs_field() || is_in_field[term]) continue;
    nodes_[term]->place.fail(
        fmt::format("{} works only on the solids of a field; put field(0.1){{...}} around them, "
                    "with the size of a cell",
                    nodes_[term]->operation->signature.name));
  }
}

// Booleans within Booleans are worked as one, so nothing is rounded twice. A fold that finishes in its own way is
// worked first, from the innermost out, and then stands as a solid.
Solid FoldTree::evaluate(Kernel kernel) {
  require_fields_around_steps();
  is_spent_.resize(terms_.size());
  std::deque<std::pair<Solid, Placement>> finished;
  for (auto term = static_cast<Index>(terms_.size()); term-- > 1;) {
    if (!kinds_[term] || !kinds_[term]->finish) continue;
    auto& [solid, placement] = finished.emplace_back(evaluate_from(term, kernel), Placement());
    placement = {solid.mesh.get(), solid.frame, {.keeps_own = true}};
    terms_[term].solid = &placement;
    for (Index inner = term + 1; inner < terms_.size() && terms_[inner].parent >= term; ++inner)
      is_spent_[inner] = true;
  }
  return evaluate_from(0, kernel);
}

Solid FoldTree::evaluate_from(Index first, Kernel kernel) const {
  std::vector<Term> terms{terms_[first]};
  terms[0].parent = 0;
  std::vector<Index> origins{first};
  std::vector<Index> renumbered{0};
  for (Index term = first + 1; term < terms_.size() && terms_[term].parent >= first; ++term) {
    renumbered.push_back(static_cast<Index>(terms.size()));
    if (is_spent_[term]) continue;
    terms.push_back(terms_[term]);
    terms.back().parent = renumbered[terms_[term].parent - first];
    origins.push_back(term);
  }
  const Place where = nodes_[first] != nullptr ? nodes_[first]->place : Place();
  try {
    if (!kinds_[first]->finish) return evaluate_boolean(terms, kernel);
    std::vector<field::Step> steps;
    for (const Index term : origins) steps.push_back(kinds_[term] ? kinds_[term]->step : field::Step());
    return kinds_[first]->finish(terms, steps, kernel);
  } catch (const BadOperand& bad) {
    const Node& node = *nodes_[origins[bad.term]];
    const bool is_field = kinds_[first]->step.kind == field::Step::Kind::field;
    Error error(node.place.describe(Severity::error, fmt::format("the solid of the rule {} {}",
                                                                 quoted_name(node.rule->signature.name), bad.what())));
    error.add_note(where.source != nullptr
                       ? fmt::format("it is an operand of the {} at {}", is_field ? "field" : "Boolean", where.brief())
                       : "--merge needs solids");
    throw Error(error);
  } catch (const Fault& fault) {
    where.fail(fault.what());
  }
}

}  // namespace sgen
