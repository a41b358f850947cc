#include <atomic>
#include <thread>

#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string range_of(const Diagnostic& d) {
  return fmt::format("{}:{}-{}:{}", d.line, d.column, d.end_line, d.end_column);
}

std::string range_of_error(const std::string& rules) {
  const Scratch scratch;
  try {
    Grammar(scratch.write("f.rule", rules)).generate({}, {});
  } catch (const Error& error) {
    return range_of(error.diagnostics().front());
  }
  return "no error";
}

TEST_CASE("attributes have typed values, domains and dependencies") {
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", R"(attr floors = 3 in 1..9;
attr style = "flat" in ["flat", "spire"];
attr sizes = [floors * 2, true];
attr ratio = 6 / (floors - 4);)"));
  using Kind = AttributeValue::Kind;
  const std::vector<AttributeInfo> all = grammar.attributes({.attributes = {{"floors", "5"}}});
  REQUIRE(all.size() == 4);
  CHECK((all[0].value.kind == Kind::number && all[0].value.number == 5 && all[0].is_overridden));
  CHECK((all[0].domain.interval == std::pair(1.0, 9.0)));
  CHECK((all[1].value.text == "flat" && all[1].domain.values.value().at(1).text == "spire" && !all[1].is_overridden));
  CHECK((all[1].range.line == 2 && all[1].range.column == 6 && all[1].range.end_column == 11));
  CHECK((to_json(all[2].value) == "[10,true]" && all[2].dependencies == Words{"floors"}));

  const Variant dividing_by_zero{.attributes = {{"floors", "4"}}};
  CHECK_THROWS_AS(grammar.attributes(dividing_by_zero), Error);
  CHECK(grammar.attributes(dividing_by_zero, {.is_lenient = true})[3].value.kind == Kind::none);
}

TEST_CASE("the tree lists shapes and terminals depth first") {
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", "Lot = rect(0, 0, 4, 2); Lot --> repeat_x(2) Half; Half --> box();"));
  std::string text;
  for (const TreeNode& node : grammar.tree())
    text += fmt::format("{}:{}:{}:{} ", node.level, node.name, node.scope.axes[0][0], node.faces);
  CHECK(text == "0:Lot:4:0 1:Half:2:0 2:box:2:6 1:Half:2:0 2:box:2:6 ");
  CHECK(grammar.tree({}, 1).size() == 3);
}

TEST_CASE("a diagnostic has an end") {
  CHECK(range_of_error("S = origin(); S --> box(1,\n -2, 3) ;") == "1:21-2:8");
  CHECK(range_of_error("attr a = 1 + größe ; S = origin(); S --> box();") == "1:14-1:19");
  CHECK(range_of_error("attr a = 1 + sqrt(\"a b\") ; S = origin(); S --> box();") == "1:14-1:25");
  CHECK(range_of_error("S = origin(); S --> if (1 + 2 ) box();") == "1:25-1:30");
  CHECK(range_of_error("import \"no such file\";") == "1:8-1:22");
}

TEST_CASE("files come from memory before the disk") {
  const Scratch scratch;
  scratch.write("size.rule", "attr size = 1;");
  std::map<fs::path, std::string> files{
      {scratch / "f.rule", R"(import "size.rule"; S = origin(); S --> {box(size, 1, 1) | part("tri.obj")};)"},
      {scratch / "size.rule", "attr size = 5;"},
      {scratch / "models/tri.obj", "mtllib tri.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n"},
      {scratch / "models/tri.mtl", "newmtl a\nmap_Kd a.ppm\n"},
      {scratch / "textures/a.ppm", "P6 1 1 255 abc"}};
  const LoadOptions load{.read_file = [&](const fs::path& path) {
    return files.contains(path) ? std::optional(files[path]) : std::nullopt;
  }};
  const Grammar grammar(scratch / "f.rule", load);
  CHECK(grammar.warnings().empty());
  CHECK(grammar.attributes().at(0).value.number == 5);
  CHECK(grammar.scene().images().at(0).bytes == "P6 1 1 255 abc");

  files.erase(scratch / "size.rule");
  CHECK(Grammar(scratch / "f.rule", load).attributes().at(0).value.number == 1);
  files[scratch / "f.rule"] = "include(\"f.rule\");";
  CHECK_HAS(error_in([&] { Grammar(scratch / "f.rule", load); }), "in a cycle");
}

