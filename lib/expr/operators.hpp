#pragma once

#include <cmath>
#include <functional>

#include "expr/context.hpp"
#include "syntax/tree.hpp"

// All of these throw `Fault` for a wrong type and for a result that is not finite.

namespace sgen {

using syntax::Operator;

Value apply(Operator symbol, const Value& operand, Budget& budget);

/// Any binary operator but `&&` and `||`, which do not always evaluate their right side.
Value apply_in_general(Operator symbol, const Value& left, const Value& right, Budget& budget);

/// The same, with the commonest cases inline.
inline Value apply(Operator symbol, const Value& left, const Value& right, Budget& budget) {
  if (left.is_number() && right.is_number()) {
    const double a = left.number();
    const double b = right.number();
    double result = HUGE_VAL;
    switch (symbol) {
      case Operator::plus: result = a + b; break;
      case Operator::minus: result = a - b; break;
      case Operator::times: result = a * b; break;
      case Operator::divide: result = a / b; break;
      case Operator::less: return Value::of_boolean(a < b);
      case Operator::greater: return Value::of_boolean(a > b);
      case Operator::equal: return Value::of_boolean(a == b);
      default: break;
    }
    if (std::isfinite(result)) return result;
  }
  return apply_in_general(symbol, left, right, budget);
}

/// `number` itself. `what` names what gave it.
double require_finite(double number, std::string_view what);

using Formula = std::function<double(std::span<const double>)>;

/// Applies `formula` to numbers, and to lists element by element, repeating any single number among `operands`.
Value element_wise(std::string_view what, std::span<const Value> operands, Budget& budget, const Formula& formula);

}  // namespace sgen
