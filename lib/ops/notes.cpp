#include "base/text.hpp"
#include "derive/visit.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

void group(Visit& visit) {
  const Group* const parent = visit.shape.group;
  const auto find = [&] { return &visit.model().palette.group(visit.arguments.text(0), parent); };
  const Group* const recent = visit.remember(find, visit.arguments[0]);
  visit.enter_group(*(recent->parent == parent ? recent : find()));
}

void reseed(Visit& visit) {
  const Value& key = visit.arguments[0];
  const Address start = Address::of_seed(visit.model().seed).named("reseed");
  visit.shape.address = key.is_number() ? start.numbered(key.number()) : start.named(to_literal(key));
}

std::string check_report(const Arguments& arguments) {
  // Small enough that no sum within the limit on shapes overflows.
  constexpr double largest = 1e280;
  const Value& value = arguments[1];
  if (!(value.is_boolean() || (value.is_number() && std::abs(value.number()) <= largest))) {
    wrong_kind(value, "value of report", "a number up to 1e280, or true or false");
  }
  return "";
}

void report(Visit& visit) {
  const Arguments& a = visit.arguments;
  visit.report(*visit.remember([&] { return &visit.model().palette.report_name(a.text(0)); }, a[0]), a.number(1));
}

void require(Visit& visit) {
  if (visit.arguments[0].truth()) return;
  const std::string reason = visit.arguments.has(1) ? ": " + visit.arguments.text(1) : "";
  throw UnmetRequirement(visit.where().describe(Severity::error, "a requirement is not met" + reason));
}

void print(Visit& visit) {
  std::string text;
  for (const Value& value : visit.arguments.from(0))
    text += (&value == &visit.arguments[0] ? "" : " ") + to_text(value);
  visit.print(std::move(text));
}

}  // namespace

std::vector<Operation> note_operations() {
  using Kind = Operation::Kind;
  return all_at_any_size({
      {Kind::change,
       "group(name: text)",
       {"Makes the subtree a named object in the output. Visits with the same name, within the same group, share one.",
        R"(uniform_split(3) group("house" + str(scope.index)) box())"},
       group},
      {Kind::change,
       "reseed(n: any)",
       {"From here on, draws depend on the seed and n alone: equal n gives equal subtrees.",
        "corners(0.2, 0.2, 1, 1, 1, 1) reseed(1) extrude(rand(1, 2)) box()"},
       reseed,
       {nullptr, Operation::Draws::restart}},
      {Kind::note,
       "report(name: text, value: any)",
       {"Adds a number to that name's count, sum, min and max in the statistics.",
        R"(report("floor area", scope.sx * scope.sy) box())"},
       report,
       {check_report}},
      {Kind::note,
       "require(condition: boolean, message: text?)",
       {"Stops this model, with exit code 3, unless the condition holds.",
        R"(require(scope.sz < 40, "too tall") box())"},
       require},
      {Kind::note,
       "print(values: any?...)",
       {"Logs the values with their place, in derivation order.", R"(print("height", scope.sz) box())"},
       print},
  });
}

}  // namespace sgen