TEST_CASE("a draft leaves nothing until it is committed") {
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", "S = origin(); S --> for (i in 1..20000) move(i, 0, 0) box(1, 2, 3);"));
  const GenerateOptions options{.outputs = {{scratch / "m.obj"}}, .wants_statistics = true, .threads = 1};
  CHECK(Criterion("--require", "volume == 120000", {}).holds(grammar.draft({}, options).result().statistics));
  CHECK(scratch.list() == Words{"f.rule"});

  Draft draft = grammar.draft({}, options);
  draft.add_file(scratch / "note.txt", "kept");
  std::string bytes;
  draft.finish().at(0).read([&](std::string_view block) { bytes += block; });
  CHECK(scratch.list() == Words{"f.rule"});
  draft.commit();
  CHECK((scratch.read("m.obj") == bytes && scratch.read("note.txt") == "kept"));
}

TEST_CASE("an assemble can be steered") {
  const Scratch scratch;
  const Grammar grammar(
      scratch.write("f.rule", R"(S = origin(); S --> assemble([r]){label("a") | move(5, 0, 0) label("a")};
rewrite r: label("a") ==> box(1, 1, rand(1, 9));)"));
  Steering steering{.otherwise = Script::Then::ask};
  const RewriteLog asked = grammar.generate({}, {.steering = steering}).rewrite_logs.at(0);
  REQUIRE(asked.offers.size() == 2);
  steering.scripts[asked.key] = {{{.rewrite = "r", .match = asked.offers[1].match, .values = {7}}}, Script::Then::stop};
  const Scene scene = grammar.scene({}, {.steering = steering});
  REQUIRE(scene.instances().size() == 1);
  CHECK((scene.instances()[0].transform.origin[0] == 5 && scene.instances()[0].transform.axes[2][2] == 7));
}

// None of these would end within the time that a test may take, so each must notice the flag in the middle of its work.
TEST_CASE("a run can be cancelled from another thread") {
  const std::string start = "fn slow(n) = n < 1 ? 1 : slow(n - 1) + slow(n - 1); attr n = 60; S = origin(); S --> ";
  GenerateOptions options{.limits = {.max_shapes = UINT64_MAX, .max_steps = UINT64_MAX}};
  std::string chain;
  SUBCASE("an expression") { chain = "box(slow(n), 1, 1)"; }
  SUBCASE("a derivation") { chain = "uniform_split(1e6) uniform_split(1e6) Nothing"; }
  SUBCASE("an assemble") { chain = "assemble([r], steps = 1e7) box(); rewrite r: box() ==> if (slow(n / 3) > 0) keep"; }
  SUBCASE("a picture") {
    chain = "sphere(1)";
    options.picture_width = options.picture_height = 8000;
  }
  SUBCASE("Nef polyhedra") {
    chain = "union{for (i in 1..3000) move(i / 2, 0, 0) sphere(1, segments = 8)}";
    options.uses_only_nef = true;
  }
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", start + chain + ";"));
  std::atomic<bool> is_cancelled = false;
  options.cancellation.is_cancelled = &is_cancelled;
  options.outputs = {{scratch / "m.obj"}, {scratch / "m.png", Format::png}};
  const std::jthread canceller([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(300));
    is_cancelled = true;
  });
  CHECK_THROWS_AS(grammar.generate({}, options), Cancelled);
  CHECK(scratch.list() == Words{"f.rule"});
}

TEST_CASE("a deadline that has passed stops loading and deriving") {
  const Scratch scratch;
  const fs::path file = scratch.write("f.rule", "S = origin(); S --> box();");
  const Cancellation late{.deadline = std::chrono::steady_clock::now() - std::chrono::seconds(1)};
  CHECK_THROWS_AS(Grammar(file, {.cancellation = late}), Cancelled);
  CHECK_THROWS_WITH_AS(Grammar(file).scene({}, {.cancellation = late}), "the deadline has passed", Cancelled);
}

}  // namespace
}  // namespace sgen::test
