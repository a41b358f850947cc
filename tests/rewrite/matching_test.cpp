#include "support/support.hpp"

namespace sgen::test {
namespace {

// The report "x" of the right side, or nothing if the pattern is not found in the set.
std::optional<double> found(const std::string& pattern, const std::string& set, const std::string& x = "1") {
  const Built built = build(
      fmt::format("S = origin(); S --> place(5, -3, 2, 71, 33, -12) assemble([r], steps = 1){{{} | label(\"other\")}};"
                  "rewrite r: {} ==> report(\"x\", {}) box();",
                  set, pattern, x));
  return built.stats["reports"].contains("x") ? std::optional(built.report("x")) : std::nullopt;
}

TEST_CASE("objects match by kind, sizes and relative place") {
  CHECK(found("box(?l, 2, 3)", "resize(5, 2, 3) box()", "l") == 5);
  CHECK(found("cylinder(1, ?h)", "cylinder(1, 4, segments = 7)", "h") == 4);
  CHECK(found("sphere(?r)", "resize(6, 6, 6) sphere()", "round(r)") == 3);
  CHECK(!found("cylinder(1, _, segments = 8)", "cylinder(1, 4, segments = 7)"));
  CHECK(found("box(1, 1, 1)", "box(1, 1, 1.0000009)"));
  CHECK(!found("box(1, 1, 1)", "box(1, 1, 1.0000011)"));
  CHECK(!found("{box(1, 1, 1) | box(1, 1, 1)}", "box(1, 1, 1)"));
  CHECK(!found("box(1, 1, 1)", "obstacle box(1, 1, 1)"));
  CHECK(found("part(\"gate\")", "part(\"gate\")"));
  CHECK(!found("part(\"gate\")", "part(\"entrance\")"));
  CHECK(!found("label(\"a\", color = \"red\")", "label(\"a\", color = \"blue\")"));
  const std::string pair = "box(2, 1, 1) | place(4, 0, 1, 30, 20) sphere(2)";
  CHECK(found("{box(r, 1, 1) | place(2 * r, 0, ?z, 30, 20) sphere(?r)}", pair, "z") == 1);
  CHECK(!found("{box(2, 1, 1) | place(4, 0, 1) sphere(2)}", pair));
  CHECK(found("{box(2, 1, 1) | place(_, _, _, ?a, a - 10) sphere(2)}", pair, "a") == 30);
  CHECK(found("{box() | place(0, 0, 0, ?a, 90, 10) sphere()}", "box() | place(0, 0, 0, 50, 90, 10) sphere(1)", "a") ==
        50);
  CHECK(found("{box() | place(0, 0, 0, 0, ?p) sphere()}", "box() | rotate_y(130) sphere(1)", "p") == 130);
}

TEST_CASE("Booleans match by their trees, and profiles from any vertex") {
  const std::string cut = "difference{box(4, 4, 2) | place(?x, 0, 0) cylinder(0.5, 2) | place(0, 1, 0) sphere(1)}";
  CHECK(found(cut, "difference{box(4, 4, 2) | move(0, 1, 0) sphere(1) | move(1, 0, 0) cylinder(0.5, 2)}", "x") == 1);
  CHECK(found(cut, "union{box(4, 4, 2) | carve {move(1, 0, 0) cylinder(0.5, 2) | move(0, 1, 0) sphere(1)}}"));
  CHECK(!found(cut, "difference{move(0, 1, 0) sphere(1) | box(4, 4, 2) | move(1, 0, 0) cylinder(0.5, 2)}"));
  CHECK(!found("box(4, 4, 2)", "difference{box(4, 4, 2) | sphere(1)}"));
  CHECK(found("{label(\"a\") | place(?x, 0, 0) intersection{sphere(2) | place(0, 0, 1) box()}}",
              "label(\"a\") | intersection{move(7, 0, 1) box() | move(7, 0, 0) sphere(2)}", "x") == 7);
  CHECK(found("prism([[0, 0], [?a, 0], [0, 2]], 1)", "prism([[0, 2], [0, 0], [5, 0]], 1)", "a") == 5);
  CHECK(found("revolve([[1, 0], [2, 0], [1, 3]])", "revolve([[2, 0], [1, 0], [1, 3]])"));
  CHECK(!found("prism([[0, 0], [?a, 0], [0, 2]], 1)", "prism([[0, 3], [0, 0], [5, 0]], 1)"));
  CHECK(found("prism([rectangle(9, 9), [[0, 0], [?a, 0], [0, 2]]], 1)",
              "prism([rectangle(9, 9), [[3, 0], [0, 2], [0, 0]]], 1)", "a") == 3);
}

TEST_CASE("the indexed matcher finds what the exhaustive one does, under any rigid transform") {
  const std::string rewrites = R"(
    rewrite a: {box(?l, 1, _) | place(l, 0, 0) box(_, _, l)} ==> {keep(2) | move(0, 1, 0) label("p")};
    rewrite b: {label("p") | place(0, 1, ?z, 90) box(?l, _, _) | place(l, _, z, _, _, _) label("q")} ==> {keep | box(2, 1, 1)};
    rewrite c: {box(l, _, _) | place(l, 0, 0, _) sphere(?l)} where l < 2 ==> {keep(1) | rotate_z(90) box(1, 1, 2)};
    rewrite d: {union{box(1, 1, 1) | place(1, 0, 0) box(1, 1, _)} | place(0, 1, 0) label("q")} ==> move(1, 0, 0) sphere(1);
    rewrite e: {label("q") | place(1, 0, 0) union{box(1, 1, ?h) | place(-1, 0, 0) box(1, 1, h)}} ==> {keep(2) | label("p")};)";
  // The same with each place left open and tested afterwards, so that no index can narrow the search.
  const std::string exhaustive = R"(
fn at(p, q) = abs(p[0] - q[0]) + abs(p[1] - q[1]) + abs(p[2] - q[2]) < 1e-6;
rewrite a: {box(?l, 1, _) | place(?x, ?y, ?z) box(_, _, l)} where at([x, y, z], [l, 0, 0]) ==> {keep(2) | move(0, 1, 0) label("p")};
rewrite b: {label("p") | place(?x, ?y, ?z, 90) box(?l, _, _) | place(?u, _, ?w, _, _, _) label("q")}
  where at([x, y, 0], [0, 1, 0]) && at([u, w, 0], [l, z, 0]) ==> {keep | box(2, 1, 1)};
rewrite c: {box(l, _, _) | place(?x, ?y, ?z, _) sphere(?l)} where l < 2 && at([x, y, z], [l, 0, 0]) ==> {keep(1) | rotate_z(90) box(1, 1, 2)};
rewrite d: {union{box(1, 1, 1) | place(1, 0, 0) box(1, 1, _)} | place(?x, ?y, ?z) label("q")} where at([x, y, z], [0, 1, 0]) ==> move(1, 0, 0) sphere(1);
rewrite e: {label("q") | place(?x, ?y, ?z) union{box(1, 1, ?h) | place(-1, 0, 0) box(1, 1, h)}} where at([x, y, z], [1, 0, 0]) ==> {keep(2) | label("p")};)";
  std::size_t offered = 0;
  for (int seed = 0; seed < rounds(30); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::string set = "label(\"other\")";
    for (int i = 0; i < 70; ++i) {
      set += fmt::format(
          " | place({}, {}, {}, {}) {}", dice.whole(0, 3), dice.whole(0, 1), dice.whole(0, 1), dice.pick({0, 0, 0, 90}),
          dice.pick<const char*>({"box(1, 1, 1)", "box(2, 1, 1)", "box(1, 1, 2)", "sphere(1)", "label(\"p\")",
                                  "label(\"q\")", "union{move(1, 0, 0) box(1, 1, 1) | box(1, 1, 1)}"}));
    }
    const Scratch scratch;
    const auto run = [&](const std::string& move, const std::string& patterns, Steering steering,
                         const Script* script) {
      const Grammar grammar(scratch.write(
          "set.rule",
          "S = origin(); S --> " + move + " assemble([a, b, c, d, e], steps = 40){" + set + "};" + patterns));
      const auto log = [&] { return grammar.generate({}, {.steering = steering}).rewrite_logs.at(0); };
      if (script != nullptr) {
        const std::uint64_t key = log().key;
        steering.scripts[key] = *script;
      }
      return log();
    };
    Script script{run("", rewrites, {}, nullptr).decisions, Script::Then::ask};
    script.decisions.resize(std::min<std::size_t>(script.decisions.size(), dice.whole(0, 25)));
    for (Decision& decision : script.decisions) decision.check = 0;
    const auto matches = [&](const std::string& move, const std::string& patterns) {
      std::vector<std::pair<std::string, std::vector<ObjectId>>> all;
      const auto log = run(move, patterns, {.otherwise = Script::Then::ask}, &script);
      for (const RewriteLog::Offer& offer : log.offers) all.emplace_back(offer.rewrite, offer.match);
      return all;
    };
    const auto plain = matches("", exhaustive);
    offered += plain.size();
    const std::string move = fmt::format("place({}, {}, 9, {}, {}, {})", dice.between(-1e4, 1e4), dice.between(-9, 9),
                                         dice.between(0, 360), dice.between(0, 360), dice.between(0, 360));
    CHECK((matches(move, rewrites) == plain));
  }
  CHECK(offered > 100);
}

