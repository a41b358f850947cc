#include "field/field.hpp"

#include <deque>
#include <numbers>
#include <numeric>

#include "../../tools/whole_grid.hpp"
#include "field/march.hpp"
#include "mesh/primitives.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

constexpr double pi = std::numbers::pi;
constexpr double ball = 4 * pi / 3;

Built solid(const std::string& chain) {
  INFO(chain);
  Built built = build_chain(chain);
  CHECK((built.stats["faces"] == 0 || built.mesh().is_solid()));
  return built;
}

void check_volume(const std::string& solids, double volume) {
  INFO(solids);
  CHECK(solid("field(0.05){" + solids + "}").number("volume") / volume == about(1, 0.004));
}

std::string random_field(Dice& dice, int depth) {
  std::string text;
  for (int count = dice.whole(2, 4); count > 0; --count) {
    if (!text.empty())
      text += dice.pick<const char*>(
          {" | ", " | ", " | carve ", " | blend(0.4) ", " | morph(0.4) ", " | carve blend(0.3) "});
    text +=
        fmt::format("place({}, {}, {}, {}, {}) ", 0.5 * dice.whole(-2, 2), dice.between(-1, 1), 0.5 * dice.whole(0, 1),
                    dice.pick<double>({0, dice.between(0, 90)}), dice.pick<double>({0, dice.between(0, 90)}));
    text += dice.pick<const char*>({"", "", "", "roughen(0.3, 0.7) ", "roughen(0.4, 0.1) ", "hollow(0.15) "});
    text +=
        depth > 0 && dice.whole(0, 3) == 0
            ? "union{" + random_field(dice, depth - 1) + "}"
            : dice.pick<const char*>({"sphere(1)", "box(2, 1, 1)", "torus(1, 0.3)", "cone(1, 0, 2)", "pyramid(2, 2, 2)",
                                      "ellipsoid(1.5, 0.7, 0.4)", "cylinder(1, 1, angle = 250)"});
  }
  return text;
}

TEST_CASE("every solid is truly round in a field, and has the volume that geometry gives") {
  check_volume("sphere(1, segments = 4)", ball);
  check_volume("sphere(1, angle = 270)", 0.75 * ball);
  check_volume("ellipsoid(2, 1, 0.75)", 1.5 * ball);
  check_volume("cylinder(1, 2, segments = 3)", 2 * pi);
  check_volume("cylinder(2, 2, angle = 90)", 2 * pi);
  check_volume("cone(2, 1, 1)", 7 * pi / 3);
  check_volume("resize(4, 2, 1) cylinder()", 2 * pi);
  check_volume("mirror_x rotate_x(30) torus(1, 0.6)", 2 * pi * pi * 0.36);
  check_volume("revolve([[1, 0], [2, 0], [2, 1], [1, 1]])", 3 * pi);
  check_volume("rotate_y(20) box(3, 2, 1)", 6);
  check_volume("resize(4, 2, 2) rotate_z(45) scale(1, 1, 0.5) box()", 8);
  check_volume("mirror_y pyramid(3, 3, 2)", 6);
  check_volume("prism([[0, 0], [3, 0], [3, 1], [1, 1], [1, 3], [0, 3]], 2)", 10);
  check_volume("hull{box(2, 2, 2) | move(3, 0, 0) box(2, 2, 2)}", 20);
}

TEST_CASE("a field folds as a union does, and flush faces leave no slit and no skin") {
  check_volume("box(2, 2, 2) | clip move(0, 0, 2) sphere(1)", ball / 2);
  check_volume("difference{sphere(1.5) | sphere(1)} | sphere(0.5)", ball * (3.375 - 1 + 0.125));
  const Built joined = solid("field(0.25){box(2, 2, 2) | move(2, 0, 0) box(2, 2, 2)}");
  CHECK(joined.stats["parts"] == 1);
  CHECK(joined.stats["genus"] == 0);
  CHECK(solid("field(0.25){box(3, 3, 2) | carve box(1, 1, 2)}").stats["genus"] == 1);
  CHECK(solid("field(0.1){sphere(1) | carve sphere(2)}").stats["faces"] == 0);
  CHECK(solid("field(0.1){Nothing}").stats["faces"] == 0);
}

TEST_CASE("halfway between two solids that only touch there is nothing, however they are turned") {
  // Inside one box, a point is at least as far from the other box as it is deep.
  for (const std::string pose : {"", "rotate_z(31) rotate_x(17)", "place(7, -3, 2, 10, 50, 20) mirror_z"}) {
    CHECK(solid(pose + " field(0.25){box(2, 2, 3) | move(0, 0, 3) morph(0.5) box(2, 2, 1)}").stats["faces"] == 0);
  }
}

