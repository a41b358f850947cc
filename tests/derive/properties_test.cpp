#include "support/support.hpp"

namespace sgen::test {
namespace {

// Handles H0, H1, ... that call only later ones, with draws in every position that takes one.
Words random_rules(Dice& dice, int handles) {
  Words rules;
  for (int i = 0; i < handles; ++i) {
    const auto next = [&] { return fmt::format("H{}", dice.whole(i + 1, std::min(i + 2, handles))); };
    const auto chain = [&] {
      const char* step = dice.pick<const char*>(
          {"uniform_split(rand(2, 5))", "lot_split_rand(1, 2)", "comp(rand(3, 5))", "extrude(rand(0.5, 2))",
           "radial(3)", "for (i in 1..3) move(jitter(i), 0, 0)", "rotate_z(gauss(0, 30))", "divide_z(~rand(1, 2), ~1)",
           "let (p = [rand(0, 1) for i in 1..3]) move(p)", "if (chance(0.8)) scale(size, 1, 1)"});
      return fmt::format("{} {{{} | {}}}", step, next(), next());
    };
    rules.push_back(dice.whole(0, 2) == 0 ? fmt::format("H{} --> [0.6] {}, [0.35] {};", i, chain(), chain())
                                          : fmt::format("H{} --> {};", i, chain()));
  }
  rules.push_back(fmt::format("H{} --> color(rand(0, 1), 0, 0) pyramid();", handles));
  rules.insert(rules.end(), {"H0 = rect(0, 0, rand(5, 9), 9);", "attr size = rand(0.5, 1);", "attr spare = rand(0, 1);",
                             "fn jitter(x) = x + rand(0, 1);"});
  return rules;
}

std::string joined(const Words& rules, const std::string& between = "\n") {
  return fmt::format("{}", fmt::join(rules, between));
}

TEST_CASE("nothing but the seed and the path decides a draw") {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    Dice dice(seed);
    Words rules = random_rules(dice, 6);
    INFO(joined(rules));
    const Built plain = build(joined(rules), {seed});
    CHECK((build(joined(rules), {seed}, {.threads = 1}).obj == plain.obj));
    CHECK((build(joined(rules, " /* a\ncomment */ "), {seed}).obj == plain.obj));
    CHECK((build(joined(rules), {seed, {{"spare", "3"}}}).obj == plain.obj));
    CHECK((build(joined(rules), {seed, {{"size", plain.stats["attrs"]["size"].dump()}}}).obj == plain.obj));
    CHECK(
        (build("attr early = rand(0, 1); Other = origin(); Other --> extrude(rand(1, 2)) Nil;" + joined(rules), {seed})
             .obj == plain.obj));
    for (std::size_t i = rules.size(); i > 1; --i)
      std::swap(rules[i - 1], rules[dice.whole(0, static_cast<int>(i) - 1)]);
    CHECK((build(joined(rules), {seed}).obj == plain.obj));
    if (plain.stats["faces"] > 0) CHECK(build(joined(rules), {seed + 100}).stats["hash"] != plain.stats["hash"]);
  }
}

TEST_CASE("a model of many tasks is the same bytes in every format on any number of threads") {
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", R"(S = origin(); S --> {A(13) | uniform_split(9000) Leaf};
      A(n) --> if (n == 0) Leaf else split(40, 60){A(n - 1) | if (chance(0.95)) A(n - 1)};
      Leaf --> group(pick(["a", "b"])) report("r", rand(0, 1)) { texture("wood.jpg", 1, 1) box() | if (chance(0.01)) insert("gate") };)"));
  const auto files = [&](unsigned threads) {
    GenerateOptions options{
        .statistics_path = scratch / "m.json", .has_face_colors = true, .picture_width = 60, .threads = threads};
    for (const char* format : {"obj", "off", "glb", "stl", "ply", "png"}) {
      options.outputs.push_back({scratch / (std::string("m.") + format), *format_named(format)});
    }
    grammar.generate({5}, options);
    Words contents;
    for (const std::string& name : scratch.list()) contents.push_back(scratch.read(name));
    return contents;
  };
  CHECK((files(1) == files(0)));
}

TEST_CASE("an edit in one subtree changes no draw in another") {
  const auto right = [](const std::string& left) {
    return build_chain("uniform_split(2){" + left + " | report(\"r\", rand(0, 1)) box()}").report("r");
  };
  CHECK(right("Nil") == right("extrude(rand(1, 2) + rand(0, 1)) lot_split_rand(2, 2) box()"));
}

TEST_CASE("reseed makes equal subtrees, wherever it stands") {
  const Built built = build_chain(R"({ radial(3) reseed(1) report("same", rand(0, 1)) | extrude(rand(1, 2)) reseed(1)
      report("same", rand(0, 1)) | for (n in 1..2) reseed(n) report("other", rand(0, 1)) box() })");
  CHECK(built.report("same", "min") == built.report("same", "max"));
  CHECK(built.report("other", "min") < built.report("other", "max"));
}

TEST_CASE("the parts of a split fill their parent") {
  Dice dice(4);
  for (int round = 0; round < 60; ++round) {
    const std::string start =
        fmt::format("place(1, 2, 3, {}, {}, 0) resize({}, {}, {}) ", dice.between(0, 360), dice.between(0, 90),
                    dice.between(1, 9), dice.between(1, 9), dice.between(1, 9));
    std::string splits;
    for (int depth = dice.whole(1, 3); depth > 0; --depth) {
      splits += dice.pick<const char*>({"subdiv(10, 25, 65) ", "split(0, 70, 30) ", "uniform_split(rand(1, 4)) ",
                                        "uniform_subdiv(3) ", "repeat_split(2, 40, 60) ", "repeat_subdiv(3, 1, 99) ",
                                        "divide_x(rand(0, 3), ~1, 2, ~2) ", "divide_y(~1, 20) ", "divide_z(0.5, ~3) ",
                                        "repeat_x(2) ", "repeat_y(rand(1, 30)) ", "repeat_z(2.5) ", "lot_split(1, 2) ",
                                        "lot_split_rand(2, 1) ", "lot_split_simple(0.2, 0.9) ",
                                        "lot_split(2, 1, 35, 65, 100) "});
    }
    INFO(start, splits);
    const Built whole = build_chain(start + "box()");
    const Built parts = build_chain(start + splits + "box()");
    const Bounds box = whole.mesh().bounds();
    CHECK(parts.number("volume") == about(whole.number("volume"), 1e-12));
    check_bounds(parts, {box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z});
  }
}

TEST_CASE("the statistics give the random attribute that was built") {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Built built =
        build("attr h = gauss(20, 2) + w; attr w = rand(1, 2); S = origin(); S --> box(w, 1, h);", {seed});
    CHECK(built.mesh().bounds().max.z == about(built.stats["attrs"]["h"]));
    CHECK(built.mesh().bounds().size().x == about(built.stats["attrs"]["w"]));
  }
}

}  // namespace
}  // namespace sgen::test
