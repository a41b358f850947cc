#include "support/support.hpp"

namespace sgen::test {
namespace {

constexpr const char* tower = R"(attr w = 2; S = origin(); S --> assemble([stack, cap], steps = 6) label("top");
  rewrite stack: label("top") ==> let (h = rand(2, 6)) { box(w, w, h) | move(0, 0, h) label("top") };
  rewrite cap: { box(?l, l, ?h) | place(0, 0, h) label("top") } where h > 5 ==> { keep(1) | move(0, 0, h) pyramid(l, l, 3) };)";

bool collides(const std::string& turn, const std::string& there, const std::string& added) {
  const Built built = build(
      fmt::format("S = origin(); S --> {} assemble([r], collisions = \"avoid\", attempts = 1){{label(\"a\") | {}}};"
                  "rewrite r: label(\"a\") ==> {};",
                  turn, there, added));
  return !built.stats["reports"].contains("rewrite.r");
}

TEST_CASE("overlap is shared volume, by the real shapes and at any rotation") {
  for (int seed = 0; seed < rounds(6); ++seed) {
    Dice dice(seed);
    const std::string turn = seed == 0 ? ""
                                       : fmt::format("place(70, 3, 1, {}, {}, {})", dice.between(0, 360),
                                                     dice.between(0, 360), dice.between(0, 360));
    INFO(turn);
    const auto touches_at = [&](const std::string& there, const std::string& before, const std::string& added) {
      INFO(there, " and ", added);
      CHECK(!collides(turn, there, before + " " + added));
      CHECK(collides(turn, there, before + " move(-0.001, 0, 0) " + added));
    };
    touches_at("box(2, 2, 2)", "move(2, 0.5, 0.3)", "box(2, 2, 2)");
    touches_at("box(2, 2, 2)", "move(1 + sqrt(2), 0, 0)", "rotate_z(45) box(2, 2, 2)");
    touches_at("cylinder(1, 2)", "move(3, 0, 0)", "cylinder(2, 1)");
    touches_at("cylinder(1, 9)", "", "difference{cylinder(3, 1) | cylinder(1, 1)}");
    touches_at("prism([[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]], 1)", "move(1.5, 1.5, 0)", "box(1, 1, 1)");
    touches_at("pyramid(2, 2, 1)", "move(1, 0, 1)", "mirror_z pyramid(2, 2, 1)");
    CHECK(collides(turn, "sphere(5)", "sphere(1)"));
    CHECK(collides(turn, "sphere(1)", "sphere(5)"));
    CHECK(!collides(turn, "difference{sphere(5) | sphere(2)}", "sphere(1)"));
  }
}

TEST_CASE("a refused application leaves no trace") {
  const Built built = build(R"(S = origin(); S --> assemble([r]){label("a") | obstacle move(0, 0, 1) box(9, 9, 9)};
    rewrite r: label("a") ==> let (h = rand(0, 4)) report("h", h) print(h) box(1, 1, h);)");
  CHECK(built.report("h", "count") == 1);
  CHECK(built.number("volume") == about(built.report("h")));
  CHECK(built.report("h") <= 1);
  CHECK(built.messages.size() == 1);
}

TEST_CASE("the order of rewrites") {
  const std::string rewrites =
      "box(); rewrite a: box() ==> keep; rewrite b: box() ==> keep; rewrite never: sphere() ==> keep;";
  const Built listed =
      build("S = origin(); S --> assemble([a, never, b, a], steps = 7, order = \"listed\") " + rewrites);
  CHECK(listed.report("rewrite.a") == 5);
  const Built random = build("S = origin(); S --> assemble([a, never, b, a], steps = 3000) " + rewrites);
  CHECK(std::abs(random.report("rewrite.a") - 2000) < 100);  // four standard deviations
}

TEST_CASE("what is left is ordinary solids, and labels") {
  const std::string stack = "rewrite r: label(\"a\") ==> {box(1, 1, 1) | move(0, 0, 1) label(\"a\", color = \"red\")};";
  const auto within = [&](const std::string& chain) { return build("S = origin(); S --> " + chain + ";" + stack); };
  const Built cut = within("union{box(3, 3, 3) | carve assemble([r], steps = 3) label(\"a\")}");
  CHECK(cut.number("volume") == about(24));
  CHECK(cut.stats["genus"] == 1);
  CHECK(cut.stats["labels"] ==
        Json::parse(
            R"([{"name": "a", "origin": [0, 0, 3], "axes": [[1, 0, 0], [0, 1, 0], [0, 0, 1]], "color": "red"}])"));
  CHECK(within("field(0.05){assemble([r], steps = 3) label(\"a\")}").number("volume") == about(3, 0.01));
  CHECK(within("assemble([r], steps = 2) assemble([r], steps = 3) label(\"a\")").number("volume") == about(5));
  CHECK(build("S = origin(); S --> assemble([r], steps = 1) box(2, 2, 2); rewrite r: box() ==> difference{keep | "
              "box(1, 1, 2)};")
            .number("volume") == about(6));

  const Scratch scratch;
  scratch.write("f.rule", "S = origin(); S --> {box() | move(1, 2, 3) label(\"spawn\")};");
  REQUIRE(scratch.sgen({"f.rule", "-o", "f.glb"}).code == 0);
  CHECK_HAS(scratch.read("f.glb"), R"("name":"spawn")");
  CHECK_HAS(scratch.read("f.glb"), R"("translation":[1,3,-2])");
}

TEST_CASE("-v says why a rewrite was never applied") {
  const Scratch scratch;
  scratch.write("f.rule",
                R"(S = origin(); S --> assemble([a, b, c, d, e]){box(1, 1, 1) | label("x") | obstacle box(1, 1, 9)};
    rewrite a: sphere() ==> keep; rewrite b: box(1, 1, 2) ==> keep; rewrite c: box(?l, _, _) where l > 1 ==> keep;
    rewrite d: {box() | place(0, 0, 1) label("x")} ==> keep; rewrite e: label("x") ==> sphere(1);)");
  const std::string log = scratch.sgen({"f.rule", "-v"}).err;
  CHECK_HAS(log, "'a' was never applied: no sphere was there");
  CHECK_HAS(log, "'b' was never applied: no box had the h");
  CHECK_HAS(log, "'c' was never applied: its pattern was found, but the condition");
  CHECK_HAS(log, "'d' was never applied: no label had the place");
  CHECK_HAS(log, "'e' was never applied: it was refused 20 times, lastly since its sphere");
}

TEST_CASE("steering by hand, and replaying it") {
  const Scratch scratch;
  scratch.write("t.rule", tower);
  const auto steer = [&](const std::string& lines) {
    const Run run = scratch.shell("printf '" + lines + "' | sgen t.rule --interactive --trace t.json --stats s.json");
    CHECK(run.code == 0);
    return Json::parse(scratch.read("s.json"));
  };
  CHECK(steer("")["faces"] == 0);
  CHECK(steer(R"(1\n3\nnonsense\n9\nstack\n7\n4\nstop\n1\n)")["volume"] == 4 * 7);
  CHECK(steer(R"(undo\n1\n3\n1\n4\nundo\n1\nundo\n)")["volume"] == 4 * 3);
  CHECK(steer(R"(1\n6\ncap\nundo\n)")["volume"] == 4 * 6);
  CHECK(steer(R"(1\n2\nauto\n)")["reports"]["rewrite.stack"]["count"] > 1);
  CHECK(steer(R"(1\n3\n1\n6\ncap 1\n)")["volume"] == 4 * 9 + 4);
  CHECK(scratch.sgen({"t.rule", "--replay", "t.json", "-o", "again.obj", "--stats", "again.json"}).code == 0);
  CHECK(scratch.read("again.json") == scratch.read("s.json"));
}

TEST_CASE("a trace repeats a run whatever the seed, and is refused by another grammar") {
  const Scratch scratch;
  for (const std::string name : {"gears", "rim", "robot_arm"}) {
    const fs::path file = source_folder() / "grammars" / (name + ".rule");
    const Run first = scratch.sgen({file, "--seed", "5", "--trace", "t.json", "--stats", "-"});
    CHECK(scratch.sgen({file, "--seed", "5", "--stats", "-"}).out == first.out);
    CHECK(scratch.sgen({file, "--replay", "t.json", "--stats", "-"}).out == first.out);
  }
  scratch.write("t.rule", tower);
  CHECK_HAS(scratch.sgen({"t.rule", "--replay", "t.json"}).err, "t.rule:1:33: error: step 1 of the trace");
  REQUIRE(scratch.sgen({"t.rule", "-Dw=3", "--trace", "t.json"}).code == 0);
  CHECK(scratch.sgen({"t.rule", "--replay", "t.json"}).code == 0);
  CHECK_HAS(scratch.sgen({"t.rule", "-Dw=4", "--replay", "t.json"}).err, "gives other solids than it did");
  scratch.write("plain.rule", "attr w = 1; S = origin(); S --> box();");
  CHECK_HAS(scratch.sgen({"plain.rule", "--replay", "t.json"}).err, "another grammar");
  scratch.write("bad.json", R"({"format": 1, "assemblies": [{"key": 7}]})");
  CHECK_HAS(scratch.sgen({"t.rule", "--replay", "bad.json"}).err,
            "bad.json: error: assemblies[0].key must be a string");
  CHECK_HAS(scratch.sgen({"t.rule", "--trace", "t.rule"}).err, "would overwrite");
}

// What users stored with a release must open in every later one.
TEST_CASE("a trace of format 1 still replays") {
  const Scratch scratch;
  scratch.write("t.rule", tower);
  const Run run =
      scratch.sgen({"t.rule", "--replay", source_folder() / "tests/stored/format1/tower-trace.json", "--stats", "-"});
  CHECK(Json::parse(run.out)["volume"] == 4 * 9 + 4);
}

}  // namespace
}  // namespace sgen::test
