#include <map>
#include <set>

#include "support/random_grammar.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

Grammar grammar_of(const std::map<fs::path, std::string>& files) {
  const auto read_file = [files](const fs::path& path) {
    return files.contains(path) ? std::optional(files.at(path)) : std::nullopt;
  };
  return Grammar("main.rule", {.read_file = read_file});
}

Scene scene_of(const std::string& rules) {
  return grammar_of({{"main.rule", rules}}).scene({}, {.traces_sources = true});
}

Vector3 in_world(const Scene& scene, const Scene::Instance& instance, std::size_t corner) {
  const Scene::Mesh& mesh = scene.meshes()[instance.mesh];
  Vector3 point = instance.transform.origin;
  for (int axis = 0; axis < 3; ++axis) {
    for (int i = 0; i < 3; ++i)
      point[i] += instance.transform.axes[axis][i] * mesh.positions[mesh.corners[corner].vertex][axis];
  }
  return point;
}

double determinant(const Vector3& a, const Vector3& b, const Vector3& c) {
  return a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
}

double volume_of(const Scene& scene) {
  double volume = 0;
  for (const Scene::Instance& instance : scene.instances()) {
    const auto& [x, y, z] = instance.transform.axes;
    for (const Scene::Triangle& triangle : scene.meshes()[instance.mesh].triangles) {
      const auto at = [&](int i) { return in_world(scene, instance, triangle.corners[i]); };
      volume += determinant(at(0), at(1), at(2)) / (determinant(x, y, z) < 0 ? -6 : 6);
    }
  }
  return volume;
}

// Calls `visit` with the middle and the source of every face.
void each_face(const Scene& scene, const std::function<void(Vector3, const Scene::Source&)>& visit) {
  for (std::size_t index = 0; index < scene.instances().size(); ++index) {
    const Scene::Instance& instance = scene.instances()[index];
    const std::vector<Scene::Face>& faces = scene.meshes()[instance.mesh].faces;
    for (std::size_t face = 0; face < faces.size(); ++face) {
      Vector3 middle{};
      for (std::size_t corner = 0; corner < faces[face].corner_count; ++corner) {
        const Vector3 point = in_world(scene, instance, faces[face].first_corner + corner);
        for (int i = 0; i < 3; ++i) middle[i] += point[i] / faces[face].corner_count;
      }
      visit(middle, scene.source_of(index, face).value());
    }
  }
}

// Checks that each face comes from the line that `line_at` gives for its middle, where that is not 0.
void check_lines(const std::string& rules, const std::set<std::size_t>& lines,
                 const std::function<std::size_t(Vector3)>& line_at) {
  INFO(rules);
  std::set<std::size_t> seen;
  std::size_t wrong = 0;
  each_face(scene_of(rules), [&](Vector3 middle, const Scene::Source& source) {
    seen.insert(source.range.line);
    wrong += line_at(middle) != 0 && line_at(middle) != source.range.line ? 1 : 0;
  });
  CHECK(wrong == 0);
  CHECK((seen == lines));
}

TEST_CASE("a scene outlives its grammar, and shares equal meshes") {
  const Scene scene = scene_of(R"(S = origin();
S --> for (i in 1..3000) move(3 * i, 0, 0) {box(1, 2, 3) | move(0, 5, 0) difference{box(2, 2, 2) | box(1, 1, 2)}};)");
  CHECK(scene.meshes().size() == 2);
  CHECK(scene.instances().size() == 6000);
  CHECK(volume_of(scene) == about(3000 * (6 + 6)));
  CHECK_THROWS_AS(scene.source_of(6000, 0), std::out_of_range);
  CHECK_THROWS_AS(scene.source_of(0, 6), std::out_of_range);
}

TEST_CASE("a scene has groups with pivots, labels, materials and images") {
  const Scene scene = scene_of(R"(S = origin();
S --> for (i in 1..2) move(10 * i, 0, 0) rotate_z(90) scale(2, 2, 2) group("house") {
  color(1, 0, 0) box() | move(0, 0, 4) group("roof") {texture("brick.jpg", 1, 1) box(3, 3, 3) | label("top")}};)");
  REQUIRE(scene.groups().size() == 2);
  const Scene::Group &house = scene.groups()[0], &roof = scene.groups()[1];
  CHECK((house.name == "house" && house.parent == no_index && roof.name == "roof" && roof.parent == 0));
  CHECK((house.pivot.origin == Vector3{10, 0, 0}));
  CHECK((house.pivot.axes[0] == Vector3{0, 1, 0}));
  CHECK((roof.pivot.origin == Vector3{10, 0, 4}));
  REQUIRE(scene.labels().size() == 2);
  CHECK((scene.labels()[1].frame.origin == Vector3{20, 0, 4} && scene.labels()[1].group == 1));

  const auto material_of = [&](std::size_t instance) {
    return scene.materials()[scene.instances()[instance].materials.at(0)];
  };
  CHECK((material_of(0).color == Vector3{1, 0, 0} && material_of(0).image == no_index));
  CHECK(scene.images().at(material_of(1).image).bytes == read(standard_library() / "brick.jpg"));
  // The image is one unit wide, so it repeats three times along the edge of a face.
  const auto uvs = scene.texture_coordinates(1);
  REQUIRE(uvs.size() == 24);
  CHECK(std::hypot(uvs[1][0] - uvs[0][0], uvs[1][1] - uvs[0][1]) == about(3));
}

