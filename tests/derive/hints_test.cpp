#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string log_of(const std::string& rules) { return build("Lot = rect(0, 0, 10, 8);\nLot --> " + rules + ";").log(); }

TEST_CASE("each likely mistake gets one hint at its place, which names the mend") {
  const std::vector<std::array<std::string, 3>> cases{
      {"split(50, 50){box() | pyramid() | sphere()}", ":2:43:", "successor never gets a shape"},
      {"divide_x(rand(1, 2), ~1){box() | Nil | box()}", ":2:48:", "2 successors at most"},
      {"comp(3){Nil | box() | box() | box() | box()}", ":2:47:", "4 successors at most"},
      {"inset(1){prism() | prism() | prism()}", ":2:38:", "2 successors at most"},
      {"difference Both; Both --> {box() | sphere(2)}", ":2:9:", "difference{A | B}"},
      {"intersection{for (i in 1..2) sphere(i)}", ":2:9:", "intersection{A | B}"},
      {"extrude(4) comp(4){Nil | roof_hip(30)}", ":2:34:", "as_lot"},
      {"extrude(4) comp{Nil | repeat_x(2) inset(0.1) prism()}", ":2:43:", "as_lot"},
      {"extrude(4) comp(4){Nil | extrude(0.3) box()}", ":2:34:", "as_lot"},
      {"rotate(45) box()", ":2:9:", "rotate_z(45)"},
      {"rotate(angle) box(); attr angle = 30", ":2:9:", "rotate_z(30)"},
      {"translate(12, 0, 0) box()", ":2:9:", "moves the shape by 120; use move"},
      {"scale(2, 2, 2) box(1, 1, 1)", ":2:9:", "ignores the size of the scope"},
      {"scale(2, 2, 2) Tree; Tree --> union{sphere(1) | move(0, 0, 1) color(\"#080\") cone(1, 0, 2)}",
       ":2:9:", "box()"},
      {"divide_z(3, ~1){box() | pyramid()}", ":2:9:", "extrude(height)"},
      {"comp(4){Nil | repeat_z(3) box()}", ":2:23:", "never extruded"},
      {"assemble([up]){box() | label(\"Top\")}; rewrite up: label(\"top\") ==> box()", ":2:59:", "did you mean 'Top'"},
      {"field(1){sphere(4) | move(4, 0, 0) sphere(0.4)}", ":2:44:", "a cell of 0.2 or less"},
      {"field(0.5){hollow(0.2) sphere(4)}", ":2:20:", "too coarse for this hollow"},
  };
  for (const auto& [rules, place, mend] : cases) {
    const std::string chain = rules;
    INFO(chain);
    const std::string log = log_of(rules);
    CHECK_HAS(log, place + " hint: ");
    CHECK_HAS(log, mend);
    CHECK(log.find("hint:") == log.rfind("hint:"));
  }
}

TEST_CASE("the right uses of the same operations get no hint") {
  for (const char* rules : {
           "split(50, 50){box() | pyramid() | Nil}",
           "uniform_split(n){box() | pyramid() | sphere()}; attr n = 2",
           "split(p){box() | pyramid() | sphere()}; attr p = [20, 30, 50]",
           "extrude(4) comp(4){roof_hip(30) | as_lot roof_hip(30)}",
           "extrude(4) comp(4){Nil | resize(2, 1, 2) roof_gable(30)}",
           "rotate(rand(0, 3)) box()",
           "for (i in 0..40) rotate(i) translate(i, 0, 0) box()",
           "translate(0, 0, 12) box()",
           "scale(2, 2, 2) {box(1, 1, 1) | box()}",
           "scale(2, 2, 2) box(width(), 1, 1); fn width() = scope.sx",
           "scale(2, 2, 2) Block; Block(w = scope.sx) --> box(w, 1, 1)",
           "for (side in [-1, 1]) scale(side, 1, 1) box(1, 2, 3)",
           "extrude(1) divide_z(3, ~1) box()",
           "divide_z(0.3, ~1) box()",
           "assemble([up]){box() | label(\"t\" + str(scope.index))}; rewrite up: label(\"t0\") ==> box()",
           "field(0.5){hull{sphere(0.1) | move(4, 0, 0) sphere(2)}}",
       }) {
    CHECK_MESSAGE(log_of(rules) == "", rules);
  }
}

TEST_CASE("only a pedantic run fails on a hint") {
  const Scratch scratch;
  const fs::path file = scratch.write("a.rule", "S = origin(); S --> rotate(45) box();");
  CHECK(Grammar(file).warnings().empty());
  CHECK(Grammar(file).hints().size() == 1);
  for (const std::string command : {"a.rule", "check a.rule", "tree a.rule", "sweep a.rule -o out"}) {
    INFO(command);
    const Run strict = scratch.shell("sgen " + command + " --strict");
    CHECK(strict.code == 0);
    CHECK_HAS(strict.err, "a.rule:1:21: hint: ");
    const Run pedantic = scratch.shell("sgen " + command + " --pedantic");
    CHECK(pedantic.code == 1);
    CHECK_HAS(pedantic.err, "a.rule:1:21: error: ");
  }
  const Json found = Json::parse(scratch.sgen({"check", "a.rule", "--json"}).out);
  CHECK(found["warnings"] == 0);
  CHECK(found["hints"] == 1);
}

}  // namespace
}  // namespace sgen::test