TEST_CASE("faults in patterns have their places") {
  const auto error = [](const std::string& rewrite) {
    return error_of(
        "S = origin(); S --> assemble([r], steps = 3){box(1, 1, 1) | label(\"a\")};\nrewrite r: " + rewrite + ";");
  };
  CHECK_HAS(error("box(w, 1, 1) ==> keep"), ":2:16: error: unknown name 'w'; bind it in the pattern as ?w");
  CHECK_HAS(error("box(?w, ?w, 1) ==> keep"), ":2:20: error: 'w' is bound twice");
  CHECK_HAS(error("place(1, 0, 0) box() ==> keep"), ":2:12: error: the first solid or label");
  CHECK_HAS(error("union{place(1, 0, 0) box() | box()} ==> keep"), ":2:18: error: the first solid or label");
  CHECK_HAS(error("box() ==> keep(2)"), ":2:22: error: keep(2) names no object");
  CHECK_HAS(error("box(?l, _, _) ==> keep(l + 1)"), ":2:30: error: keep(2) names no object");
  CHECK_HAS(error("box(?l, _, _) ==> box(l - 2, 1, 1)"), ":2:30: error: l of box");
  CHECK_HAS(error("box(?l + 1, _, _) ==> keep"), "can only be a whole argument");
  CHECK_HAS(error("{box() | move(1, 0, 0) box()} ==> keep"), "a single place");
  CHECK_HAS(error("box() where 1 ==> keep"), "the condition after where");
  CHECK_HAS(error("box() keep"), "'==>'");
  CHECK_HAS(error("box() ==> assemble([r]){box(1, 1, 1)}"), "assembles stand within each other");
  CHECK_HAS(error_of_chain("assemble([\"r\"]) box()"), "there is no rewrite 'r'");
  CHECK_HAS(error_of_chain("assemble([], order = \"any\") box()"), "\"random\" or \"listed\"");
  CHECK_HAS(error_of_chain("assemble([]) keep"), "no match to keep");
  CHECK_HAS(error_of_chain("keep"), "outside any assemble");
  CHECK_HAS(error_of_chain("obstacle box()"), "outside any assemble");
}

TEST_CASE("matches that explode, and steps without end, meet a budget") {
  const std::string many =
      "S = origin(); S --> assemble([r], steps = 1e7) for (i in 1..200) move(i, 0, 0) box();"
      "rewrite r: {box() | place(_, _, _) box() | place(_, _, _) box()} ";
  CHECK_HAS(error_of(many + "==> keep;"), "'r' has more than the limit of 1,000,000 matches");
  CHECK_HAS(error_of_chain("assemble([]) for (i in 1..5e6) box()"), "enter this assemble at once");
  CHECK_HAS(error_of(many + "where false ==> keep;", {}, {.limits = {.max_steps = 100'000}}), "raise --max-steps");
  CHECK_HAS(error_of("S = origin(); S --> assemble([r], steps = 1e7) box(); rewrite r: box() ==> keep;", {},
                     {.limits = {.max_steps = 100'000}}),
            "raise --max-steps");
}

}  // namespace
}  // namespace sgen::test
