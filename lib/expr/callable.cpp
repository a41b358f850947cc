#include "expr/callable.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen {
namespace {

class Closure final : public Callable {
 public:
  Closure(const UserFunction& function, const Value* attributes, std::vector<Value> values)
      : captured(std::move(values)), function_(function), attributes_(attributes) {}

  const Signature& signature() const override { return function_.signature; }

  Value call(const Context& context, Address address, Values& arguments) const override {
    arguments.insert(arguments.begin(), captured.begin(), captured.end());
    Context inner = context;
    inner.attributes = attributes_;  // it may be called from an included file, which has others
    inner.address = address;
    return function_.call(inner, arguments);
  }

  const std::vector<Value> captured;

 private:
  const UserFunction& function_;
  const Value* attributes_;
};

[[noreturn]] void refuse_depth(const Signature& signature, const Limits& limits) {
  throw Fault(fmt::format("calls of {} are nested more than {} deep; give it a case that ends, or raise --max-depth",
                          quoted_name(signature.name), with_commas(limits.max_depth)));
}

[[noreturn]] void refuse_steps(const Signature& signature, const Limits& limits) {
  throw Fault(fmt::format("calls of {} take more than the budget of {} steps; make fewer, or raise --max-steps",
                          quoted_name(signature.name), with_commas(limits.max_steps)));
}

}  // namespace

void Frame::fill_defaults(Context& context) const {
  for (std::size_t i = 0; i < fallbacks.size(); ++i) {
    Value& parameter = context.locals[first_parameter + i];
    if (parameter.is_none()) parameter = fallbacks[i]->evaluate(context);
  }
}

Value UserFunction::call(Context context, Values& locals) const {
  Budget& budget = *context.budget;
  if (++budget.call_depth > budget.limits.max_depth) refuse_depth(signature, budget.limits);
  if (!budget.try_to_spend(steps)) refuse_steps(signature, budget.limits);
  if (stack_position() < budget.stack_floor) throw StackExhausted();

  if (locals.size() < slots) locals.resize(slots);
  context.locals = locals.data();
  fill_defaults(context);
  Value result = body->evaluate(context);
  --budget.call_depth;
  return result;
}

Value make_closure(const UserFunction& function, const Value* attributes, std::vector<Value> captured) {
  auto closure = std::make_unique<Closure>(function, attributes, std::move(captured));
  const std::span<const Value> held = closure->captured;
  return Value::of_function(std::move(closure), held);
}

void complete_arguments(const Signature& signature, Values& arguments) {
  const std::size_t given = arguments.size();
  const std::size_t wanted = signature.parameters.size();
  if (given > wanted && !signature.is_variadic) signature.refuse_count(given);
  for (std::size_t i = given; i < wanted; ++i) {
    if (!signature.parameters[i].is_optional) signature.refuse_count(given, &signature.parameters[i]);
    arguments.emplace_back();
  }
}

}  // namespace sgen
