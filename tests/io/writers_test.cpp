#include <cstring>
#include <iterator>
#include <sstream>

#include "io/spool.hpp"
#include "mesh/mesh.hpp"
#include "support/glb.hpp"

namespace sgen::test {
namespace {

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST_CASE("OBJ groups faces by material in long runs") {
  const std::string chain = R"(color(scope.index % 3 / 2, 0, 0) insert("plain_empty_rect"))";
  CHECK(occurrences(build_chain("uniform_split(3000) " + chain).obj, "usemtl") == 3);
  CHECK(occurrences(build_chain("uniform_split(100000) " + chain).obj, "usemtl") <= 12);
}

TEST_CASE("OBJ has uv only where textured, and outward normals only in a model with smooth faces") {
  CHECK(build_chain("{box() | cylinder(segments = 12)}").obj.find("\nvn") == std::string::npos);
  const Obj mesh = build_chain("mirror_x scale(1, 3, 1) cylinder()").mesh();
  CHECK(mesh.uvs.empty());
  for (const Obj::Face& face : mesh.faces) {
    const int normal = face.corners[0].normal;
    CHECK(normal >= 0);
    if (normal >= 0) CHECK(dot(mesh.normals[normal], unit(mesh.area_vector(face))) > 0.95);
  }
}

TEST_CASE("names stay one word each, and stay apart") {
  const Built built = build(R"(attr name = ""; S = origin(); S --> { group(name) add_material(name, 0, 0, 0) box()
      | group("a_v_1_#") add_material("a b\\", 0, 0, 0) box() | box() };)",
                            {0, {{"name", "a\nv 1 #"}}});
  std::set<std::string> objects;
  for (const Obj::Face& face : built.mesh().faces) objects.insert(face.object);
  CHECK(objects == std::set<std::string>{"a_v_1__", "a_v_1___2", "model"});
  CHECK(built.mesh().vertices.size() == 24);
  CHECK(built.mesh().materials() == std::set<std::string>{"a_v_1__", "a_b_", "default"});
}

TEST_CASE("only images are copied, and never over another file or in front of their original") {
  const Scratch scratch;
  const std::string brick = read(source_folder() / "grammars/std/brick.jpg");
  scratch.write("secret.jpg", "no picture");
  scratch.write("textures/wall.jpg", brick);
  scratch.write("out/wood.jpg", "precious");
  scratch.write("f.rule",
                R"(S = origin(); S --> for (f in ["secret.jpg", "wall.jpg", "wood.jpg"]) texture(f, 1, 1) box();)");
  CHECK_HAS(scratch.sgen({"f.rule", "-o", "out/m.obj"}).err, "'secret.jpg' is not a whole image");
  CHECK(scratch.list("out").size() == 5);
  CHECK((scratch.read("out/wall.jpg") == brick));
  CHECK(scratch.read("out/wood.jpg") == "precious");
  CHECK_HAS(scratch.read("out/m.mtl"), "map_Kd wood-");
  scratch.sgen({"f.rule"});
  CHECK_HAS(scratch.read("f.mtl"), "map_Kd wall-");
}