TEST_CASE("morph, blend, roughen and hollow") {
  check_volume("sphere(1) | morph(0.25) sphere(3)", ball * 3.375);
  check_volume("morph(0.25) sphere(1)", ball);
  check_volume("sphere(9) | morph(1) sphere(1)", ball);
  check_volume("hollow(0.25) sphere(1)", ball * (1 - 0.421875));
  check_volume("hollow(0.25) {sphere(0.9) | sphere(1)}", ball * (1 - 0.421875));
  check_volume("hollow(0.5) resize(2, 3, 4) box()", 24 - 6);
  check_volume("hollow(0.5) prism([[0, 0], [2, 0], [2, 3], [0, 3]], 4)", 24 - 6);

  // A post on a slab gains a ring whose section is a square less a quarter circle.
  const std::string post =
      "field(0.03){move(0, 0, -1) box(4, 4, 1) | move(0, 0, -1) blend({}) cylinder(1, 3) "
      "| clip move(0, 0, -0.2) box(5, 5, 5)}";
  const auto with_fillet = [&](const char* radius) {
    return solid(std::string(post).replace(post.find("{}"), 2, radius)).number("volume");
  };
  const double section = 0.25 * (1 - pi / 4), centroid = 1 + 0.5 * (10 - 3 * pi) / (12 - 3 * pi);
  CHECK(with_fillet("0.5") - with_fillet("0") == about(2 * pi * centroid * section, 0.01));

  const std::string rough = "field(0.1){roughen(0.3, 1) sphere(2)}";
  double least = 9, most = 0;
  for (const Vec3& vertex : solid(rough).mesh().vertices) {
    least = std::min(least, length(vertex));
    most = std::max(most, length(vertex));
  }
  CHECK((least > 1.69 && least < 1.9 && most > 2.1 && most < 2.31));
  CHECK((build_chain(rough, {1}).obj != build_chain(rough, {2}).obj));
}

TEST_CASE("a face has the material of the solid that decides the field there, and world-scale coordinates") {
  const Obj mesh = solid(
                       "field(0.1){texture(\"rock.jpg\", 2, 4, name = \"rock\") box(4, 4, 2) | move(0, 0, 2) "
                       "add_material(\"red\", 1, 0, 0) carve sphere(1)}")
                       .mesh();
  CHECK(mesh.materials() == std::set<std::string>{"red", "rock"});
  for (const Obj::Face& face : mesh.faces) {
    const Vec3 point = mesh.vertices[face.corners[0].vertex];
    if (length(point - Vec3{0, 0, 2}) > 1.25) REQUIRE(face.material == "rock");
    if (point.z < 1.8 && length(point - Vec3{0, 0, 2}) < 1.1) REQUIRE(face.material == "red");
    if (mesh.normals[face.corners[0].normal].y > -0.9999) continue;
    REQUIRE(length(mesh.uvs[face.corners[0].uv] - Vec2{point.x / 2, point.z / 4}) < 1e-5);
  }
}

TEST_CASE("random fields are closed and manifold when read back, alike on any threads, and can be operands") {
  for (int seed = 0; seed < rounds(30); ++seed) {
    Dice dice(seed);
    const std::string chain = "reseed(1) field(0.17){" + random_field(dice, 1) + "}";
    INFO(chain);
    const Built built = solid(chain);
    CHECK(
        (build("Site = origin();\nSite --> " + chain + ";", {}, {.threads = 1}).stats["hash"] == built.stats["hash"]));
    if (seed % 3 != 0) continue;
    const auto half = [&](const char* role) {
      return solid("union{" + chain + " | rotate_x(70) " + role + " box(20, 20, 10)}").number("volume");
    };
    CHECK(half("carve") + half("clip") == about(built.number("volume")));
  }
}

TEST_CASE("the volume converges with the square of the cell") {
  for (int seed = 0; seed < 4; ++seed) {
    Dice dice(seed);
    const double gap = dice.between(0.5, 1.5);
    const double volume = 2 * ball - pi * (4 + gap) * (2 - gap) * (2 - gap) / 12;
    const std::string pair =
        fmt::format("rotate_z({0}) rotate_y({0}) {{sphere(1) | move({1}, 0, 0) sphere(1)}}", dice.between(0, 90), gap);
    const auto error = [&](double cell) {
      return std::abs(build_chain(fmt::format("field({}) {}", cell, pair)).number("volume") - volume);
    };
    CHECK(error(0.1) < error(0.2) / 3);
    CHECK(error(0.05) < error(0.1) / 3);
  }
}

