#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("a fault during derivation names the path of handles and the seed") {
  const std::string error = error_of("A = origin();\nA --> B(0);\nB(n) --> C(n);\nC(n) --> extrude(1 / n) box();", {7});
  CHECK_HAS(error, "test.rule:4:20: error: division by zero");
  CHECK_HAS(error, "while deriving A > B > C\n  with seed 7");
  CHECK_HAS(error_of("A = origin(); A --> B; B --> B;"), "A > B > B > B > ... > B > B > B > B > B > B > B\n");
}

TEST_CASE("each limit holds exactly, and names its flag") {
  const std::string chain = "S = origin(); S --> A(1); A(n) --> if (n < 300000) A(n + 1) else box();";
  CHECK(build(chain, {}, {.limits = {.max_depth = 300'000}}).stats["shapes"] == 300'001);
  CHECK_HAS(error_of(chain, {}, {.limits = {.max_depth = 299'999}}), "--max-depth");
  const std::string row = "S = origin();\nS --> uniform_split(30000) A;\nS --> B;\nA --> box();\nB --> box();";
  CHECK(error_of(row, {}, {.limits = {.max_shapes = 30'002, .max_faces = 180'006}}) == "no error");
  CHECK_HAS(error_of(row, {}, {.limits = {.max_shapes = 30'001}}),
            "3:7: error: the model has more than the limit of 30,001 shapes");
  CHECK_HAS(error_of(row, {}, {.limits = {.max_faces = 180'005}}),
            "5:7: error: the model has more than the limit of 180,005 faces");
}

TEST_CASE("huge counts and sizes are refused") {
  CHECK_HAS(error_of_chain("uniform_split(1e18) box()"), "10,000,000");
  CHECK_HAS(error_of_chain("repeat_x(1e-30) box()"), "10,000,000");
  CHECK_HAS(error_of_chain("edges(1, 1, 9e6, 9e6, 0, 0) box()"), "10,000,000");
  CHECK_HAS(error_of_chain("insert_parabolic_cone(1, 1, 1e5, 1e5)"), "use fewer segments");
  CHECK_HAS(error_of_chain("lot_split(999, 999) lot_split(99, 99) box()"), "--max-faces");
  CHECK_HAS(error_of_chain("extrude(1e200) extrude(1e200) box()"), "beyond the limit");
  CHECK_HAS(error_of(std::string((16 << 20) + 1, ' ')), "16 MiB");
}

TEST_CASE("messages, reports and the first error come in derivation order") {
  const std::string rules = R"(S = origin(); S --> for (i in 0..299) for (j in 0..299) let (n = i * 300 + j)
      require(n < 80000, str(n)) report("n", n) if (n % 9000 == 0) print(n);)";
  const Scratch scratch;
  Words printed;
  GenerateOptions options;
  options.on_message = [&](const Diagnostic& message) { printed.push_back(message.message); };
  CHECK_HAS(error_in([&] { Grammar(scratch.write("f.rule", rules)).generate({}, options); }), "not met: 80000");
  CHECK(printed == Words{"0", "9000", "18000", "27000", "36000", "45000", "54000", "63000", "72000"});
}

}  // namespace
}  // namespace sgen::test
