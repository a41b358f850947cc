#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string value_of(const std::string& expression, const std::string& definitions = "") {
  return build(definitions + "\nSite = origin(); Site --> print(" + expression + ") box();").messages.at(0).message;
}

std::string fault_of(const std::string& expression, const std::string& definitions = "") {
  return error_in([&] { value_of(expression, definitions); });
}

TEST_CASE("operators bind as the manual says") {
  CHECK(value_of("-2 ^ 2, 2 ^ -1, 2 ^ 3 ^ 2, 1 + 2 * 3, 7 - 2 - 1, 8 / 2 / 2, -1 % 4") == "-4 0.5 512 7 4 2 3");
  CHECK(value_of("1..1 + 2, 3..1, 0.5..2.5, 1..2 == [1, 2]") == "[1, 2, 3] [] [0.5, 1.5, 2.5] true");
  CHECK(value_of("true || false && false, !true == false, false ? 1 : true ? 2 : 3") == "true true 2");
  CHECK(value_of(R"("a" + "b", "a" < "b", "a" == 1, ~2 * 3, "a\"b", "c:\new")") == R"(ab true false ~6 a"b c:\new)");
}

TEST_CASE("arithmetic and functions work through lists") {
  CHECK(value_of("[1, 2] * 2 + [10, 20], -[1, [2]], 6 / [2, 3]") == "[12, 24] [-1, [-2]] [3, 2]");
  CHECK(value_of("floor([1.5, -1.5]), max([1, 5], [4, 2]), sum([[1, 2], [3, 4]])") == "[1, -2] [4, 5] [4, 6]");
  CHECK(value_of("[i * i for i in 1..5 if i != 3], [[4, 5], [6]][0].y") == "[1, 4, 16, 25] 5");
}

TEST_CASE("functions take defaults and names, and close over their surroundings") {
  const std::string definitions =
      "attr k = 10; fn f(a, b = a + 1) = a * k + b; fn adder(n) = fn(x) x + n;"
      "fn g(a = [i for i in 1..2], b = 0) = b;";
  CHECK(value_of("f(1), f(b = 5, a = 2), adder(3)(4), [h(1) for h in [f, sqrt]], g(b = 7)", definitions) ==
        "12 25 7 [12, 1] 7");
  CHECK(value_of("[h(0) for h in [fn(x) i + x for i in 1..3]]") == "[1, 2, 3]");
}

TEST_CASE("what is not evaluated does not fail") {
  CHECK(value_of("false && 1 / 0 > 0, true ? 1 : sqrt(-1), [1 / 0 for i in []]") == "false 1 []");
}

TEST_CASE("a wrong value is an error at its place, never a NaN") {
  CHECK_HAS(fault_of("1 + 4 / n", "attr n = 0;"), "test.rule:2:39: error: division by zero");
  for (const char* expression : {"sqrt(-1)", "log(0)", "1e200 * 1e200", "(-8) ^ 0.5", "tan(90)", "asin(2)", "exp(1000)",
                                 "rand(-1e308, 1e308)", "norm([1e200, 0])"}) {
    CHECK_HAS(fault_of(expression), "not finite");
  }
  CHECK_HAS(fault_of("[1, 2][2]"), "out of range");
  CHECK_HAS(fault_of("[1, 2] + [1]"), "one length");
  CHECK_HAS(fault_of("\"a\" + 1"), "str()");
  CHECK_HAS(fault_of("true == 1"), "cannot compare");
  CHECK_HAS(fault_of("1 ? 2 : 3"), "true or false");
  CHECK_HAS(fault_of("unit([0, 0])"), "no direction");
  CHECK_HAS(fault_of("pick([])"), "empty list");
  CHECK_HAS(fault_of("n(1)", "attr n = 0;"), "must be a function");
  CHECK_HAS(fault_of("a", "fn size() = scope.sx; attr a = size();"), "no scope");
}

TEST_CASE("runaway functions and lists meet a stated budget") {
  CHECK_HAS(fault_of("f(0)", "fn f(n) = f(n + 1);"), "--max-depth");
  CHECK_HAS(fault_of("f(99)", "fn f(n) = n < 1 ? 1 : f(n - 1) + f(n - 1);"), "--max-steps");
  CHECK_HAS(fault_of("1..1e12"), "10,000,000");
  CHECK_HAS(fault_of("[1..9000 for i in 1..9000]"), "10,000,000");
  CHECK_HAS(fault_of("f([1], 99)", "fn f(x, n) = n < 1 ? x : f([x, x], n - 1);"), "10,000,000");
  CHECK_HAS(fault_of("f(\"a\", 99)", "fn f(x, n) = n < 1 ? x : f(x + x, n - 1);"), "10,000,000");
  CHECK_HAS(fault_of("f([], 999)", "fn f(x, n) = n < 1 ? x : f([x], n - 1);"), "nested more than 200");
}

TEST_CASE("deep recursion within the limit does not overflow the stack") {
  const std::string rules = "fn f(n) = n < 1 ? 0 : 1 + f(n - 1); S = origin(); S --> report(\"n\", f(200000)) box();";
  CHECK(build(rules, {}, {.limits = {.max_depth = 300'000}}).report("n") == 200'000);
}

TEST_CASE("draws follow their distributions") {
  const Built built = build_chain(
      R"(for (i in 1..20000) let (g = gauss(3, 2)) report("rand", rand(2, 4)) report("die", rand_int(1, 6)) report("g", g)
         report("gg", (g - 3) ^ 2) report("chance", chance(0.2)) report("pick", pick([0, 1, 5]))
         report("noise", noise([i * 0.37, 1, 2])) report("slope", abs(noise(i / 100) - noise(i / 100 + 0.001)))
         report("twice", (fn(f) f() * f())(fn() rand(-1, 1))))");
  const auto mean = [&](const std::string& name) { return built.report(name) / 20000; };
  CHECK(std::abs(mean("rand") - 3) < 0.02);
  CHECK(std::abs(mean("die") - 3.5) < 0.05);
  CHECK((built.report("die", "min") == 1 && built.report("die", "max") == 6));
  CHECK(std::abs(mean("g") - 3) < 0.06);
  CHECK(std::abs(mean("gg") - 4) < 0.16);
  CHECK(std::abs(mean("chance") - 0.2) < 0.012);
  CHECK(std::abs(mean("pick") - 2) < 0.07);
  CHECK(std::abs(mean("twice")) < 0.01);
  CHECK(
      (built.report("noise", "min") >= -1 && built.report("noise", "min") < -0.9 && built.report("noise", "max") <= 1));
  CHECK(built.report("slope", "max") < 0.004);
}

TEST_CASE("a typed override is read as the kind of value that it replaces") {
  const std::string rules =
      R"(attr n = 1 in 0..10; attr twice = 2 * n; attr name = "x"; attr flag = false; attr list = [1];
         attr style = "flat" in ["flat", "spire", 3]; S = origin(); S --> box();)";
  const auto given = [&](const std::string& name, const std::string& text) {
    return build(rules, {0, {{name, text}}}).stats["attrs"];
  };
  CHECK(given("n", "010")["twice"] == 20);
  CHECK(given("n", "1/4")["n"] == 0.25);
  CHECK(given("name", "007")["name"] == "007");
  CHECK(given("name", "a b/c.png")["name"] == "a b/c.png");
  CHECK(given("name", "\"quoted\"")["name"] == "quoted");
  CHECK(given("flag", "1")["flag"] == true);
  CHECK(given("list", "[2, 3]")["list"] == Json{2, 3});
  CHECK(given("style", "spire")["style"] == "spire");
  CHECK(given("style", "3")["style"] == 3);
  CHECK_HAS(error_of(rules, {0, {{"n", "11"}}}), "'n' must be in 0..10");
  CHECK_HAS(error_of(rules, {0, {{"n", "2,5"}}}), "'n' takes a number");
  CHECK_HAS(error_of(rules, {0, {{"style", "spier"}}}), "did you mean 'spire'");
  CHECK_HAS(error_of(rules, {0, {{"flagg", "1"}}}), "unknown attribute 'flagg'; did you mean 'flag'");
}

TEST_CASE("a cycle through a function is named, and a long chain is none") {
  CHECK_HAS(error_of("attr a = f(); fn f() = b; attr b = a;"), "a -> b -> a");
  std::string chain = "S = origin(); S --> report(\"a\", a0) box(); attr a20000 = 0;";
  for (int i = 0; i < 20000; ++i) chain += fmt::format("attr a{} = a{} + 1;", i, i + 1);
  CHECK(build(chain).report("a") == 20000);
}

}  // namespace
}  // namespace sgen::test
