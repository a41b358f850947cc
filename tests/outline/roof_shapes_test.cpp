#include "outline/roof_shapes.hpp"

#include <numbers>

#include "mesh/measures.hpp"
#include "outline/repair.hpp"
#include "outline/untidy.hpp"

namespace sgen::test {
namespace {

const Words roof_names{"gabled",   "hipped",    "half-hipped", "gambrel", "mansard", "saltbox",
                       "skillion", "pyramidal", "round",       "dome",    "onion"};

Built roofed(const std::string& root, const std::string& chain) {
  return build("A = " + root + "; A --> " + chain + ";");
}

TEST_CASE("on untidy outlines, every roof shape is closed, as high as it is told, and covers the lot once") {
  for (int round = 0; round < rounds(40); ++round) {
    Dice dice(2000 + round);
    const Untidy lot(dice);
    const Profile profile =
        outline::repair(outline::mapped({lot.rings}, [&](Vec2 point) { return point - lot.rings[0][0]; }).rings, 1e-6)
            .profile;
    for (std::size_t shape = 0; shape < roof_names.size(); ++shape) {
      const bool across = dice.whole(0, 2) == 0;
      const std::string roof =
          fmt::format(R"(roof("{}", 3.5, {}, {}))", roof_names[shape], dice.pick({0.0, 0.4}), across);
      INFO(round, ": ", roof, " on ", lot.root());
      const Built built = roofed(lot.root(), roof);
      CHECK(built.log() == "");
      CHECK(built.stats["closed"] == true);
      CHECK(built.stats["manifold"] == true);
      CHECK(built.stats["bounds"]["min"][2] == 0);
      CHECK(built.stats["bounds"]["max"][2] == about(3.5));
      CHECK(built.number("volume") > 0);
      if (roof_names[shape] == "onion") continue;  // It bulges.
      const Mesh mesh = outline::make_shaped_roof(profile, static_cast<outline::RoofShape>(shape), 3.5, across);
      const bool may_straighten_wall = shape == 0 || shape == 2 || shape == 3 || shape == 8;
      CHECK(cover_of(mesh) == about(lot.area, may_straighten_wall ? 0.02 : 1e-5));
    }
  }
}

TEST_CASE("roof shapes have the volumes of their solids") {
  const auto volume = [](const std::string& shape, const std::string& root = "rect(0, 0, 16, 8)") {
    const Built built = roofed(root, fmt::format(R"(roof("{}", 3))", shape));
    CHECK(built.mesh().is_solid());
    return built.number("volume");
  };
  CHECK(volume("gabled") == about(192));
  CHECK(volume("saltbox") == about(192));
  CHECK(volume("skillion") == about(192));
  CHECK(volume("hipped") == about(160));
  CHECK(volume("pyramidal") == about(128));
  // Each hip takes from the gabled roof a pyramid of 16, and a half hip is that at 0.4 of the size.
  CHECK(volume("half-hipped") == about(192 - 2 * 16 * 0.4 * 0.4 * 0.4));
  CHECK(volume("gambrel") == about(384 * (0.35 * 0.65 / 2 + 0.65 * 1.65 / 2)));
  // Half of a regular polygon with 32 sides, stretched.
  CHECK(volume("round") == about(16 * 4 * 3 * 8 * sine_cosine(11.25).sine));
  CHECK(volume("dome", "polygon(ngon(200, 3))") == about(2 * std::numbers::pi * 9, 0.02));
  // A frustum from 16 by 8 to 14 by 6 that is 2.25 high, and a hip roof on top.
  CHECK(volume("mansard") == about(2.25 / 6 * (128 + 84 + 4 * 105) + 0.75 * 6 * (14 / 2.0 - 1)));
}

TEST_CASE("a ridge runs along the longer side, unless across") {
  for (const char* root : {"rect(-8, -4, 8, 4)", "rect(-4, -8, 4, 8)"}) {
    for (const char* shape :
         {"gabled", "hipped", "half-hipped", "gambrel", "mansard", "saltbox", "skillion", "round"}) {
      for (const bool across : {false, true}) {
        INFO(root, shape, across);
        Bounds ridge;
        for (const Vec3& vertex :
             roofed(root, fmt::format(R"(roof("{}", 3, across = {}))", shape, across)).mesh().vertices) {
          if (vertex.z > 2.999) ridge.add(vertex);
        }
        const std::size_t along = (root[6] == '8') != across ? 0 : 1;
        CHECK(ridge.size()[along] > 3.9);
        CHECK(ridge.size()[1 - along] < 1e-5);
      }
    }
  }
  CHECK_HAS(error_of_chain(R"(roof("flat", 1))"), R"(shape of roof must be "gabled", "hipped")");
}

TEST_CASE("a wall that bends by less than 3 degrees is one wall") {
  const std::string gables = R"( | faces if (scope.tilt > 88 && scope.tilt < 92) report("gable", scope.area) fill()})";
  for (const double kink : {0.02, -0.02, 0.1, -0.1}) {
    const std::string house = fmt::format("polygon([[0, 0], [16, 0], [16 + {0}, 4], [16, 8], [0, 8], [{0}, 4]])", kink);
    CHECK(roofed(house, "body{roof_gable(45)" + gables).report("gable") == about(32, 1e-3));
    CHECK(roofed(house, R"(body{roof("gabled", 4))" + gables).report("gable") == about(32, 1e-3));
    const std::string wings = fmt::format(
        "polygon([[0, 0], [20, 0], [20 + {0}, 4], [20, 8], [8, 8], [8, 20], [4, 20 + {0}], [0, 20]])", kink);
    CHECK(roofed(wings, R"(body{roof("gabled", 4))" + gables).report("gable") == about(32, 1e-3));
  }
  // At 11 degrees it is a bay, and a circle stays round.
  CHECK(roofed("polygon([[0, 0], [16, 0], [16.4, 4], [16, 8], [0, 8]])", "roof_gable(45)").stats["bounds"]["max"][0] ==
        about(16.4));
  CHECK(roofed("polygon(ngon(144, 5))", "roof_gable(45)").stats["bounds"]["max"][0] == about(5, 1e-3));
}

}  // namespace
}  // namespace sgen::test
