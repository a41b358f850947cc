#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string block(double height) { return fmt::format("S = origin(); S --> box(1, 1, {});", height); }

TEST_CASE("files are looked for in the stated order") {
  const Scratch scratch;
  const fs::path main = scratch.write("a/main.rule", "S = origin(); S --> part(\"gate.obj\");");
  const LoadOptions load{{scratch / "first", scratch / "second"}};
  double height = 10;
  for (const char* folder : {"second", "first", "textures", "models", "a/textures", "a/models", "a"}) {
    scratch.write(fs::path(folder) / "gate.rule", block(++height));
    CHECK(Json::parse(Grammar(main, load).generate({}, {.wants_statistics = true}).statistics)["volume"] == height);
  }
  scratch.write("a/gate.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  CHECK(build_file(main).stats["faces"] == 1);
  CHECK_HAS(error_of_chain("insert(\"sub\\none.obj\")"), "/models");
}

TEST_CASE("an include is derived once, with its own names and draws") {
  const Scratch scratch;
  scratch.write("tür teil.rule", "attr h = rand(1, 2); attr w = 1; S = origin(); S --> report(\"h\", h) box(w, 1, h);");
  const Built built =
      build_file(scratch.write("main.rule", R"(include(tür teil.rule, a); include("tür teil.rule", b, w = h + 1);
      attr h = 2; S = origin(); S --> { part("a") | part("a.obj") | part("b") };)"));
  const double low = built.report("h", "min");
  const double high = built.report("h", "max");
  CHECK(built.report("h", "count") == 2);
  CHECK(low < high);
  CHECK((built.number("volume") == about(2 * low + 3 * high) || built.number("volume") == about(2 * high + 3 * low)));
  CHECK_HAS(error_in([&] { Grammar(scratch.write("bad.rule", "include(tür teil.rule, a, depth = 1);")); }),
            "1:27: error: unknown attribute 'depth'");
}

TEST_CASE("a function handed to an include reads the attributes of its own file") {
  const Scratch scratch;
  scratch.write("inner.rule", "attr other = 100; attr f = sqrt; S = origin(); S --> box(1, 1, f(2));");
  CHECK(
      build_file(scratch.write("main.rule",
                               "attr k = 3; include(inner.rule, a, f = fn(x) k * x); S = origin(); S --> part(\"a\");"))
          .number("volume") == 6);
}

TEST_CASE("an import brings definitions but no roots, and own ones replace them") {
  const Scratch scratch;
  scratch.write("base.rule", "attr w = 2; fn h() = 3;");
  scratch.write("left.rule",
                "import \"base.rule\"; R = origin(); R --> box(); Block --> box(w, 1, h()); Cap --> box(9, 9, 9); "
                "Spare --> box();");
  const Built built = build_file(scratch.write(
      "main.rule",
      "import \"left.rule\"; import \"base.rule\"; attr w = 5; S = origin(); S --> {Block | Cap}; Cap --> box();"));
  CHECK(built.number("volume") == 16);
  CHECK(built.log().empty());
}

TEST_CASE("cycles of includes, imports and parts are named") {
  const Scratch scratch;
  for (const char* link : {"include({}.rule, x);", "import \"{}.rule\";", "S = origin(); S --> insert(\"{}.obj\");",
                           "S = origin(); S --> insert(pick([\"{}\"]));"}) {
    scratch.write("b.rule", fmt::format(fmt::runtime(link), "a"));
    const fs::path first = scratch.write("a.rule", fmt::format(fmt::runtime(link), "b"));
    CHECK_HAS(error_in([&] { build_file(first); }), "a.rule -> b.rule -> a.rule");
  }
}

TEST_CASE("includes that double at each level are refused") {
  const Scratch scratch;
  scratch.write("40.rule", "");
  for (int i = 0; i < 40; ++i)
    scratch.write(fmt::format("{}.rule", i), fmt::format("include({0}.rule, a); include({0}.rule, b);", i + 1));
  CHECK_HAS(error_in([&] { build_file(scratch / "0.rule"); }), "limit of 10,000 includes");
}

TEST_CASE("the last visit decides a named material, and a parent's value beats a part's unless that is local") {
  CHECK_HAS(build_chain("uniform_split(50001) add_material(\"m\", scope.index / 100000, 0, 0) Nil; Site --> "
                        "add_material(\"n\", 0, 0, 0) "
                        "box(); Site --> uniform_split(50001) add_material(\"n\", scope.index / 100000, 0, 0) Nil")
                .mtl,
            "Kd 0.5 0 0");
  const auto window = [](const std::string& flags) {
    return build_chain("add_material(\"glass\", 1, 0, 0) insert(\"simple_window\", " + flags + ")");
  };
  using Names = std::set<std::string>;
  CHECK(window("0").mesh().materials() == Names{"glass"});
  CHECK(window("1").mesh().materials() == Names{"frame", "glass"});
  CHECK_HAS(window("1").mtl, "newmtl glass\nKd 1 0 0");
  CHECK_HAS(window("1, 1").mtl, "newmtl simple_window.glass\nKd 0.2 0.33 0.45");
}

TEST_CASE("faces get texture coordinates if a later visit gives their material an image") {
  const Built built = build_chain(R"({ add_material("m", 1, 0, 0) box() | add_texture("m", "brick.jpg", 1, 1) Nil })");
  CHECK_HAS(built.mtl, "map_Kd brick.jpg");
  CHECK(built.mesh().faces.at(0).corners.at(0).uv >= 0);
}

}  // namespace
}  // namespace sgen::test
