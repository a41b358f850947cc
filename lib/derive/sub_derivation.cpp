#include "derive/sub_derivation.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"
#include "derive/tag_passes.hpp"
#include "solve/boolean_stage.hpp"
#include "surface/tiling.hpp"

namespace sgen {
namespace {

// Each walker adds its depth to the native stack, so those beyond the first few are kept shallow.
constexpr std::size_t max_assemblies = 4;
constexpr std::size_t max_bodies = 32;
constexpr std::size_t shallow_native_depth = 8;
constexpr std::uint64_t steps_for_body = 300;
constexpr std::uint64_t steps_for_body_face = 20;
// All that one derivation gives is held in memory, at about a kilobyte for each.
constexpr std::size_t max_marks = 1'000'000;

template <class Item>
void append(std::vector<Item>& all, const std::vector<Item>& more) {
  all.insert(all.end(), more.begin(), more.end());
}

}  // namespace

SubDerivation::SubDerivation(Visit& visit)
    : visit_(visit),
      outer_(visit.walker_),
      assembles_(visit.node_.operation->options.staging == Operation::Staging::rewrites) {
  if (assembles_ && outer_.assemblies_ == max_assemblies) {
    throw Fault(fmt::format("more than {} assembles stand within each other here; let one of them do the repeating",
                            max_assemblies));
  }
  if (!assembles_ && outer_.nesting_ - outer_.assemblies_ == max_bodies) {
    throw Fault(
        fmt::format("more than the limit of {} bodies are made from each other here; end the recursion, or use union "
                    "for the inner ones",
                    max_bodies));
  }
  if (!outer_.inner_)
    outer_.inner_ = std::make_unique<Walker>(outer_.model_, outer_.instance_, outer_.settings_, outer_.records_tree_);
  Walker& inner = *outer_.inner_;
  inner.nesting_ = outer_.nesting_ + 1;
  inner.assemblies_ = outer_.assemblies_ + (assembles_ ? 1 : 0);
  inner.assembles_ = assembles_;
  inner.marks_all_ = true;
  inner.sought_ = nullptr;
  if (inner.nesting_ > max_assemblies) inner.max_native_depth_ = shallow_native_depth;
}

PlacedBody SubDerivation::derive_body() {
  const Node& node = visit_.node_;
  Shape shape = visit_.shape;
  shape.address = shape.address.child(0);
  shape.smoothing.reset();
  const Outcomes outcomes = run(node.children[0], shape, {visit_.locals_, visit_.locals_ + node.rule->slots},
                                outer_.evaluator_.context.on_draw);
  adopt(outcomes);
  if (settings().collected != nullptr) collect_tagged(outcomes);

  FoldTree tree(settings().sources);
  tree.add({.kind = Mark::Kind::open, .node = &node, .group = shape.group, .fold = std::make_shared<FoldKind>()},
           nullptr);
  for (const Outcome& outcome : outcomes) {
    for (const Mark& mark : outcome.marks) tree.add(mark, outcome.batch);
  }
  tree.add({.kind = Mark::Kind::close}, nullptr);
  append(outer_.outcome_.journal.messages, tree.remarks());
  spend(steps_for_body + steps_for_body_face * tree.face_count());
  return outer_.model_.bodies.body_of(tree, settings().kernel);
}

// The solids of a body's first chain never reach the model, but a tag among them holds all the same.
void SubDerivation::collect_tagged(const Outcomes& outcomes) {
  KeepingSink sink;
  BooleanStage stage(sink, {.kernel = settings().kernel,
                            .limits = outer_.model_.limits,
                            .on_message = [](const Diagnostic&) {},
                            .collects = true});
  for (const Outcome& outcome : outcomes) stage.accept(outcome.batch, outcome.marks);
  stage.finish();
  append(outer_.outcome_.journal.tagged, sink.batches);
}

SubDerivation::Outcomes SubDerivation::derive_successors() {
  const Node& node = visit_.node_;
  return run(node.next, visit_.shape, {visit_.locals_, visit_.locals_ + node.rule->slots}, nullptr);
}

SubDerivation::Outcomes SubDerivation::derive(const Rule& rule, std::vector<Value> locals, const Transform& scope,
                                              Address address, DrawHook* on_draw) {
  Shape shape = visit_.shape;
  shape.content = nullptr;
  shape.set_scope(scope);
  shape.address = address;
  outer_.trace("", rule, shape);
  return run(rule.body, shape, std::move(locals), on_draw);
}

SubDerivation::Outcomes SubDerivation::run(const Node* node, Shape shape, std::vector<Value> locals,
                                           DrawHook* on_draw) {
  shape.role = assembles_ ? std::nullopt : std::optional(Role::add);
  shape.tagging = {};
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
    own += {outcome.totals.shapes, outcome.totals.faces};
    if (!assembles_ && (marks > max_marks || own.faces > max_body_faces)) {
      throw Fault(
          fmt::format("this body is made from more than the limit of {} solids or {} faces; make it of simpler ones, "
                      "and add the details after it",
                      with_commas(max_marks), with_commas(max_body_faces)));
    }
    if (marks > max_marks) {
      throw Fault(
          fmt::format("more than the limit of {} solids and labels enter this {} at once; derive those that no "
                      "rewrite needs outside it",
                      with_commas(max_marks), visit_.operation_name()));
    }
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
    append(journal.grips, outcome.journal.grips);
    append(journal.meta, outcome.journal.meta);
    append(journal.tagged, outcome.journal.tagged);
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
  for (std::size_t i = 0; mark.carried && !outer_.assembles_ && i < mark.carried->size(); ++i) {
    Label& label = outcome.journal.labels.emplace_back((*mark.carried)[i]);
    if (shape.cell) label.frame = shape.cell->fit(label.frame);
  }
  if (is_outermost) mark.role = shape.role.value_or(Role::add);
  mark.traits = shape.traits;
  mark.tagging = mark.tagging.within(shape.tagging);
  if (mark.kind == Mark::Kind::solid) {
    Placement& placement = outcome.batch->placements.emplace_back(batch->placements[position]);
    if (is_outermost && shape.cell) visit_.fit_to_cell(placement, batch);
    outcome.totals.faces += placement.mesh->face_count;
    if (outcome.totals.faces > outer_.allowed_.faces) throw Fault(faces_refusal(outer_.model_.limits));
    // Owning the batch keeps all its meshes alive.
    if (std::exchange(latest_kept_, batch.get()) != batch.get()) outcome.batch->meshes.emplace_back(batch, nullptr);
    if (is_outermost && !shape.role && !outer_.marks_all_ && mark.tagging.hidden == 0) return;
  }
  outcome.marks.push_back(std::move(mark));
}

void SubDerivation::record(std::shared_ptr<const RewriteLog> log) {
  outer_.outcome_.journal.rewrite_logs.push_back(std::move(log));
}

}  // namespace sgen
