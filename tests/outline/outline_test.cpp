#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/angles.hpp"
#include "mesh/measures.hpp"
#include "outline/offset.hpp"
#include "outline/parcels.hpp"
#include "outline/repair.hpp"
#include "outline/roofs.hpp"
#include "outline/skeleton.hpp"
#include "outline/untidy.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

using namespace outline;

const std::string ell = "polygon([[0, 0], [20, 0], [20, 8], [8, 8], [8, 16], [0, 16]])";
const std::string yard = "polygon([[0, 0], [20, 0], [20, 20], [0, 20]], [[[6, 6], [14, 6], [14, 14], [6, 14]]])";

Built on(const std::string& root, const std::string& chain) { return build("A = " + root + "; A --> " + chain + ";"); }

TEST_CASE("on untidy outlines, prisms and roofs are closed and cover the lot, and all divisions add up") {
  for (int round = 0; round < rounds(60); ++round) {
    Dice dice(round);
    const Untidy lot(dice);
    INFO(round, ": ", lot.root());
    const Built built = on(lot.root(), R"({
        report("whole", scope.area) prism() | roof_hip(40) | roof_gable(30, 0.5) | roof_shed(10)
        | parcels(23) report("parcel", scope.area) {{prism() | roof_gable(45)}}
        | inset(1){report("inset", scope.area) prism() | report("inset", scope.area) prism()}
        | repeat_x(2) repeat_y(4) report("slice", scope.area) prism()})");
    CHECK(built.log() == "");
    CHECK(built.stats["closed"] == true);
    CHECK(built.stats["manifold"] == true);
    for (const char* name : {"whole", "parcel", "inset", "slice"}) CHECK(built.report(name) == about(lot.area, 1e-5));
    CHECK(built.report("parcel", "max") <= 23.000001);

    const Profile profile =
        repair(mapped({lot.rings}, [&](Vec2 point) { return point - lot.rings[0][0]; }).rings, 1e-6).profile;
    for (const Roof kind : {Roof::hip, Roof::gable, Roof::shed}) {
      const std::optional<Mesh> roof = make_roof(profile, kind, 1, 0);
      REQUIRE(roof);
      // A gable roof may straighten a wall.
      CHECK(cover_of(*roof) == about(lot.area, kind == Roof::gable ? 0.02 : 1e-5));
      CHECK(measure(*roof).volume > 0);
    }
    const std::optional<Profile> larger = grown(profile, 0.5);
    REQUIRE(larger);
    for (const Vec2& point : profile.points()) {
      int turns = 0;
      for (const Ring& ring : larger->rings) turns += winding_number(ring, point);
      CHECK(turns == 1);
    }
  }
}

TEST_CASE("roofs on untidy outlines are operands") {
  for (int round = 0; round < rounds(60) / 3; ++round) {
    Dice dice(1000 + round);
    const Untidy lot(dice);
    INFO(round, ": ", lot.root());
    const std::string house = fmt::format("{{extrude(3) prism() | move(0, 0, 3) {}}}",
                                          dice.pick({"roof_hip(40, 0.3)", "roof_gable(40)", "roof_shed(20)"}));
    const Built united = on(lot.root(), "union" + house);
    CHECK(united.stats["closed"] == true);
    CHECK(united.number("volume") == about(on(lot.root(), house).number("volume"), 1e-5));
  }
}

TEST_CASE("roofs have the volumes of their solids") {
  const auto volume = [](const std::string& root, const std::string& roof) { return on(root, roof).number("volume"); };
  CHECK(volume("rect(0, 0, 6, 6)", "roof_hip(45)") == about(36));
  CHECK(volume("rect(0, 0, 6, 6)", "roof_gable(45)") == about(54));
  CHECK(volume("rect(0, 0, 10, 6)", "roof_shed(45)") == about(180));
  CHECK(volume("rect(0, 0, 10, 6)", "mirror_x roof_gable(45, 1)") == about(12 * 16));
  // Two prisms of cross-section 16 along a ridge of 16 + 12, and for a hip a third less of 4 at each end.
  CHECK(volume(ell, "roof_gable(45)") == about(16 * 28));
  CHECK(volume(ell, "roof_hip(45)") == about(16 * 28 - 2 * 64.0 / 3));
  CHECK(volume(yard, "roof_hip(45, 1)") == about(16 * 56));
  check_bounds(on(ell, "roof_hip(45, 1)"), {-1, -1, 0, 21, 17, 5});
  CHECK(on(yard, "roof_hip(45, 5)").stats["genus"] == 0);
  CHECK(on("rect(0, 0, 10, 6)", "roof_gable(45)").stats["vertices"] == 6);
  CHECK_HAS(on(ell, R"(add_texture("tiles", "roof6.jpg", 2, 2) roof_hip(30))").obj, "\nvt ");
}

