// The interpreter of a program. It takes a shape through the nodes of a chain, applies each operation to it, and fires
// the rules of each handle that it meets. One run is a task of limited size. It returns the placements that it has
// made, and the shapes that it has not reached, from which the scheduler cuts further tasks.

#pragma once

#include <boost/container/static_vector.hpp>
#include <exception>
#include <unordered_set>

#include "derive/model.hpp"
#include "derive/shape.hpp"
#include "solve/mark.hpp"

namespace sgen {

/// The handles from the root to a shape, with a null in place of the middle of a long path.
using CallPath = boost::container::static_vector<const Handle*, 12>;

/// The shapes of one split or loop, some of which are still to derive.
struct Siblings {
  std::vector<Value> arguments;
  double cost = 1;                       ///< The work that one of them is expected to take.
  std::shared_ptr<const void> prepared;  ///< What the operation worked out for all of them.
};

/// A shape that waits at a node.
struct Pending {
  const Node* node = nullptr;
  Shape shape;
  std::vector<Value> locals;
  CallPath call_path;
  /// If set, the node has been entered, and what waits are its shapes from `first` to before `last`.
  std::shared_ptr<Siblings> siblings;
  std::size_t first = 0;
  std::size_t last = 0;
};

struct Outcome {
  std::shared_ptr<Batch> batch;
  std::vector<Mark> marks;
  Journal journal;
  Totals totals;
  std::uint64_t work = 0;
  /// What was not reached, in derivation order.
  std::vector<Pending> rest;
  /// What stopped the task, after all else that it gave.
  std::exception_ptr error;
};

/// Derives depth first on one thread, by plain recursion. When its work or its native stack grows too large it pauses:
/// from then on each shape is put off instead of derived, so that unwinding lists what remains, in order.
class Walker {
 public:
  /// About half a millisecond.
  static constexpr std::uint64_t task_work = 40'000;

  Walker(Model& model, const Instance& instance, const DeriveSettings& settings, bool records_tree);

  /// `spent` is what the model has used of its limits before this task. It decides at which shape a limit is reported.
  Outcome run(std::span<const Pending> task, const Totals& spent);

 private:
  friend class SubDerivation;
  friend class Visit;

  // What an operation node made for the arguments of a recent visit.
  struct Memo {
    boost::container::static_vector<Value, 9> keys;
    std::shared_ptr<const void> result;
    std::uint64_t task = 0;  // the last that used it
  };
  using Memos = boost::container::static_vector<Memo, 4>;

  void resume(const Pending& pending);
  void derive(const Node* node, Shape& shape, Value* locals);
  bool is_wanted(const Node& node, const Shape& shape) const;
  /// Each of these returns the node that the shape goes on to, or null.
  const Node* step(const Node& node, Shape& shape, Value* locals);
  const Node* operate(const Node& node, Shape& shape, Value* locals, std::span<const Value> arguments,
                      const Pending* resumed);
  const Node* bind_and_operate(const Node& node, Shape& shape, Value* locals);
  const Node* choose(const Node& node, const Shape& shape, Value* locals);
  void call(const Node& node, Shape& shape, Value* locals);
  void fire_rules(const Node& node, Shape& shape, std::span<const Value> arguments);
  void fire(const Node& node, std::size_t index, Shape& shape, std::span<const Value> arguments);
  void fork(const Node& node, Shape& shape, Value* locals);
  void loop(const Node& node, const Shape& shape, Value* locals, const Pending* resumed);