TEST_CASE("marching cubes is closed and manifold on any samples, zeros among them") {
  field::Block block;
  for (auto& ticks : block.ticks) std::iota(ticks.begin(), ticks.end(), 0);
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    field::Values values{};
    for (std::size_t i = 0; i < field::block_samples; ++i) {
      const bool is_border = i % 9 % 8 == 0 || i / 9 % 9 % 8 == 0 || i / 81 % 8 == 0;
      values.distance[i] = is_border ? 0 : dice.pick<double>({0, -dice.between(0, 1), 1, dice.between(0, 1)});
    }
    const field::Patch patch = field::march({}, block, values);
    std::string text;
    for (const Vec3& p : patch.positions) text += fmt::format("v {:.6f} {:.6f} {:.6f}\n", p.x, p.y, p.z);
    for (const auto& [a, b, c] : patch.triangles) text += fmt::format("f {} {} {}\n", a + 1, b + 1, c + 1);
    const Obj mesh(text);
    CHECK(mesh.is_solid());
    CHECK(mesh.volume() > 0);
  }
}

TEST_CASE("skipping blocks and solids gives the mesh that sampling everything gives") {
  using Kind = field::Step::Kind;
  const std::array<Mesh, 4> meshes{make_sphere({}), make_frustum({1, 1}), make_frustum({0, 0}), make_torus(0.3, {})};
  for (int seed = 0; seed < rounds(40); ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::deque<Placement> solids;
    std::vector<Term> terms(1);
    std::vector<field::Step> steps(1);
    std::vector<Index> open{0};
    while (solids.size() < 14) {
      if (open.size() > 1 && dice.whole(0, 1) == 0) open.pop_back();
      terms.push_back({open.back(), dice.pick({Role::add, Role::add, Role::add, Role::add, Role::add, Role::carve})});
      steps.push_back({dice.pick({Kind::fold, Kind::hollow, Kind::morph, Kind::blend, Kind::roughen}),
                       dice.between(0.1, 0.5), dice.between(0.3, 3), Address::of_seed(seed)});
      if (dice.whole(0, 1) == 0) {
        open.push_back(static_cast<Index>(terms.size() - 1));
        continue;
      }
      const double size = dice.between(0.5, 2);
      const Transform where{{dice.between(-3, 3), dice.between(-2, 2), dice.between(0, 1)}};
      terms.back().solid = &solids.emplace_back(
          Placement{&meshes[dice.whole(0, 3)], where.scaled({size, size, dice.pick({size, 2 * size})})});
      if (open.size() > 1 && dice.whole(0, 9) == 0) terms.back().role = Role::clip;
    }
    const Solid quick = field::evaluate(terms, steps, {.cell = 0.2});
    const Mesh whole = field::sample_whole_grid(terms, steps, 0.2);
    CHECK((quick.mesh->positions == whole.positions));
  }
}

TEST_CASE("bonds meet") {
  check_bounds(build_chain("resize(2, 2, 2) attach(\"+x\", 4, 1, 1) box()"), {1, -0.5, 0.5, 5, 0.5, 1.5});
  check_bounds(build_chain("resize(2, 2, 2) attach(\"-z\", 1, 1, 3, 0.5) box()"), {-0.5, -0.5, -2.5, 0.5, 0.5, 0.5});
  check_bounds(build_chain("resize(2, 2, 2) attach(\"center\", 1, 1, 4) box()"), {-0.5, -0.5, -1, 0.5, 0.5, 3});
  check_bounds(build_chain("rotate_z(90) attach(\"-y\", 1, 2, 1) box()"), {0.5, -0.5, 0, 2.5, 0.5, 1});
  // Sixty draws find all six sides, and nothing else.
  const Built cross = build_chain("union{for (i in 1..60) attach(\"random\", 1, 1, 1) box()}");
  CHECK(cross.number("volume") == about(6));
  CHECK_HAS(
      error_of_chain("attach(\"x\", 1, 1, 1) box()"),
      R"(side of attach must be "+x", "-x", "+y", "-y", "+z", "-z", "center" or "random", but is the string "x")");
}

TEST_CASE("faults in fields") {
  CHECK_HAS(error_of_chain("blend(1) sphere(1)"), "blend works only on the solids of a field");
  CHECK_HAS(error_of_chain("field(1){hull{hollow(1) sphere(1)}}"), "hollow works only on the solids of a field");
  CHECK_HAS(error_of_chain("field(1){insert(\"plain_empty_rect\")}"), "it is an operand of the field");
  CHECK_HAS(error_of_chain("field(1){roughen(1e200, 1) sphere(1)}"), "reaches beyond the limit");
  CHECK_HAS(error_of_chain("field(1e-300){sphere(100)}"), "use a cell of 0.");
  CHECK_HAS(error_of("S = origin(); S --> field(1) A(2000); A(n) --> if (n > 0) union{box() | A(n - 1)};"),
            "nest more than");
  CHECK_HAS(error_of("S = origin(); S --> field(1) A(99); A(n) --> roughen(1, 1) if (n > 0) {box() | A(n - 1)};"),
            "before a recursion");
  CHECK_HAS(build_chain("field(0.5){blend(1) carve sphere(1) | box()}").log(), "before any solid is added");
}

}  // namespace
}  // namespace sgen::test
