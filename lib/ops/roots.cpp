#include "derive/visit.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

void rect(Visit& visit) {
  const Arguments& a = visit.arguments;
  visit.shape.scope.origin = {(a.number(0) + a.number(2)) / 2, (a.number(1) + a.number(3)) / 2, 0};
  visit.shape.stretch({a.number(2) - a.number(0), a.number(3) - a.number(1), 1});
}

void circ(Visit& visit) {
  const auto [x, y, radius] = visit.arguments.vector(0);
  visit.shape.scope.origin = {x, y, 0};
  visit.shape.stretch({radius, radius, 1});
}

}  // namespace

std::vector<Operation> root_operations() {
  constexpr auto root = Operation::Kind::root;
  return {
      {root,
       "rect(x1, y1, x2, y2)",
       {"A lot between two corners on the ground. Its origin is its centre, and its z axis has length 1.",
        "rect(0, 0, 20, 12)"},
       rect},
      {root,
       "circ(cx, cy, r)",
       {"A lot whose x and y axes have length r, so that `insert_cylinder(1, 1, h, n)` in it has radius r.",
        "circ(0, 0, 4)"},
       circ},
      {root, "origin()", {"A scope with axes of length 1 at (0, 0, 0).", "origin()"}, [](Visit&) {}},
  };
}

}  // namespace sgen
