#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string check_errors(const std::string& rules) {
  const Scratch scratch;
  return error_in([&] { Grammar(scratch.write("f.rule", rules)); });
}

TEST_CASE("one pass reports every unknown name, wrong count and cycle at its place") {
  const std::string errors = check_errors(R"(attr a = b; attr b = a; attr width = 2;
S = origin();
S --> resize(widht, 1, 1) extrde(2) B(1, 2);
B(n) --> move(width, n) box(1, 2);
B(n) --> scale(sqr(n), sin(1, 2), scope.sw) cylinder(segmnts = 3);
fn f(x) = y;)");
  for (const char* wanted :
       {"1:6: error: attributes depend on each other in a cycle: a -> b -> a",
        "3:14: error: unknown name 'widht'; did you mean 'width'", "3:27: error: unknown operation 'extrde'",
        "3:37: error: B(n) takes 1 argument", "4:10: error: move(x, y, z) takes 3",
        "4:25: error: box(l, w, h) takes the arguments l, w, h all together", "5:16: error: unknown function 'sqr'",
        "5:24: error: sin(angle) takes 1", "5:41: error: unknown name 'scope.sw'", "did you mean 'segments'",
        "6:11: error: unknown name 'y'"}) {
    CHECK_HAS(errors, wanted);
  }
}

TEST_CASE("a parameter answers to its short name, but is given once") {
  check_bounds(build_chain("rotate_z(a = 90) resize(4, 2, 1) repeat_x(s = 1){box() | Nil}"), {-1, -2, 0, 1, 1, 1});
  CHECK_HAS(error_of_chain("rotate_z(angle = 1, a = 2) box()"), "'a' is given twice");
}

TEST_CASE("constant arguments are tested before derivation") {
  const auto error = [](const std::string& chain) { return check_errors("S = origin(); S --> " + chain + ";"); };
  CHECK_HAS(error("[0.6] box(), [0.5] box()"), "add up to 1.1");
  CHECK_HAS(error("[-0.1] box()"), "a weight must be");
  CHECK_HAS(error("[else] box(), [0.5] box()"), "last branch");
  CHECK_HAS(error("comp(2) box()"), "n of comp must be a count from 3");
  CHECK_HAS(error("resize(1, -1, 1) box()"), "not negative");
  CHECK_HAS(error("extrude(\"tall\") box()"), "must be a number");
  CHECK_HAS(error("color(\"#12\") box()"), "is no colour");
  CHECK_HAS(error("lot_split(2, 2, 50, 50) box()"), "2 percentages for x and 2 for y");
  CHECK_HAS(error("rect(0, 0, 1, 1) box()"), "only starts a root");
  CHECK_HAS(error("for (i in 3) box()"), "must be a list");
  CHECK_HAS(error("insert(\"gait.obj\")"), "did you mean 'gate.obj'");
  CHECK_HAS(check_errors("S = box();"), "cannot start a root");
  CHECK_HAS(check_errors("attr a = 1; fn a() = 2;"), "defined twice");
}

TEST_CASE("each warning comes once, and names what is wrong") {
  const Built built = build(R"(S = origin();
S --> uniform_split(50){Gone | Gone | Nil | Empty | Nothing | split(50, rand(1, 2)) box()};
Unused --> extrude(2);)");
  CHECK(built.messages.size() == 4);
  CHECK_HAS(built.log(), "2:25: warning: 'Gone' has no rule");
  CHECK_HAS(built.log(), "2:63: warning: these percentages add up to");
  CHECK_HAS(built.log(), "3:1: warning: 'Unused' is unreachable");
  CHECK_HAS(built.log(), "3:12: warning: nothing follows 'extrude'");
  CHECK_HAS(build_chain("Nil").log(), "warning: the model is empty");
  CHECK_HAS(build("").log(), "warning: this file has no root");
  CHECK_HAS(build_chain("box() box()").log(), "never runs");
}

}  // namespace
}  // namespace sgen::test