TEST_CASE("a face knows the range of its terminal and its path of handles") {
  const Scene scene =
      scene_of("Lot = origin();\nLot --> Deep(20);\nDeep(n) --> if (n > 0) Deep(n - 1) else box(1,\n  2, 3) ;");
  const Scene::Source source = scene.source_of(0, 5).value();
  CHECK(source.operation == "box");
  const auto& [file, line, column, end_line, end_column] = source.range;
  CHECK(fmt::format("{} {}:{} {}:{}", file, line, column, end_line, end_column) == "main.rule 3:41 4:8");
  CHECK(source.handles.size() == 22);
  CHECK((source.handles.front() == "Lot" && source.handles.back() == "Deep"));
  CHECK(!grammar_of({{"main.rule", "S = origin(); S --> box();"}}).scene().source_of(0, 0));
}

TEST_CASE("sources survive Booleans, hulls, fields and rewrites") {
  const std::string start = "S = origin(); S --> ";
  const auto by_hole = [](Vector3 p) {
    return std::max(std::abs(p[0]), std::abs(p[1])) < 0.501 && p[2] > 0.01 && p[2] < 1.99 ? 3 : 2;
  };
  check_lines(start + "difference{\nbox(4, 4, 2) |\nbox(1, 1, 2)};", {2, 3}, by_hole);
  // The tops of these two are flush and look the same.
  const auto by_side = [](Vector3 p) { return p[0] < 2 ? 2 : 3; };
  check_lines(start + "union{\nbox(1, 1, 1) |\nmove(4, 0, 0) box(1, 1, 1)};", {2, 3}, by_side);
  // These two Booleans are congruent, so one result serves both.
  check_lines(start + "{\nunion{box() | box()} |\nmove(4, 0, 0) union{box() | box()}};", {2, 3}, by_side);
  check_lines(start + "union{hull{\nbox(1, 1, 1)} | field(0.2){\nmove(4, 0, 0) sphere(1)}};", {2, 3}, by_side);
  check_lines(start + "field(0.2){\nsphere(1) |\nmove(4, 0, 0) prism(ngon(5, 1), 1)};", {2, 3}, by_side);
  check_lines(start + "{\nbox() |\nmove(4, 0, 0) scale(1, 1, 0) box()};", {2, 3}, by_side);
  check_lines(start + "hull{\nbox(1, 1, 1) |\nmove(4, 0, 0) box(1, 1, 1)};", {2, 3}, [](Vector3 p) {
    return p[0] < -0.49 ? 2 : p[0] > 4.49 ? 3 : 0;
  });
  check_lines(
      start + "assemble([r], steps = 1)\nbox(1, 1, 1); rewrite r: box() ==>\nunion{keep | move(4, 0, 0) sphere(1)};",
      {2, 3}, by_side);
}

TEST_CASE("sources survive tilings") {
  // Each cell is one thick, and the first box fills its inner fifth.
  const std::string rules =
      "S = origin(); S --> tile_column(8, 2, 2, thickness = 1) union{\nscale(1, 1, 0.2) box() |\ntranslate(0, 0, 0.8) "
      "scale(0.5, 0.5, 0.2) box()};";
  std::map<std::size_t, std::set<double>> radii;
  each_face(scene_of(rules),
            [&](Vector3 p, const Scene::Source& source) { radii[source.range.line].insert(std::hypot(p[0], p[1])); });
  REQUIRE(radii.size() == 2);
  CHECK(*radii.at(3).begin() - *radii.at(2).rbegin() > 0.5);
}

