#include "expr/operators.hpp"

#include <fmt/format.h>

#include "base/exponentials.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

std::string_view spelling(Operator symbol) {
  constexpr std::array<std::string_view, 18> spellings{"'^'",  "'*'",  "'/'",  "'%'", "'+'",  "'-'",
                                                       "'..'", "'<'",  "'<='", "'>'", "'>='", "'=='",
                                                       "'!='", "'&&'", "'||'", "'-'", "'!'",  "'~'"};
  return spellings[static_cast<std::size_t>(symbol)];
}

double arithmetic(Operator symbol, double a, double b) {
  if (b == 0 && (symbol == Operator::divide || symbol == Operator::modulo)) {
    throw Fault("division by zero; guard it, as in n > 0 ? x / n : 0");
  }
  switch (symbol) {
    case Operator::plus: return a + b;
    case Operator::minus: return a - b;
    case Operator::times: return a * b;
    case Operator::divide: return a / b;
    case Operator::power: return power(a, b);
    default: break;
  }
  // The remainder takes the divisor's sign, so that (i - 1) % n steps backward round a ring.
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest + 0.0;
}

Value range(const Value& left, const Value& right, Budget& budget) {
  const double first = as_number(left, "the start of a range");
  // The allowance keeps the end of 0.1..3.1, whose length is a hair under 3.
  const double count = std::max(0.0, std::floor(as_number(right, "the end of a range") - first + 1e-9) + 1);
  budget.spend_on_items(count);
  std::vector<Value> items(static_cast<std::size_t>(count));
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = first + static_cast<double>(i);
  return Value::of_list(std::move(items));
}

[[noreturn]] void cannot_compare(Operator symbol, const Value& left, const Value& right) {
  throw Fault(fmt::format("{} cannot compare {} with {}; compare two values of one kind", spelling(symbol),
                          describe(left), describe(right)));
}

bool compare(Operator symbol, const Value& left, const Value& right, Budget& budget) {
  budget.spend(std::min(left.weight(), right.weight()));
  if (symbol == Operator::equal || symbol == Operator::not_equal) {
    // Comparing a boolean with a number is an error, since `flag == 1` would always be false.
    if (left.is_boolean() != right.is_boolean() && (left.is_number() || right.is_number())) {
      cannot_compare(symbol, left, right);
    }
    return (left == right) == (symbol == Operator::equal);
  }
  if (left.kind() != right.kind() || !(left.is_number() || left.is_text())) cannot_compare(symbol, left, right);
  const std::partial_ordering order = left.is_text() ? left.text() <=> right.text() : left.number() <=> right.number();
  switch (symbol) {
    case Operator::less: return std::is_lt(order);
    case Operator::less_or_equal: return std::is_lteq(order);
    case Operator::greater: return std::is_gt(order);
    default: return std::is_gteq(order);
  }
}

// Applies `leaf` where no operand is a list, and else goes into the lists side by side.
template <class Leaf>
Value broadcast(std::string_view what, std::span<const Value> operands, Budget& budget, const Leaf& leaf) {
  const auto list = std::find_if(operands.begin(), operands.end(), [](const Value& value) { return value.is_list(); });
  if (list == operands.end()) return leaf(operands);
  const std::size_t count = list->items().size();
  for (const Value& operand : operands) {
    if (operand.is_list() && operand.items().size() != count) {
      throw Fault(fmt::format("{} needs lists of one length, but these have {} and {}", what, count,
                              counted(operand.items().size(), "item")));
    }
  }
  budget.spend(count * (Budget::item_steps + operands.size()));
  std::vector<Value> results;
  results.reserve(count);
  Values row(operands.size());
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < row.size(); ++k) row[k] = operands[k].is_list() ? operands[k].items()[i] : operands[k];
    results.push_back(broadcast(what, span_of(row), budget, leaf));
  }
  return Value::of_list(std::move(results));
}

Value combine(Operator symbol, const Value& left, const Value& right, Budget& budget) {
  if (left.is_number() && right.is_number()) {
    return require_finite(arithmetic(symbol, left.number(), right.number()), spelling(symbol));
  }
  if (symbol == Operator::plus && left.is_text() && right.is_text()) {
    budget.spend((left.weight() + right.weight()) / sizeof(Value) * Budget::item_steps);
    return Value::of_text(left.text() + right.text());
  }
  const bool joins = symbol == Operator::plus && (left.is_text() || right.is_text());
  throw Fault(fmt::format("{} cannot take {} and {}; {}", spelling(symbol), describe(left), describe(right),
                          joins ? "make a string of the other with str()" : "it needs numbers or lists of them"));
}

}  // namespace

double require_finite(double number, std::string_view what) {
  if (std::isfinite(number)) return number;
  throw Fault(fmt::format("the result of {} is not finite: {}", what,
                          std::isnan(number) ? "it is not defined for these values" : "it is infinite or too large"));
}

Value element_wise(std::string_view what, std::span<const Value> operands, Budget& budget, const Formula& formula) {
  return broadcast(what, operands, budget, [&](std::span<const Value> row) -> Value {
    boost::container::small_vector<double, 8> numbers;
    for (const Value& value : row) {
      if (!value.is_number()) wrong_kind(value, fmt::format("what {} works on", what), "a number or a list of numbers");
      numbers.push_back(value.number());
    }
    return require_finite(formula({numbers.data(), numbers.size()}), what);
  });
}

Value apply(Operator symbol, const Value& operand, Budget& budget) {
  if (symbol == Operator::invert) return Value::of_boolean(!as_boolean(operand, "what follows '!'"));
  if (symbol == Operator::share) return Value::of_share(as_number(operand, "the weight after '~'"));
  if (operand.is_number()) return 0 - operand.number();
  return element_wise(spelling(symbol), {&operand, 1}, budget, [](std::span<const double> x) { return 0 - x[0]; });
}

Value apply_in_general(Operator symbol, const Value& left, const Value& right, Budget& budget) {
  if (symbol == Operator::range) return range(left, right, budget);
  if (symbol > Operator::range) return Value::of_boolean(compare(symbol, left, right, budget));
  if (!left.is_list() && !right.is_list()) return combine(symbol, left, right, budget);
  return broadcast(spelling(symbol), std::array{left, right}, budget,
                   [&](std::span<const Value> pair) { return combine(symbol, pair[0], pair[1], budget); });
}

}  // namespace sgen
