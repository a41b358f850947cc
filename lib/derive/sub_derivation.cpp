#include "derive/sub_derivation.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

// Each adds a walker's depth to the native stack.
constexpr std::size_t max_depth = 4;
// All that one derivation gives is held in memory, at about a kilobyte for each.
constexpr std::size_t max_marks = 1'000'000;

template <class Item>
void append(std::vector<Item>& all, const std::vector<Item>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

SubDerivation::SubDerivation(Visit& visit) : visit_(visit), outer_(visit.walker_) {
  if (outer_.nesting_ == max_depth) {
    throw Fault(fmt::format("more than {} {}s stand within each other here; let one of them do the repeating",
                            max_depth, visit.operation_name()));
  }
  if (outer_.inner_) return;
  outer_.inner_ = std::make_unique<Walker>(outer_.model_, outer_.instance_, outer_.settings_, outer_.records_tree_);
  outer_.inner_->nesting_ = outer_.nesting_ + 1;
  outer_.inner_->marks_all_ = true;
}

SubDerivation::Outcomes SubDerivation::derive_successors() {
  const Node& node = visit_.node_;
  return run(node.next, visit_.shape, {visit_.locals_, visit_.locals_ + node.rule->slots}, nullptr);
}

SubDerivation::Outcomes SubDerivation::derive(const Rule& rule, std::vector<Value> locals, const Transform& scope,
                                              Address address, DrawHook* on_draw) {
  Shape shape = visit_.shape;
  shape.set_scope(scope);
  shape.address = address;
  return run(rule.body, shape, std::move(locals), on_draw);
}

SubDerivation::Outcomes SubDerivation::run(const Node* node, Shape shape, std::vector<Value> locals,
                                           DrawHook* on_draw) {
  shape.role.reset();
  shape.cell = nullptr;
  shape.traits = 0;
  Walker& inner = *outer_.inner_;
  inner.evaluator_.context.on_draw = on_draw;
  Outcomes outcomes;
  std::size_t marks = 0;
  Totals own{.faces = held_faces_};
  for (std::vector<Pending> task{{node, shape, std::move(locals)}}; !task.empty();) {
    stop_if_cancelled();
    Outcome& outcome = outcomes.emplace_back(inner.run(task, (Totals(outer_.spent_) += outer_.outcome_.totals) += own));
    if (outcome.error) {
      append(outer_.outcome_.journal.messages, outcome.journal.messages);
      std::rethrow_exception(outcome.error);
    }
    spend(outcome.totals.steps);
    marks += outcome.marks.size();
    if (marks > max_marks) {
      throw Fault(
          fmt::format("more than the limit of {} solids and labels enter this {} at once; derive those that no "
                      "rewrite needs outside it",
                      with_commas(max_marks), visit_.operation_name()));
    }
    own += {outcome.totals.shapes, outcome.totals.faces};
    task = std::exchange(outcome.rest, {});
  }
  return outcomes;
}

void SubDerivation::adopt(const Outcomes& outcomes) {
  Journal& journal = outer_.outcome_.journal;
  for (const Outcome& outcome : outcomes) {
    outer_.outcome_.totals.shapes += outcome.totals.shapes;
    append(journal.messages, outcome.journal.messages);
    append(journal.reports, outcome.journal.reports);
    append(journal.parts, outcome.journal.parts);
    append(journal.pivots, outcome.journal.pivots);
    append(journal.tree, outcome.journal.tree);
    append(journal.rewrite_logs, outcome.journal.rewrite_logs);
    for (const auto& [material, appearance] : outcome.journal.appearances) visit_.define(*material, appearance);
  }
}

void SubDerivation::emit(Mark mark, const std::shared_ptr<const Batch>& batch, bool is_outermost) {
  Outcome& outcome = outer_.outcome_;
  const Shape& shape = visit_.shape;
  const std::size_t position = std::exchange(mark.position, outcome.batch->placements.size());
  if (is_outermost && mark.kind != Mark::Kind::solid && !mark.cell) mark.cell = shape.cell;
  if (mark.kind == Mark::Kind::label) return outer_.add_label(std::move(mark));
  if (is_outermost) mark.role = shape.role.value_or(Role::add);
  mark.traits = shape.traits;
  if (mark.kind == Mark::Kind::solid) {
    Placement& placement = outcome.batch->placements.emplace_back(batch->placements[position]);
    if (is_outermost && shape.cell) visit_.fit_to_cell(placement, batch);
    outcome.totals.faces += placement.mesh->face_count;
    if (outcome.totals.faces > outer_.allowed_.faces) throw Fault(faces_refusal(outer_.model_.limits));
    // Owning the batch keeps all its meshes alive.
    if (std::exchange(latest_kept_, batch.get()) != batch.get()) outcome.batch->meshes.emplace_back(batch, nullptr);
    if (is_outermost && !shape.role && !outer_.marks_all_) return;
  }
  outcome.marks.push_back(std::move(mark));
}

void SubDerivation::record(std::shared_ptr<const RewriteLog> log) {
  outer_.outcome_.journal.rewrite_logs.push_back(std::move(log));
}

}  // namespace sgen
