#include <csignal>

#include "support/support.hpp"

namespace sgen::test {
namespace {

struct Folder : Scratch {
  Folder() {
    write("f.rule",
          "attr h = 2 in 1..9; attr w = h * rand(1, 2);\nS = origin();\nS --> resize(1, 4, h) uniform_split(2) "
          "Half;\nHalf --> box();\n");
  }
};

TEST_CASE("the default output is named after the rule file, and standard output stays empty") {
  const Folder folder;
  folder.write("mein Ordner/größe 1.rule", folder.read("f.rule"));
  const Run run = folder.sgen({"mein Ordner/größe 1.rule"}, "export LC_ALL=de_DE.UTF-8");
  CHECK((run.code == 0 && run.out.empty()));
  CHECK(std::count(run.err.begin(), run.err.end(), '\n') == 1);
  CHECK_HAS(folder.read("größe 1.obj"), "mtllib größe_1-");
  CHECK(folder.sgen({"f.rule", "-q"}).err.empty());
  CHECK_HAS(folder.sgen({"f.rule", "-v"}).err, "reading f.rule");
  CHECK_HAS(folder.sgen({"--version"}).out, "sgen ");
  CHECK_HAS(folder.sgen({"--help"}).out, "Examples:");
}

TEST_CASE("seeds are decimal, and a bare --seed draws one and prints it") {
  const Folder folder;
  const auto seed_of = [&](Words words) {
    words.insert(words.end(), {"--stats", "-"});
    return Json::parse(folder.sgen(words).out)["seed"];
  };
  CHECK(seed_of({"f.rule", "--seed", "010"}) == 10);
  CHECK(seed_of({"--seed=18446744073709551615", "f.rule"}) == UINT64_MAX);
  CHECK(seed_of({"--seed", "f.rule"}) != seed_of({"f.rule", "--seed"}));
  const Run run = folder.sgen({"f.rule", "-q", "--stats", "-", "--seed"});
  CHECK_HAS(run.err, "seed " + Json::parse(run.out)["seed"].dump());
}

TEST_CASE("wrong usage exits with 2, a fault with 1, and neither writes a file") {
  const Folder folder;
  for (const Words& more : std::vector<Words>{{"--seed", "-1"},
                                              {"--seed", "18446744073709551616"},
                                              {"--seed", "0x10"},
                                              {"--seed", "1.5"},
                                              {"--sed", "1"},
                                              {"-o", "m.fbx"},
                                              {"-o", "m"},
                                              {"-o"},
                                              {"-D", "h"},
                                              {"-j", "x"},
                                              {"--up", "x"},
                                              {"--size", "0x5"},
                                              {"--view", "back"},
                                              {"--precision", "99"},
                                              {"g.rule"},
                                              {"-o", "-", "--stats", "-"},
                                              {"-o", "m.obj", "-o", "./m.obj"}}) {
    Words words{"f.rule"};
    words.insert(words.end(), more.begin(), more.end());
    INFO(more[0], more.back());
    CHECK(folder.sgen(words).code == 2);
  }
  CHECK(folder.sgen({}).code == 2);
  CHECK_HAS(folder.sgen({"f.rule", "--sed", "1"}).err, "did you mean '--seed'");
  for (const Words& words : std::vector<Words>{{"none.rule"},
                                               {"."},
                                               {"f.rule", "-D", "x=1"},
                                               {"f.rule", "-D", "h=10"},
                                               {"f.rule", "--max-faces", "11"},
                                               {"f.rule", "-o", "f.rule/m.obj"},
                                               {"f.rule", "--stats", "f.rule"},
                                               {"f.rule", "-o", "m.png", "--size", "99999x99999"}}) {
    INFO(words.back());
    CHECK(folder.sgen(words).code == 1);
  }
  CHECK(folder.list() == Words{"f.rule"});
}

TEST_CASE("several outputs come from one run, in new folders and on standard output") {
  const Folder folder;
  const Run run =
      folder.sgen({"f.rule", "-o", "a/b/m.STL", "-o", "m.obj", "-o", "-", "--format", "off", "--up", "y", "--colors",
                   "-Dh=1/0.3", "--precision", "9", "--depfile", "m.d", "--stats", "my #1.json"});
  CHECK(run.out.starts_with("OFF\n16 12 0\n"));
  CHECK_HAS(run.out, " 194 173 153\n");
  CHECK_HAS(run.out, " 3.333333333 -2\n");
  CHECK(folder.read("a/b/m.STL").size() == 84 + 24 * 50);
  CHECK(Obj(folder.read("m.obj")).volume() == about(40.0 / 3));
  CHECK(folder.read("m.d") == "a/b/m.STL m.obj my\\ \\#1.json: \\\n  f.rule\n");
}

TEST_CASE("a fault, a strict warning, a full disk or a kill leaves earlier output as it was") {
  const Folder folder;
  folder.write("m.obj", "old");
  folder.write("late.rule", "S = origin(); S --> uniform_split(90000) extrude(1 / (80000 - scope.index)) box();");
  folder.write("warns.rule", "S = origin(); S --> split(1, rand(1, 2)) box();");
  folder.write("large.rule", "S = origin(); S --> lot_split(999, 999) print(1) box();");
  const Words before = folder.list();
  CHECK(folder.sgen({"late.rule", "-o", "m.obj", "-o", "new/m.glb"}).code == 1);
  CHECK_HAS(folder.sgen({"warns.rule", "-o", "m.obj", "--strict"}).err, "error: these percentages");
  CHECK_HAS(folder.sgen({"large.rule", "-q", "-o", "m.obj"}, "ulimit -f 100").err, "cannot write 'm.obj'");
  CHECK_HAS(folder.sgen({"f.rule", "-o", "m.obj", "--stats", "/dev/full"}).err, "No space left");
  // Its log goes to a pipe that is read once, so that the kill comes in the middle of the run.
  CHECK(
      folder
          .shell("mkfifo ../log; sgen large.rule -o m.obj 2>../log & exec 3<../log; read line <&3; kill -9 $!; wait $!")
          .code == 137);
  CHECK(folder.list() == before);
  CHECK(folder.read("m.obj") == "old");
}

TEST_CASE("--watch builds again after an edit, a fault and a missing file") {
  const Folder folder;
  const pid_t process = folder.start({"f.rule", "--watch"}, "exec 2>log");
  const auto comes_to = [&](double volume) {
    return Scratch::await([&] { return Obj(folder.read("f.obj")).volume() == about(volume); });
  };
  CHECK(comes_to(8));
  folder.write("f.rule", "S = origin(); S --> part(\"block\");");
  CHECK(Scratch::await([&] { return folder.read("log").find("cannot find") != std::string::npos; }));
  folder.write("block.rule", "S = origin(); S --> box(1, 1, 5);");
  CHECK(comes_to(5));
  ::kill(process, SIGTERM);
  CHECK(folder.finish(process).code == -SIGTERM);
}

TEST_CASE("check reports on every file, for people and as JSON") {
  const Folder folder;
  folder.write("bad.rule", "S = origin();\nS --> {extrde(1) box() | Gone};");
  CHECK(folder.sgen({"check", "f.rule"}).code == 0);
  const Run run = folder.sgen({"check", "bad.rule", "f.rule", "none.rule", "--json"});
  const Json report = Json::parse(run.out);
  CHECK((run.code == 1 && report["errors"] == 2 && report["warnings"] == 1));
  CHECK((report["diagnostics"][0]["line"] == 2 && report["diagnostics"][0]["column"] == 8));
  CHECK_HAS(folder.sgen({"check", "bad.rule"}).err, "bad.rule:2:26: warning: ");
}

TEST_CASE("attrs lists values, domains and dependencies") {
  const Folder folder;
  CHECK_HAS(folder.sgen({"attrs", "f.rule", "-D", "h=3"}).out, "h = 3 in 1..9  (set by -D)\nw = ");
  const Json attrs = Json::parse(folder.sgen({"attrs", "f.rule", "--json", "--seed", "4"}).out)["attrs"];
  CHECK(attrs[0]["domain"] == Json{{"min", 1}, {"max", 9}});
  CHECK(attrs[1]["dependencies"] == Json{"h"});
  CHECK(attrs[1]["value"] == build_file(folder / "f.rule", {4}).stats["attrs"]["w"]);
  CHECK_HAS(folder.sgen({"attrs", "f.rule", "--dot"}).out, "\"h\" -> \"w\"");
}

TEST_CASE("tree prints the derivation to a depth") {
  const Folder folder;
  CHECK(folder.sgen({"tree", "f.rule"}).out ==
        "S  1 x 1 x 1 at (0, 0, 0)\n  Half  0.5 x 4 x 2 at (-0.25, 0, 0)\n    box: 6 faces\n  Half  0.5 x 4 x 2 at "
        "(0.25, 0, 0)\n    box: 6 faces\n");
  CHECK(folder.sgen({"tree", "f.rule", "--depth", "0"}).out == "S  1 x 1 x 1 at (0, 0, 0)\n");
  CHECK(Json::parse(folder.sgen({"tree", "f.rule", "--json"}).out)["roots"][0]["children"][1]["children"][0]["faces"] ==
        6);
  CHECK_HAS(folder.sgen({"tree", "f.rule", "--dot"}).out, "n0 -> n3;");
}

TEST_CASE("help explains a name, and hints at a typo") {
  const Folder folder;
  CHECK_HAS(folder.sgen({"help", "place"}).out, "place(x, y, z, yaw = 0, pitch = 0, roll = 0)");
  CHECK_HAS(folder.sgen({"help", "scope"}).out, "scope.index");
  CHECK_HAS(folder.sgen({"help"}).out, "repeat_z");
  CHECK_HAS(folder.sgen({"help", "plase"}).err, "did you mean 'place'");
}

TEST_CASE("the flags for limits reach the derivation") {
  const Scratch scratch;
  scratch.write("row.rule",
                "attr n = 50; S = origin(); S --> A(len([i for i in 1..n])); A(k) --> if (k > 0) A(k - 1) else box();");
  CHECK(scratch.sgen({"row.rule"}).code == 0);
  for (const std::string flag : {"--max-shapes", "--max-depth", "--max-steps"}) {
    const Run run = scratch.sgen({"row.rule", flag, "20"});
    CHECK(run.code == 1);
    CHECK_HAS(run.err, "raise " + flag);
  }
}

}  // namespace
}  // namespace sgen::test