TEST_CASE("the exact skeleton agrees with geometry, and a roof beyond the limit is flat") {
  const std::optional<Skeleton> skeleton = exact_skeleton({{{{0, 0}, {10, 0}, {10, 6}, {0, 6}}}});
  REQUIRE(skeleton);
  CHECK(std::count(skeleton->nodes.begin(), skeleton->nodes.end(), Vec3{7, 3, 3}) == 1);

  const Built built = on("polygon(ngon(1100, 50))", "roof_hip(40)");
  CHECK_HAS(built.log(), "falls back to a flat one on the lot at (0, 0)");
  CHECK(built.stats["closed"] == true);
  CHECK(built.report("roof.fallback") == 1);
}

TEST_CASE("an outline is boxed along its longest edge, carried by transformations, and clipped by splits") {
  const Built turned =
      on("polygon([[0, 0], [-4, 3], [2, 11], [6, 8]])", R"(report("x", scope.sx) report("y", scope.sy) box())");
  CHECK(turned.report("x") == about(10));
  CHECK(turned.report("y") == about(5));
  CHECK(on(ell, "scale(2, 1, 1) mirror_y rotate_z(30) prism()").number("volume") == about(448));
  check_bounds(on(ell, "divide_x(10, ~1){Nil | box()}"), {10, 0, 0, 20, 8, 1});
  CHECK(on(ell, "lot_split(1, 1) prism()").stats["parts"] == 3);
  CHECK(on(yard, "divide_x(8, 4, 8){Nil | prism() | Nil}").stats["parts"] == 2);
  CHECK(on(ell, "extrude(4) subdiv(25, 75){Nil | prism()}").number("volume") == about(3 * 224));
  CHECK(on("rect(0, 0, 4, 3)", R"(report("a", scope.area) prism())").report("a") == about(12));
}

TEST_CASE("comp gives an outward face on each edge, as it does on a box") {
  const std::string chain = R"(extrude(3) comp{box() | scale(1, 0.1, 1) translate(0, -0.5, 0) box()})";
  CHECK(on("polygon([[0, 0], [10, 0], [10, 6], [0, 6]])", chain).stats["hash"] ==
        on("rect(0, 0, 10, 6)", chain).stats["hash"]);
  for (const char* mirror : {"", "mirror_x"}) {
    const Built clad = on(yard, fmt::format("{} union{{prism() | comp{{Nil | as_lot extrude(0.5) box()}}}}", mirror));
    CHECK(clad.number("volume") == about(336 + 40 + 15));
  }
}

TEST_CASE("an inset may be several lots or none, and scattered points are even and inside") {
  const std::string bell =
      "polygon([[0, 0], [10, 0], [10, 4], [20, 4], [20, 0], [30, 0], [30, 10], [20, 10], [20, 6], [10, 6], [10, 10], "
      "[0, 10]])";
  for (const double d : {1.0, 2.0}) {
    const Built inner = on(bell, fmt::format(R"(inset({}) report("a", scope.area) prism())", d));
    CHECK(inner.report("a", "count") == 2);
    CHECK(inner.report("a") == about(2 * (10 - 2 * d) * (10 - 2 * d)));
  }
  CHECK(on(bell, "inset(5){extrude(9) prism() | prism()}").number("volume") == about(220));
  CHECK(on(bell, "inset(0){prism() | extrude(9) prism()}").number("volume") == about(220));

  const Built points = on(
      ell,
      R"(extrude(7) scatter(4000) let (p = scope.origin) report("outside", p.x > 8 && p.y > 8) report("wing", p.y > 8) report("z", scope.sz) box())");
  CHECK(points.report("outside") == 0);
  CHECK(points.report("wing") / 4000 == about(64.0 / 224, 0.03));
  CHECK(points.report("z", "max") == 1);
}

TEST_CASE("bad outlines are refused") {
  const auto error = [](const std::string& root, const std::string& chain = "prism()") {
    return error_of("A = " + root + "; A --> " + chain + ";");
  };
  CHECK_HAS(error("polygon([[0, 0], [4, 4], [4, 0], [0, 4]])"), "crosses itself");
  CHECK_HAS(error("polygon([[0, 0], [4, 0], [4, 4]], [[[9, 9], [8, 9], [9, 8]]])"), "a hole lies outside");
  CHECK_HAS(error("polygon([[0, 0], [1, 1], [2, 2]])"), "has no area");
  CHECK_HAS(error("polygon([[0, 0], [1, 1]])"), "3 points or more");
  CHECK_HAS(error(ell, "roof_hip(90)"), "below 90");
  CHECK_HAS(error(ell, "parcels(1e-9) prism()"), "use a larger area");
}

TEST_CASE("equally long edges get the same gables in a mirrored or turned lot") {
  for (const int corners : {3, 5, 6, 7}) {
    const auto volume_of_half = [&](const std::string& change) {
      return build(fmt::format("Lot = polygon(ngon({}, 4)); Lot --> {} resize(1, 2.5, 1) "
                               "intersection{{roof_gable(30) | move(0.25, 0.1, 0) box(0.5, 1.5, 9)}};",
                               corners, change))
          .number("volume");
    };
    for (const char* change : {"mirror_x", "mirror_y", "rotate_z(31)", "rotate_x(77) mirror_z"}) {
      CHECK_MESSAGE(volume_of_half(change) == about(volume_of_half(""), 1e-9), corners, change);
    }
  }
}

}  // namespace
}  // namespace sgen::test
