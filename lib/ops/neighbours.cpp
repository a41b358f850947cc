// The operations that make solids known under a name, and that set shapes on them.

#include "derive/visit.hpp"
#include "expr/choices.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"
#include "query/drape.hpp"
#include "query/terrain.hpp"

namespace sgen {
namespace {

void tag(Visit& visit) { visit.enter_tag(visit.arguments.text(0), !visit.arguments.has(1) || visit.arguments.flag(1)); }

query::Landing landing_of(const Arguments& arguments) {
  return static_cast<query::Landing>(choice_of(arguments[1], "to of drop", {"lowest", "highest", "center"}));
}

std::string check_drop(const Arguments& arguments) {
  landing_of(arguments);
  return "";
}

void drop(Visit& visit) {
  constexpr std::uint64_t steps_to_drop = 100;
  Transform& scope = visit.shape.scope;
  if (!(length(scope.origin) + length(scope.sizes()) <= max_coordinate))
    throw Fault("this shape is too large or too far away to be dropped; check the sizes that lead to it");
  query::Effort effort(visit.model().limits.max_steps);
  const query::Solids& ground = visit.tagged(visit.arguments.text(0));
  scope.origin.z =
      query::landing_height(ground, visit.shape, landing_of(visit.arguments), effort).value_or(scope.origin.z);
  visit.spend(steps_to_drop + effort.spent());
}

void drape(Visit& visit) {
  const auto finish = [&ground = visit.tagged(visit.arguments.text(0)), limit = max_model_steps(visit.model().limits)](
                          auto terms, auto /*steps*/, Kernel kernel) {
    query::Effort effort(limit);
    return query::draped(terms, ground, kernel, effort);
  };
  visit.open_fold({.finish = finish});
}

}  // namespace

std::vector<Operation> neighbour_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::change,
       "tag(name: tag, visible: flag = true)",
       {"Makes the solids that follow known under a name, which is a constant string. Queries see all solids of that "
        "name in the whole model. Those that are not `visible` are not written.",
        R"({tag("mass") box() | move(20, 0, 0) if (!overlaps("mass")) box()})"},
       tag,
       at_any_size},
      {Kind::change,
       R"(drop(name: tagged, to: text = "lowest"))",
       {R"(Moves the shape up or down onto the top of the solids of a tag: onto their "lowest" or "highest" point under its outline, or the one under its "center". With nothing there it stays.)",
        R"({tag("hill") pyramid() | resize(2, 2, 2) move(3, 0, 0) drop("hill") box()})"},
       drop,
       {check_drop}},
      {Kind::fold,
       "drape(name: tagged)",
       {"The union of what follows, cut as finely as needed, with each point raised by the height of the solids of a "
        "tag there. Open faces are draped too.",
        R"({tag("hill") pyramid() | drape("hill") box(12, 2, 0.2)})"},
       drape,
       at_any_size},
  };
}

}  // namespace sgen