  /// Derives `count` siblings, or those that `resumed` names. `make(i, child)` turns a copy of `shape` into one of
  /// them, and returns the node that it goes to, or null if it comes to nothing.
  template <class Make>
  void derive_siblings(const Node& node, const Shape& shape, Value* locals, std::span<const Value> arguments,
                       std::size_t count, const Pending* resumed, const Make& make,
                       const std::shared_ptr<const void>& prepared = nullptr) {
    const std::size_t first = resumed != nullptr ? resumed->first : 0;
    const std::size_t last = resumed != nullptr ? resumed->last : count;
    const std::uint64_t work_before = work_;
    for (std::size_t i = first; i < last; ++i) {
      if (is_paused_ || work_ > task_work) {
        Pending& rest = put_off(node, shape, locals);
        rest.siblings = resumed != nullptr
                            ? resumed->siblings
                            : std::make_shared<Siblings>(Siblings{{arguments.begin(), arguments.end()}, 1, prepared});
        if (resumed == nullptr) rest.siblings->cost = cost_of(work_ - work_before, i - first);
        rest.first = i;
        rest.last = last;
        return;
      }
      Shape child = shape;
      const Node* const successor = make(i, child);
      if (successor == nullptr) continue;
      // A shape that goes straight to a handle is counted there.
      if (successor->kind == Node::Kind::handle || enter(node, child)) derive(successor, child, locals);
    }
  }

  static double cost_of(std::uint64_t work, std::size_t siblings) {
    return siblings > 0 ? static_cast<double>(work) / static_cast<double>(siblings) : task_work / 4.0;
  }
  /// Counts `shape`, which `node` made, as a node of the tree. Returns whether to go on below it.
  bool enter(const Node& node, Shape& shape) {
    if (++outcome_.totals.shapes > allowed_.shapes || records_tree_) note_entry(node, shape);
    return shape.level++ < max_level_;
  }
  /// Adds a rule to the shape's path, if sources are traced.
  void trace(std::string_view handle, const Rule& rule, Shape& shape) const {
    if (settings_.sources != nullptr) [[unlikely]] {
      shape.traced_path = settings_.sources->extended(shape.traced_path, {handle, rule.place});
    }
  }
  void note_entry(const Node& node, const Shape& shape);
  Pending& put_off(const Node& node, const Shape& shape, const Value* locals);
  Value evaluate(const Expression& expression, const Shape& shape, Value* locals);
  void look_at(const Shape& shape, Value* locals);
  void spend(const Node& node, std::uint64_t steps) {
    work_ += steps;
    outcome_.totals.steps += steps;
    if (outcome_.totals.steps > allowed_.steps) refuse_steps(node);
  }
  [[noreturn]] void refuse_steps(const Node& node) const;
  Mark& mark(Mark::Kind kind, const Node& node, const Shape& shape);
  void add_label(Mark label);
  void warn(const Node& node, std::string message);
  void hint(const Node& node, const std::function<std::string()>& message);
  void add_path(Error& error) const;

  Model& model_;
  const Instance& instance_;
  const DeriveSettings& settings_;
  std::uint32_t max_level_;
  bool records_tree_;
  bool marks_all_;              // Whether even a solid outside any fold gets a mark.
  const Tag* sought_;           // If set, it passes over the shapes that cannot lead to a solid of this tag.
  std::size_t nesting_ = 0;     // How many sub-derivations stand around this walker.
  std::size_t assemblies_ = 0;  // How many of those are assembles.
  bool assembles_ = false;      // Whether the innermost is one.
  std::unique_ptr<Walker> inner_;
  Evaluator evaluator_;
  std::vector<std::unique_ptr<Memos>> memos_;

  Outcome outcome_;
  Totals spent_;
  Totals allowed_;
  std::uint64_t task_ = 0;
  std::uint64_t unshared_keys_ = 0;
  std::uint64_t work_ = 0;
  std::size_t native_depth_ = 0;
  // Deeper shapes are put off and start afresh, so the native stack stays small whatever --max-depth is.
  std::size_t max_native_depth_ = 200;
  std::size_t expected_placements_ = 0;
  bool is_paused_ = false;
  std::vector<const Handle*> path_;
  std::unordered_set<const Node*> warned_;
  std::unordered_set<const Node*> hinted_;
  std::unordered_map<const Material*, std::size_t> appearance_slots_;
};

}  // namespace sgen