TEST_CASE("sources survive the modelling operations") {
  for (const std::string fold :
       {"bevel(0.1, 3)", "deform(fn(p) [p.x, p.y, 2 * p.z], 0.7)", "wrap(0.4)", "smooth(50) union"}) {
    INFO(fold);
    const Scene scene = scene_of("S = origin(); S --> " + fold + "{\nmove(-2, 0, 0) box(2, 2, 1) |\n" +
                                 "move(2, 0, 0) difference{cylinder(1, 1) |\nmove(0.9, 0, 0) box(1, 0.5, 1)}};");
    std::set<std::size_t> lines;
    each_face(scene, [&](Vector3 p, const Scene::Source& source) {
      lines.insert(source.range.line);
      CHECK((source.range.line == 2) == (p[0] < 0));
      if (source.range.line == 4) CHECK((p[0] > 2.2 && std::abs(p[1]) < 0.5));
    });
    CHECK((lines == std::set<std::size_t>{2, 3, 4}));
  }
}

TEST_CASE("sources survive includes and parts") {
  const Grammar grammar = grammar_of(
      {{"main.rule", "include(\"wall.rule\"); S = origin();\nS --> union{move(0, 9, 0) box() | part(\"wall\")};"},
       {"wall.rule", "W = origin(); W --> {\nbox(1, 1, 1) |\nmove(4, 0, 0) Post};\nPost --> part(\"post.rule\");"},
       {"post.rule", "\n\n\n\nP = origin(); P --> cylinder(0.5, 1);"}});
  std::map<std::string, Scene::Source> by_file;
  each_face(grammar.scene({}, {.traces_sources = true}), [&](Vector3 p, const Scene::Source& source) {
    CHECK(source.range.file == (p[1] > 5 ? "main.rule" : p[0] > 2 ? "post.rule" : "wall.rule"));
    by_file[source.range.file] = source;
  });
  const Scene::Source& post = by_file.at("post.rule");
  CHECK((post.range.line == 5 && post.handles == Words{"S", "W", "Post", "P"}));
  REQUIRE(post.placed_by.size() == 2);
  CHECK(
      (post.placed_by[0].file == "main.rule" && post.placed_by[1].file == "wall.rule" && post.placed_by[1].line == 4));
}

TEST_CASE("a traced scene writes the bytes that generate writes, and every face has a source") {
  for (int seed = 0; seed < rounds(60); ++seed) {
    const RandomGrammar random(seed);
    INFO(random.text);
    const Scratch scratch;
    const Grammar grammar(scratch.write("f.rule", random.text));
    const auto outputs_in = [&](const fs::path& folder) {
      return std::vector<Output>{{scratch / folder / "m.obj"}, {scratch / folder / "m.glb", Format::glb}};
    };
    Result direct;
    if (error_in([&] { direct = grammar.generate({1}, {outputs_in("a"), true}); }) != "no error") continue;
    const Scene scene = grammar.scene({1}, {.traces_sources = true});
    CHECK(scene.write(outputs_in("b"), {.wants_statistics = true}).statistics == direct.statistics);
    for (const std::string name : {"m.obj", "m.glb"})
      CHECK_MESSAGE((scratch.read("a/" + name) == scratch.read("b/" + name)), name);

    const Json statistics = Json::parse(direct.statistics);
    if (statistics["closed"] == true) CHECK(volume_of(scene) == about(statistics["volume"]));
    std::size_t triangles = 0, traced = 0;
    for (const Scene::Instance& instance : scene.instances())
      triangles += scene.meshes()[instance.mesh].triangles.size();
    each_face(scene, [&](Vector3, const Scene::Source& source) { traced += source.handles.at(0) == "Site" ? 1 : 0; });
    CHECK(triangles == statistics["triangles"]);
    CHECK(traced == direct.faces);
  }
}

TEST_CASE("a grip lies at its scope, and changes neither the model nor any draw") {
  const std::string attributes = "attr width = 6; attr spot = [1, 2]; Site = origin();";
  const std::string rule = "Site --> move(width, 0, 1) rotate_z(90) scale(2, 3, 4) {} box(rand(1, 9), 1, 1);";
  const std::string gripped = attributes + fmt::format(fmt::runtime(rule), "grip(width) grip(spot)");
  const Scene scene = scene_of(gripped);
  REQUIRE_EQ(scene.grips().size(), 2);
  CHECK_EQ(scene.grips()[0].attribute, "width");
  CHECK_EQ(scene.grips()[1].attribute, "spot");
  CHECK(scene.grips()[0].frame.origin == Vector3{6, 0, 1});
  CHECK(scene.grips()[0].frame.axes[0] == Vector3{0, 1, 0});
  CHECK_EQ(build(gripped).stats, build(attributes + fmt::format(fmt::runtime(rule), "")).stats);
}

