// What mesh files say about their looks arrives as their formats define it.

#include "io/image.hpp"
#include "io/read_mesh.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

const std::string square_obj =
    "v 0 0 0\nv 1 0 0\nv 1 0 1\nv 0 0 1\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl m\nf 1/1 2/2 3/3 4/4\n";
const std::string dot_png = encode_png({1, 1, 3, {1, 2, 3}});

Appearance look_of(const std::string& statements) {
  const Scratch scratch;
  scratch.write("m.mtl", "newmtl m\n" + statements + "\n");
  return read_mesh(scratch.write("m.obj", "mtllib m.mtl\n" + square_obj))->mesh.sections.at(0).material->appearance;
}

Built as_part(const Scratch& scratch, const std::string& name, const std::string& before = "") {
  return build_file(scratch.write("f.rule", "S = origin(); S --> " + before + " part(\"" + name + "\");"));
}

TEST_CASE("the numbers of a material") {
  CHECK(look_of("d -halo 0.7").alpha == 0.7);
  CHECK(look_of("d 0,8").alpha == 0.8);
  CHECK(look_of("Tr 0.25").alpha == 0.75);
  CHECK(look_of("d 0.5\nTr 0").alpha == 0.5);
  CHECK(look_of("d half").alpha == 1);
  CHECK(look_of("Pr 0\nNs 10").roughness == 0);
  CHECK(look_of("Ns 900").roughness == about(0.0513167));
  CHECK(look_of("Kd 1 0 0").roughness == 0.9);
  CHECK(look_of("Kd 0,5 0 1").color == std::array{0.5, 0.0, 1.0});
  const auto grey = look_of("Kd xyz 0.4 0.4 0.4").color;
  for (const double channel : grey) CHECK(channel == about(0.4));
  const auto [red, green, blue] = look_of("Kd xyz 0.4124 0.2126 0.0193").color;  // the red primary of sRGB
  CHECK((red > 0.8 && green < 0.001 && blue < 0.001));
}

TEST_CASE("what a material file says and sgen cannot read gets a hint") {
  const Scratch scratch;
  scratch.write("m.mtl", "newmtl m\nd half\nKd spectral red.rfl\n");
  scratch.write("m.obj", "mtllib m.mtl\n" + square_obj);
  CHECK_HAS(as_part(scratch, "m").log(), "m.mtl:2:3: hint: ");
  CHECK_HAS(as_part(scratch, "m").log(), "m.mtl:3:4: hint: ");
}

TEST_CASE("the first library that defines a material wins") {
  const Scratch scratch;
  scratch.write("red.mtl", "newmtl m\nKd 1 0 0\n");
  scratch.write("blue.mtl", "newmtl m\nKd 0 0 1\n");
  scratch.write("m.obj", "mtllib red.mtl blue.mtl\ng a \\\n b\n" + square_obj);
  const Built built = as_part(scratch, "m");
  CHECK_HAS(built.mtl, "Kd 1 0 0");
  CHECK(built.log() == "");
}

TEST_CASE("the scale and offset of an image apply where the mesh shows that image") {
  const Scratch scratch;
  scratch.write("my check.png", dot_png);
  scratch.write("m.obj", "mtllib m.mtl\n" + square_obj);
  for (const auto& [options, corner] :
       {std::pair("-o 0.5 0 0 -s 8 4 1", Vec2{8.5, 4}), {"-s 8 8", {8, 8}}, {"-clamp on -s 2 -mm 0 1", {2, 1}}}) {
    scratch.write("m.mtl", std::string("newmtl m\nmap_Kd ") + options + " my check.png\n");
    const Built built = as_part(scratch, "m");
    CHECK(built.mesh().uvs.at(2) == corner);
    CHECK_HAS(built.mtl, corner.y == 1 ? "map_Kd -clamp on my_check.png" : "map_Kd my_check.png");
    CHECK(as_part(scratch, "m", R"(add_texture("other", "brick.jpg", 1, 1))").mesh().uvs.at(2) == Vec2{1, 1});
  }
}

TEST_CASE("a smoothing group gives its faces shared normals") {
  const Scratch scratch;
  const std::string corner = "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nvn nan nan nan\n";
  const auto smooth = read_mesh(scratch.write("m.obj", corner + "s 1\nf 1 2 4\nf 1 4 3\ns off\nf 1 3 2\n"));
  REQUIRE(smooth->mesh.sections.size() == 2);
  CHECK(smooth->mesh.sections[0].is_smooth);
  CHECK(length(smooth->mesh.sections[0].wedges[0].normal - unit({-1, -1, 0})) < 1e-12);
  CHECK(!smooth->mesh.sections[1].is_smooth);
  CHECK(!read_mesh(scratch.write("m.obj", corner + "s 1\nf 1 2 4\ns 2\nf 1 4 3\n"))->mesh.sections.at(0).is_smooth);
}

TEST_CASE("OFF in free form, and with texture coordinates") {
  const Scratch scratch;
  for (const char* text : {"OFF\n3 1 0\n0 0 0  1 0 0  0 1 0\n3 0 1 2\n", "OFF 3 1 0 0 0 0 1\n0 0 0 1 0 3\n0 1\n2"}) {
    scratch.write("m.off", text);
    CHECK(as_part(scratch, "m.off").number("area") == 0.5);
  }
  const auto file = read_mesh(scratch.write(
      "m.off", "STCOFF\n3 1 0\n0 0 0 1 1 1 0.25 0.25\n1 0 0 1 1 1 1 0.5 0.25\n0 1 0 7 0.25 0.5\n3 0 1 2\n"));
  CHECK(file->mesh.sections.at(0).wedges.at(1).uv == Vec2{0.5, 0.25});
  CHECK(file->mesh.sections.at(0).wedges.at(2).uv == Vec2{0.25, 0.5});
}

TEST_CASE("PLY with several images, wide colours and normals that are not numbers") {
  const Scratch scratch;
  const auto read_ply = [&](const std::string& comments, const std::string& properties, const std::string& faces) {
    return read_mesh(scratch.write(
        "m.ply", "ply\nformat ascii 1.0\n" + comments +
                     "element vertex 4\nproperty float x\nproperty float y\nproperty float z\n"
                     "property float nx\nproperty float ny\nproperty float nz\nelement face 2\nproperty list uchar int "
                     "vertex_indices\n" +
                     properties + "end_header\n0 0 0 nan -nan inf\n1 0 0 0 0 1\n1 1 0 0 0 1\n0 1 0 0 0 1\n" + faces));
  };
  scratch.write("a.png", dot_png);
  scratch.write("b.png", dot_png);
  const auto textured = read_ply("comment TextureFile a.png\ncomment TextureFile b.png\n", "property int texnumber\n",
                                 "3 0 1 2 1\n3 0 2 3 0\n");
  CHECK(textured->mesh.sections.at(0).material->name == "b");
  CHECK(textured->mesh.sections.at(1).material->name == "a");
  const std::string wide = "property ushort red\nproperty ushort green\nproperty ushort blue\n";
  CHECK(read_ply("", wide, "3 0 1 2 200 0 0\n3 0 2 3 51400 25700 12850\n")->mesh.sections.at(1).material->name ==
        "color_c86432");
  CHECK(read_ply("", wide, "3 0 1 2 200 100 50\n3 0 2 3 0 0 0\n")->mesh.sections.at(0).material->name ==
        "color_c86432");
}

}  // namespace
}  // namespace sgen::test
