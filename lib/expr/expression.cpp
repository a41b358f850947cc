#include "expr/expression.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"

namespace sgen {

bool Budget::poll() {
  stop_if_cancelled();
  start_with(steps_left);
  return steps_left >= 0;
}

void Budget::refuse() const {
  throw Fault(fmt::format("this expression takes more than its budget of {} steps; simplify it, or raise --max-steps",
                          with_commas(limits.max_steps)));
}

std::uint64_t max_model_steps(const Limits& limits) {
  // A small --max-steps is meant to catch one runaway expression, not to refuse a large model.
  return std::clamp(limits.max_steps, Limits().max_steps, std::uint64_t{1} << 58) * model_step_factor;
}

std::string model_steps_refusal(const Limits& limits) {
  return fmt::format(
      "the model takes more than its budget of {} steps; keep repeated results in attributes, or raise --max-steps",
      with_commas(max_model_steps(limits)));
}

Evaluator::Evaluator(const Limits& limits, Address seed)
    : context{.seed = seed, .budget = &budget_},
      budget_{limits},
      max_steps_(static_cast<std::int64_t>(std::min(limits.max_steps, std::uint64_t{1} << 62))) {}

void Evaluator::retry(const std::function<void(std::size_t)>& attempt_with) {
  // Room beyond the floor for the deepest expression between two calls, and for throwing.
  constexpr std::size_t margin = std::size_t{4} << 20;
  for (std::size_t stack = std::size_t{16} << 20;; stack *= 4) {
    try {
      return run_with_stack(stack + margin, [&] { attempt_with(stack); });
    } catch (const StackExhausted&) {
      continue;
    }
  }
}

}  // namespace sgen