TEST_CASE("the grips of an include are dropped, and those of a rewrite are kept") {
  const Scene scene = grammar_of({{"main.rule", R"(include("part.rule"); attr a = 1; Site = origin();
                                      Site --> {insert("part") | assemble([up], steps = 3) label("top")};
                                      rewrite up: label("top") ==> move(0, 0, a) grip(a) label("top");)"},
                                  {"part.rule", "attr b = 1; Site = origin(); Site --> grip(b) box();"}})
                          .scene();
  REQUIRE_EQ(scene.grips().size(), 3);
  CHECK(scene.grips()[2].frame.origin == Vector3{0, 0, 3});
}

TEST_CASE("a grip takes only an attribute that can be dragged") {
  const auto refusal = [](const std::string& step) {
    try {
      scene_of("attr width = 6; attr name = \"a\"; attr four = [1, 2, 3, 4]; Site = origin(); Site --> " + step +
               " box();");
    } catch (const Error& error) {
      return error.diagnostics()[0].message;
    }
    return std::string();
  };
  CHECK_HAS(refusal("grip(2 * width)"), "the name of an attribute and nothing else");
  CHECK_HAS(refusal("grip(\"width\")"), "the name of an attribute and nothing else");
  CHECK_HAS(refusal("grip(widht)"), "did you mean 'width'");
  CHECK_HAS(refusal("let (width = 2) grip(width)"), "is a local name here");
  CHECK_HAS(refusal("grip(name)"), "a number, or a list of two or three");
  CHECK_HAS(refusal("grip(four)"), "a number, or a list of two or three");
}

TEST_CASE("a range of text leads to the faces that its rule, rewrite or terminal has made") {
  const Scene scene = scene_of(R"(Site = origin();
Site --> Tower;
Site --> move(9, 0, 0) difference{box(4, 4, 4) | Hole};
Tower --> {box() | move(0, 0, 2) pyramid()};
Hole --> move(0, 0, 3) box(1, 1, 2);
Site --> assemble([grow], steps = 1) label("a");
rewrite grow: label("a") ==> move(20, 0, 0) Tower;)");
  const auto faces = [&](std::size_t line, std::size_t column = 1, const char* file = "main.rule") {
    std::size_t count = 0;
    for (const Scene::FaceRun& run : scene.faces_made_by({file, line, column, line, 999})) count += run.face_count;
    return count;
  };
  CHECK_EQ(faces(2), 6 + 5);
  CHECK_EQ(faces(4), 2 * (6 + 5));
  CHECK_EQ(faces(4, 20), 2 * 5);
  CHECK_EQ(faces(5), 5);  // The walls and the floor of the hole.
  CHECK_EQ(faces(7), 6 + 5);
  CHECK_EQ(faces(4, 1, "other.rule"), 0);

  const Scene::Source source = scene.source_of(0, 0).value();
  REQUIRE_EQ(source.rules.size(), 2);
  CHECK_EQ(source.rules[0].line, 2);
  CHECK_EQ(source.rules[1].line, 4);
}

TEST_CASE("an assemble that asks lists its objects, and chance can be held to some rewrites and steps") {
  const Grammar grammar = grammar_of({{"main.rule", R"(Site = origin();
      Site --> assemble([a, b], steps = 9) {box(1, 2, 3) | obstacle move(9, 0, 0) difference{box(4, 4, 4) | move(2, 0, 0) box(4, 4, 4)}};
      rewrite a: box(?l, 2, _) ==> keep; rewrite b: box(_, _, _) ==> keep;)"}});
  const auto log_of = [&](const Steering& steering) {
    return grammar.scene({}, {.steering = steering}).rewrite_logs().at(0);
  };
  const RewriteLog asked = log_of({.otherwise = Script::Then::ask, .lists_objects = true});
  CHECK(asked.rewrites == Words{"a", "b"});
  REQUIRE_EQ(asked.objects.size(), 2);
  CHECK_EQ(asked.objects[0].triangles.size(), 12);
  CHECK(asked.objects[1].is_obstacle);
  for (const auto& triangle : asked.objects[1].triangles) {
    for (const Vector3& corner : triangle) CHECK((corner[0] == 7 || corner[0] == 9));
  }

  const RewriteLog held = log_of({{{asked.key, {.withheld = {"b"}, .most_steps = 4}}}});
  REQUIRE_EQ(held.decisions.size(), 4);
  for (const Decision& decision : held.decisions) CHECK_EQ(decision.rewrite, "a");
  CHECK_EQ(held.first_bindings.at("a").at("l"), "1");
  CHECK_EQ(log_of({{{asked.key, {.withheld = {"a", "b"}}}}}).decisions.size(), 0);
}

}  // namespace
}  // namespace sgen::test
