// What a sweep decides, lists and says must not mislead a CI job.

#include "io/image.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

Json manifest_in(const Scratch& scratch, const std::string& folder) {
  return Json::parse(scratch.read(folder + "/manifest.json"));
}

TEST_CASE("a counted sweep lists the inputs of the variants that it took, however far the threads ran ahead") {
  const Scratch scratch;
  scratch.write("f.rule", "attr n = 0; S = origin(); S --> insert(\"part\" + str(n));");
  for (int n = 0; n < 8; ++n) {
    scratch.write(fmt::format("part{}.rule", n), fmt::format("import \"more{}\"; S = origin(); S --> More;", n));
    scratch.write(fmt::format("more{}.rule", n), fmt::format("More --> sphere(1, segments = {});", n == 0 ? 300 : 4));
  }
  CHECK(scratch.shell("sgen sweep f.rule --vary n=0..7 --count 1 -j2 -o out").code == 0);
  const Json manifest = manifest_in(scratch, "out");
  Words inputs;
  for (const Json& input : manifest["inputs"]) inputs.push_back(input["path"]);
  CHECK(inputs == Words{"f.rule", "more0.rule", "part0.rule"});
}

TEST_CASE("equal images of one name are one material, whichever is read first") {
  const Scratch scratch;
  for (const char* name : {"a/x.png", "textures/x.png"}) scratch.write(name, encode_png({1, 1, 3, {1, 2, 3}}));
  for (const char* names : {R"(["a/x.png", "x.png"])", R"(["x.png", "a/x.png"])"}) {
    const fs::path rules =
        scratch.write("f.rule", fmt::format("S = origin(); S --> for (name in {}) texture(name, 1, 1) box();", names));
    CHECK(build_file(rules).stats["materials"] == 1);
  }
}

TEST_CASE("each string of a config file's list is one value, as it is written") {
  const Scratch scratch;
  scratch.write("f.rule", R"(attr label = "x"; attr n = 1; S = origin(); S --> box();)");
  scratch.write("c.toml", R"([vary]
label = ["a,b", "1..3", " lead", 'say "hi", c:\', "[open"]
n = ["2..2"]
)");
  CHECK(scratch.shell("sgen sweep f.rule --config c.toml -o out").code == 0);
  const Json manifest = manifest_in(scratch, "out");
  Words labels;
  for (const Json& row : manifest["variants"]) {
    CHECK(row["attrs"] == row["stats"]["attrs"]);
    labels.push_back(row["attrs"]["label"]);
  }
  CHECK(labels == Words{"a,b", "1..3", " lead", "say \"hi\", c:\\", "[open"});
}

TEST_CASE("a typed value wins over the values that a config file varies") {
  const Scratch scratch;
  scratch.write("f.rule", "attr w = 1.5; S = origin(); S --> box(w, 1, 1);");
  for (const char* config : {"[vary]\nw = \"7,8\"", "vary = [\"w=7,8\"]"}) {
    scratch.write("c.toml", config);
    for (const std::string typed : {"-D w=3", "-Dw=3", "--define w=3", "--define=w=3", "--vary w=3"}) {
      CHECK(scratch.shell("sgen sweep f.rule --config c.toml -o out " + typed).code == 0);
      const Json variants = manifest_in(scratch, "out")["variants"];
      CHECK(variants.size() == 1);
      CHECK(variants[0]["stats"]["volume"] == 3);
    }
  }
}

TEST_CASE("an empty model is not closed, and its warning names the variant") {
  const Scratch scratch;
  scratch.write("f.rule", "attr n = 1; S = origin(); S --> if (n == 2) box();");
  const Run run = scratch.shell("sgen sweep f.rule --vary n=1..3 --require closed -o out");
  CHECK_HAS(run.err, "1 ok, 2 rejected");
  CHECK_HAS(run.err, "in the variant f-0-n_1");
  CHECK_HAS(run.err, "in the variant f-0-n_3");
}

TEST_CASE("a variant that has lost its model is a change, and one that only the baseline has is listed") {
  const Scratch scratch;
  scratch.write("f.rule", R"(attr cost = 1; S = origin(); S --> report("cost", cost) box();)");
  const std::string sweep = R"(sgen sweep f.rule --require 'report("cost") < 5' )";
  CHECK(scratch.shell(sweep + "--seeds 1..3 -o base").code == 0);
  const Run dearer = scratch.shell(sweep + "--seeds 1..3 -D cost=9 --baseline base -o out");
  CHECK(dearer.code == 3);
  CHECK_HAS(dearer.out, "now no model, rejected");
  CHECK_HAS(dearer.err, "3 changed");
  const Run fewer = scratch.shell(sweep + "--seeds 1,3 --baseline base -o out");
  CHECK(fewer.code == 0);
  CHECK(fewer.out == "f-2: only in the baseline\n");
  CHECK(scratch.shell(sweep + "--seeds 1..3 --shard 1/2 --baseline base -o shard").out == "");
}

TEST_CASE("a report that no variant makes gets a hint") {
  const Scratch scratch;
  scratch.write("f.rule", R"(attr n = 1 in 1..3; S = origin(); S --> if (n > 2) report("cost", n) box() else box();)");
  for (const std::string command :
       {"sgen sweep f.rule --vary n -o out", "sgen seek f.rule --vary n=1,2,3 --minimize n"}) {
    const Run typo = scratch.shell(command + R"( --require 'report("cots") < 5')");
    CHECK(typo.code == 0);
    CHECK_HAS(typo.err, "hint: no variant made the report 'cots', so it counted as 0; did you mean 'cost'?");
    CHECK(scratch.shell(command + R"( --require 'report("cots") < 5' --pedantic)").code == 1);
    CHECK(scratch.shell(command + R"( --require 'report("cost") < 5' --pedantic)").code == 0);
  }
}

TEST_CASE("the CSV has a byte-order mark just where it is not all ASCII") {
  const Scratch scratch;
  scratch.write("f.rule", R"(attr town = "Zürich"; S = origin(); S --> box();)");
  CHECK(scratch.shell("sgen sweep f.rule -o out").code == 0);
  CHECK(scratch.read("out/manifest.csv").starts_with("id,"));
  CHECK(scratch.shell("sgen sweep f.rule --vary town=Genève,Bern -o out").code == 0);
  CHECK(scratch.read("out/manifest.csv").starts_with("\xEF\xBB\xBFid,"));
}

}  // namespace
}  // namespace sgen::test
