#include "base/text.hpp"
#include "derive/visit.hpp"
#include "expr/value_json.hpp"
#include "ops/advice.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

void group(Visit& visit) {
  const Group* const parent = true_group(visit.shape.group);
  const auto find = [&] { return &visit.model().palette.group(visit.arguments.text(0), parent); };
  const Group* const recent = visit.remember(find, visit.arguments[0]);
  visit.enter_group(*(recent->parent == parent ? recent : find()));
}

void meta(Visit& visit) {
  const Arguments& a = visit.arguments;
  visit.set_meta(a.text(0), a[1].is_none() ? "null" : line_of(json_of_value(a[1])));
}

Purpose level_of(const Arguments& arguments) {
  const double level = arguments.number(0);
  if (!(level >= 0 && level <= Purpose::last_level && level == std::floor(level)))
    wrong_kind(arguments[0], "n of lod", "a whole number from 0 to " + std::to_string(Purpose::last_level));
  return {.level = static_cast<std::int8_t>(level)};
}

Purpose collider_of(const Arguments& arguments) {
  const std::string kind = arguments.has(0) ? arguments.text(0) : "mesh";
  if (kind != "mesh" && kind != "convex" && kind != "box")
    wrong_kind(arguments[0], "kind of collider", R"("mesh", "convex" or "box")");
  return {.collider = kind == "mesh" ? Collider::mesh : kind == "box" ? Collider::box : Collider::convex};
}

template <Purpose (*purpose)(const Arguments&)>
void restrict(Visit& visit) {
  visit.restrict_to(purpose(visit.arguments));
}

template <Purpose (*purpose)(const Arguments&)>
std::string check_purpose(const Arguments& arguments) {
  purpose(arguments);
  return "";
}

void grip(Visit& visit) {
  const std::string& name = visit.arguments.text(0);
  const Value& value = visit.attribute(name);
  const auto is_number = [](const Value& item) { return item.is_number(); };
  const bool is_point = value.is_list() && (value.items().size() == 2 || value.items().size() == 3) &&
                        std::all_of(value.items().begin(), value.items().end(), is_number);
  if (!value.is_number() && !is_point)
    wrong_kind(value, "the attribute of a grip", "a number, or a list of two or three");
  visit.add_grip(name);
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
       {"Makes the subtree a named object in the output. It pivots at the scope of its first visit. Visits with the "
        "same name, within the same group, share one.",
        R"(uniform_split(3) group("house" + str(scope.index)) box())"},
       group},
      {Kind::note,
       "meta(key: text, value: any)",
       {"Attaches a value to the group, or else to the model. It goes to the `extras` of a glTF node. The last visit "
        "decides the value of a key.",
        R"(group("door") meta("locked", true) box())"},
       meta},
      {Kind::change,
       "lod(n)",
       {"What follows belongs to this [level of detail](assets.md#levels-of-detail) alone, from 0 to 7. All else is in "
        "every level. Only glTF holds the levels above 0.",
        "{lod(0) sphere(0.5) | lod(1) box()}"},
       restrict<level_of>,
       {check_purpose<level_of>}},
      {Kind::change,
       R"(collider(kind: text = "mesh"))",
       {"The solids that follow are [only for collisions](assets.md#colliders): as they are, or each as its "
        "`\"convex\"` hull or its `\"box\"`. Only glTF holds them.",
        R"({sphere(0.5) | collider("box") sphere(0.5)})"},
       restrict<collider_of>,
       {check_purpose<collider_of>}},
      {Kind::note,
       "grip(attribute: attribute)",
       {"Lets [the editor](editor.md#steering-attributes) change an attribute by dragging: an arrow along x at the "
        "scope's origin, or a point for a list of two or three numbers. It changes nothing in the model.",
        "{box(width, 4, 3) | move(width / 2, 0, 0) grip(width)}; attr width = 6"},
       grip},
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