TEST_CASE("GLB is Y up, with one primitive a material and groups as nodes") {
  const Json json =
      Glb::of_chain(
          R"(group("a") { for (i in 1..3) color("#808080", alpha = 0.5) box(2, 4, 6) | box() | group("b") box() })")
          .json;
  CHECK(json["meshes"][0]["primitives"].size() == 2);
  CHECK(json["accessors"][0]["max"] == Json{1, 6, 2});
  CHECK(json["nodes"][1]["name"] == "a");
  CHECK(json["nodes"][json["nodes"][1]["children"][0].get<int>()]["name"] == "b");
  CHECK(json["materials"][0]["alphaMode"] == "BLEND");
  CHECK(json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"][0].get<double>() == about(0.2158605));
}

TEST_CASE("GLB instances a part only where that is smaller") {
  CHECK(Glb::of_chain(R"(radial(20) insert("gate"))").json["nodes"].size() == 21);
  CHECK(Glb::of_chain(R"(radial(20) insert("plain_empty_rect"))").json["nodes"].size() == 1);
  CHECK(Glb::of_chain(R"(insert("gate"))").json["nodes"].size() == 1);
}

TEST_CASE("a model far from the origin keeps its precision") {
  const std::string chain = "move(500000.125, 5400000, 0) box(0.002, 1, 1)";
  const Json json = Glb::of_chain(chain).json;
  CHECK(std::abs(json["nodes"][0]["translation"][0].get<double>() + json["accessors"][0]["max"][0].get<double>() -
                 500000.126) < 1e-7);
  const Scratch scratch;
  scratch.write("f.rule", "S = origin(); S --> " + chain + ";");
  CHECK_HAS(scratch.sgen({"f.rule", "-o", "m.ply", "-o", "m.stl"}).err,
            "m.stl: warning: the model is far from the origin");
  CHECK(Json::parse(scratch.sgen({"measure", "m.ply"}).out)["volume"].get<double>() == about(0.002, 1e-9));
}

// The numbers of faces without normals and with them. Each normal must point to the front of its face.
std::array<std::size_t, 2> count_by_normals(const std::string& obj) {
  std::vector<Vec3> positions, normals;
  std::array<std::size_t, 2> counts{};
  std::istringstream lines(obj);
  for (std::string line, keyword; std::getline(lines, line);) {
    std::istringstream words(line);
    words >> keyword;
    if (keyword == "v" || keyword == "vn") {
      Vec3& v = (keyword == "v" ? positions : normals).emplace_back();
      words >> v.x >> v.y >> v.z;
    }
    if (keyword != "f") continue;
    const Words corners{std::istream_iterator<std::string>(words), {}};
    const bool has_normal = std::count(corners[0].begin(), corners[0].end(), '/') == 2;
    ++counts[has_normal ? 1 : 0];
    if (!has_normal) continue;
    const auto at = [&](std::size_t i) { return positions.at(std::stoul(corners[i]) - 1); };
    const Vec3 normal = normals.at(std::stoul(corners[1].substr(corners[1].rfind('/') + 1)) - 1);
    if (dot(normal, unit(area_vector(corners.size(), at))) < 0.9) FAIL(line);
  }
  return counts;
}

TEST_CASE("in OBJ every face has a normal, or none has") {
  using Counts = std::array<std::size_t, 2>;
  CHECK(count_by_normals(build_chain("{mirror_x rotate_y(20) box() | cylinder(1, 2)}").obj) == Counts{0, 40});
  CHECK(count_by_normals(build_chain("{box() | cylinder(1, 2, segments = 6)}").obj) == Counts{14, 0});
  // The round solid comes long after the first faces have been written.
  const std::string boxes = "for (i in 1..6000) rotate_z(i) box()";
  CHECK(count_by_normals(build_chain("{" + boxes + " | cylinder(1, 2)}").obj) == Counts{0, 36'034});
  CHECK(count_by_normals(build_chain(boxes).obj) == Counts{36'000, 0});
}

TEST_CASE("the MTL of a name with spaces is one word, and is not that of another model") {
  const Scratch scratch;
  scratch.write("f.rule", "S = origin(); S --> box();");
  CHECK(scratch.sgen({"f.rule", "-o", "my house.obj", "-o", "my_house.obj"}).code == 0);
  const std::string obj = scratch.read("my house.obj");
  const std::size_t start = obj.find("mtllib ") + 7;
  const std::string name = obj.substr(start, obj.find('\n', start) - start);
  CHECK(name.find(' ') == std::string::npos);
  CHECK_HAS(scratch.read(name), "newmtl");
}

TEST_CASE("a small part far from the rest keeps its size, or gets a hint") {
  const Scratch scratch;
  scratch.write("f.rule",
                "attr size = 0.2; S = origin(); S --> {box() | move(500000.3, 5400000.3, 0) box(size, size, size)};");
  CHECK(scratch.sgen({"f.rule", "-o", "f.glb", "-o", "f.ply", "--pedantic"}).code == 0);
  const std::string glb = scratch.read("f.glb");
  std::uint32_t json_bytes = 0;
  std::memcpy(&json_bytes, &glb[12], sizeof json_bytes);
  const Json gltf = Json::parse(glb.substr(20, json_bytes));
  const Json& node = gltf["nodes"][1];
  const Json& positions =
      gltf["accessors"][gltf["meshes"][node["mesh"].get<int>()]["primitives"][0]["attributes"]["POSITION"].get<int>()];
  CHECK(std::abs(node["translation"][2].get<double>() + positions["min"][2].get<double>() + 5400000.4) < 1e-3);
  CHECK(std::abs(node["translation"][2].get<double>() + positions["max"][2].get<double>() + 5400000.2) < 1e-3);
  CHECK(Json::parse(scratch.sgen({"measure", "f.ply"}).out)["volume"].get<double>() == about(1.008));
  CHECK_HAS(scratch.sgen({"f.rule", "-o", "f.stl"}).err, "f.stl: hint: ");
  CHECK_HAS(scratch.sgen({"f.rule", "-o", "f.glb", "-Dsize=0.001"}).err, "f.glb: hint: ");
}

TEST_CASE("a spool gives back all that overflowed to disk") {
  const Scratch scratch;
  OutputFile file(scratch / "out");
  Spool spool(file);
  std::string written;
  for (char letter = 'a'; letter < 'k'; ++letter) {
    written += std::string(999'999, letter);
    spool.write(std::string(999'999, letter));
  }
  std::string back;
  spool.read(9, [&](std::string_view block) {
    CHECK(block.size() % 9 == 0);
    back += block;
  });
  CHECK((back == written));
}

}  // namespace
}  // namespace sgen::test
