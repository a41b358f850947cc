#include <algorithm>
#include <bit>

#include "base/text.hpp"
#include "expr/builtins.hpp"
#include "expr/operators.hpp"

namespace sgen {
namespace {

Value len(const BuiltinCall& call) {
  const Value& value = call.arguments[0];
  if (!value.is_text()) return static_cast<double>(call.list(0).size());
  call.budget().spend(value.weight() / sizeof(Value));
  return static_cast<double>(count_characters(value.text()));
}

Value range(const BuiltinCall& call) {
  return apply(Operator::range, 0.0, std::floor(call.number(0)) - 1, call.budget());
}

Value concat(const BuiltinCall& call) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < call.arguments.size(); ++i) count += call.list(i).size();
  call.budget().spend_on_items(static_cast<double>(count));
  std::vector<Value> items;
  items.reserve(count);
  for (const Value& list : call.arguments) items.insert(items.end(), list.items().begin(), list.items().end());
  return Value::of_list(std::move(items));
}

Value sum(const BuiltinCall& call) {
  const std::vector<Value>& items = call.list(0);
  call.budget().spend(items.size());
  Value total = !items.empty() && items[0].is_text() ? Value::of_text("") : Value(0.0);
  for (const Value& item : items) total = apply(Operator::plus, total, item, call.budget());
  return total;
}

bool comes_before(const Value& a, const Value& b, Budget& budget) {
  if (!a.is_list() || !b.is_list()) return apply(Operator::less, a, b, budget).truth();
  budget.spend(std::min(a.items().size(), b.items().size()));
  return std::lexicographical_compare(a.items().begin(), a.items().end(), b.items().begin(), b.items().end(),
                                      [&](const Value& x, const Value& y) { return comes_before(x, y, budget); });
}

Value sort(const BuiltinCall& call) {
  const std::size_t count = call.list(0).size();
  call.budget().spend(count * (Budget::item_steps + static_cast<std::size_t>(std::bit_width(count))));
  std::vector<Value> items = call.list(0);
  std::stable_sort(items.begin(), items.end(),
                   [&](const Value& a, const Value& b) { return comes_before(a, b, call.budget()); });
  return Value::of_list(std::move(items));
}

Value reverse(const BuiltinCall& call) {
  const std::vector<Value>& items = call.list(0);
  call.budget().spend_on_items(static_cast<double>(items.size()));
  return Value::of_list({items.rbegin(), items.rend()});
}

Value str(const BuiltinCall& call) {
  constexpr std::size_t steps_to_format = 20;
  const Value& value = call.arguments[0];
  if (value.is_text()) return value;
  call.budget().spend((value.weight() + 1) * steps_to_format);
  return Value::of_text(to_text(value));
}

}  // namespace

std::vector<Builtin> list_functions() {
  using Result = Builtin::Result;
  return {
      {parse_signature("len(list)"),
       {"The number of items in a list, or of characters in a string.", "len([4, 5, 6]) == 3"},
       len,
       Result::single},
      {parse_signature("range(n)"), {"The n whole numbers from 0.", "range(3) == [0, 1, 2]"}, range},
      {parse_signature("concat(lists...)"), {"Joins lists end to end.", "concat([1], [2, 3]) == [1, 2, 3]"}, concat},
      {parse_signature("sum(list)"), {"Adds up numbers or points; 0 for an empty list.", "sum(1..4) == 10"}, sum},
      {parse_signature("sort(list)"),
       {"Numbers or strings in rising order; lists by their first item that differs.", "sort([3, 1, 2]) == [1, 2, 3]"},
       sort},
      {parse_signature("reverse(list)"), {"The items from last to first.", "reverse(1..3) == [3, 2, 1]"}, reverse},
      {parse_signature("str(value)"),
       {"Any value as a string; a number gets up to 15 digits.", R"("bay" + str(2) == "bay2")"},
       str,
       Result::single},
  };
}

}  // namespace sgen
