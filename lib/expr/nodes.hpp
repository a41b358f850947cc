#pragma once

#include "expr/builtins.hpp"
#include "expr/operators.hpp"

// The kinds of compiled expression. A `site` is a draw's place in its rule or function.

namespace sgen::nodes {

using Expressions = std::vector<ExpressionPointer>;

struct Term {
  Operator symbol;
  Place place;
  ExpressionPointer operand;
};

struct Loop {
  ExpressionPointer list;
  std::size_t slot = 0;
  ExpressionPointer condition;  ///< May be null.
  ExpressionPointer item;
  std::size_t steps = 0;  ///< Of one round.
  std::uint32_t site = 0;
};

struct Arguments {
  Expressions values;
  std::vector<std::string> names;  ///< Empty for a positional one.

  /// Evaluates each into the entry of `into` that `slots` gives.
  void evaluate(Context& context, std::span<const std::uint32_t> slots, Values& into) const {
    for (std::size_t i = 0; i < values.size(); ++i) into[slots[i]] = values[i]->evaluate(context);
  }
};

ExpressionPointer constant(Place place, Value value);
/// Stands for an expression that did not compile. It is never run.
ExpressionPointer faulty(Place place);
ExpressionPointer local(Place place, std::size_t slot, bool may_be_list);
/// `may_be_list` is read when asked for, since attributes are compiled in any order.
ExpressionPointer attribute(Place place, std::size_t index, const bool& may_be_list);
ExpressionPointer scope_fact(Place place, const BuiltinValue& fact);

ExpressionPointer unary(Place place, Operator symbol, ExpressionPointer operand);
ExpressionPointer series(ExpressionPointer first, std::vector<Term> rest);
ExpressionPointer conditional(ExpressionPointer condition, ExpressionPointer then, ExpressionPointer otherwise);
ExpressionPointer list(Place place, Expressions items);
ExpressionPointer comprehension(Place place, Loop loop);
ExpressionPointer subscript(ExpressionPointer list, ExpressionPointer index);

/// `captures` are the slots of the enclosing frame that the function reads.
ExpressionPointer closure(Place place, std::shared_ptr<const UserFunction> function, std::vector<std::size_t> captures);
// The first two throw `Fault` if the arguments do not fit.
ExpressionPointer call(Place place, const Builtin& builtin, Arguments arguments, std::uint32_t site);
ExpressionPointer call(Place place, const UserFunction& function, Arguments arguments, std::uint32_t site);
ExpressionPointer call(ExpressionPointer callee, Arguments arguments, std::uint32_t site);

}  // namespace sgen::nodes
