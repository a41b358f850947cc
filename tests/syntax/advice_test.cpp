#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("an error in a habit from another language names the mend") {
  const std::vector<std::pair<std::string, std::string>> chains{
      {"Extrude(4) box()", "small letters, as 'extrude'"},
      {"Box() Roof", "small letters, as 'box'"},
      {"{ Union{box() | sphere()} }", "small letters, as 'union'"},
      {"Walls Roof", "{ Walls | Roof }"},
      {"Walls(3)\n  Roof(2)", "{ Walls | Roof }"},
      {"Walls box()", "{ Walls | ... }"},
      {"{box() | sphere()} Roof", "braces end a chain"},
      {"box() | pyramid()", "stand in braces"},
      {"difference() { box(); sphere(); }", "separated by |"},
      {"if (1 < 2 and 2 < 3) box()", "write && for and"},
      {"if (1 < 2 or 2 < 3) box()", "write || for or"},
      {"if (not true) box()", "write ! for not"},
      {"if (scope.index = 1) box()", "write == to compare"},
      {"box(2 ** 3, 1, 1)", "write ^ for a power"},
      {"for (i in [0:5]) box()", "a..b"},
      {"cube([1, 2, 3])", "write box(l, w, h)"},
      {"t(1, 0, 0) box()", "write move(x, y, z)"},
      {"split(y){3 : A | ~1 : B}", "divide_z(3, ~1){A | B}"},
      {"split(x){~2 : A}*", "repeat_x(3)"},
      {"split(y){height : A}", "divide_z"},
      {"comp(f){top : Roof | side : Wall}", "comp{Top | Side}"},
      {"30% : A else : B", "[0.3] A, [else] B"},
      {"case true : A", "if (condition) A else B"},
  };
  for (const auto& [chain, mend] : chains) CHECK_HAS(error_of_chain(chain), mend);
  CHECK_HAS(error_of("cube(10);"), "Site --> box(1, 1, 1); write box(l, w, h)");
  CHECK_HAS(error_of("height = 3;"), "attr height = ");
  CHECK_HAS(error_of("module tower() {}"), "write a rule");
  CHECK_HAS(error_of("attr a = true and false;"), "write && for and");
  CHECK_HAS(build_chain("Box()").log(),
            "has no rule, so it derives nothing; an operation is written in small letters, as 'box'");
}

TEST_CASE("a missing semicolon gets no other advice") {
  for (const std::string next : {"Roof --> box();", "Roof(h = f(1)) --> box();", "attr a = 1;", ""}) {
    const std::string error = error_of("S = origin(); S --> Walls\n" + next);
    CHECK_HAS(error, "expected ';' to end the statement");
    CHECK(error.find("ends its chain") == std::string::npos);
  }
}

TEST_CASE("an attribute that is typed as an option is pointed to -D") {
  const Scratch scratch;
  scratch.write("f.rule", "attr floors = 2; S = origin(); S --> box();");
  for (const std::string words :
       {"f.rule --floors 4", "--floors=4 f.rule", "f.rule floors=4", "sweep f.rule -o out --floors 4"}) {
    const Run run = scratch.shell("sgen " + words);
    CHECK(run.code == 2);
    CHECK_HAS(run.err, "-D floors=4");
  }
}

}  // namespace
}  // namespace sgen::test
