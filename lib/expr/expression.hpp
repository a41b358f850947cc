#pragma once

#include <memory>

#include "base/source.hpp"
#include "base/stack.hpp"
#include "expr/context.hpp"

namespace sgen {

/// A compiled expression: its names are resolved, and what is constant is folded. Evaluating it changes nothing but
/// the local variables that it binds itself.
class Expression {
 public:
  explicit Expression(Place where) : place(where) {}
  virtual ~Expression() = default;

  /// Throws `Error`. For use within an evaluation; `Evaluator` starts one.
  virtual Value evaluate(Context& context) const = 0;
  virtual const Value* constant() const { return nullptr; }
  /// False where it is known without running that the value is no list.
  virtual bool may_be_list() const { return true; }

  /// Runs `work`, and gives this expression's place to a `Fault` that it throws.
  template <class Work>
  auto located(const Work& work) const {
    try {
      return work();
    } catch (const Fault& fault) {
      place.fail(fault.what());
    }
  }

  Place place;
};

using ExpressionPointer = std::unique_ptr<const Expression>;

/// Thrown by a call that finds the native stack nearly used up.
struct StackExhausted {};

std::uint64_t max_model_steps(const Limits& limits);

/// The message for a model that takes more.
std::string model_steps_refusal(const Limits& limits);

/// Starts evaluations on one thread, each with a budget of its own.
class Evaluator {
 public:
  Evaluator(const Limits& limits, Address seed);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;

  Value evaluate(const Expression& expression) {
    Value result;
    run([&](Context& inner) { result = expression.evaluate(inner); });
    return result;
  }

  /// Runs `work(context)` as one evaluation. It must be repeatable: recursion that outgrows the stack starts again on
  /// a larger one.
  template <class Work>
  void run(const Work& work) {
    try {
      attempt(work, first_stack);
    } catch (const StackExhausted&) {
      retry([&](std::size_t stack) { attempt(work, stack); });
    }
  }

  bool is_over_budget() const { return budget_.steps_left < 0; }

  Context context;
  std::uint64_t steps_spent = 0;
  /// Code compiled on the way, which the values made here may point into.
  std::vector<std::shared_ptr<const Expression>> kept;

 private:
  // What an evaluation may use of a stack that is not its own. Worker threads have at least 2 MiB.
  static constexpr std::size_t first_stack = std::size_t{256} << 10;

  template <class Work>
  void attempt(const Work& work, std::size_t stack) {
    budget_.start_with(max_steps_);
    budget_.call_depth = 0;
    budget_.stack_floor = stack_position() - stack;
    work(context);
    steps_spent += static_cast<std::uint64_t>(max_steps_ - budget_.steps_left);
  }
  static void retry(const std::function<void(std::size_t)>& attempt_with);

  Budget budget_;
  std::int64_t max_steps_;
};

}  // namespace sgen
