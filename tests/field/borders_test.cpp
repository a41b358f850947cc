#include <map>
#include <numbers>

#include "support/support.hpp"

namespace sgen::test {
namespace {

// The length of the edges whose two faces differ in material.
double border_length(const Obj& mesh) {
  std::map<std::pair<int, int>, std::string> materials;
  double total = 0;
  for (const Obj::Face& face : mesh.faces) {
    for (std::size_t i = 0; i < face.corners.size(); ++i) {
      const int a = face.corners[i].vertex, b = face.corners[(i + 1) % face.corners.size()].vertex;
      const auto entry = materials.try_emplace(std::minmax(a, b), face.material).first;
      if (entry->second != face.material) total += length(mesh.vertices[a] - mesh.vertices[b]);
    }
  }
  return total;
}

TEST_CASE("a smooth border between two blended balls is as long as its circle, and leaves the surface as it was") {
  Dice dice(5);
  for (int round = 0; round < rounds(6); ++round) {
    const std::string balls = fmt::format(
        R"(place(0, 0, 0, {}, {}) blend(1) {{color("#f00") move(-1, 0, 0) sphere(2) | color("#00f") move(1, 0, 0) sphere(2)}})",
        dice.between(0, 360), dice.between(0, 90));
    const Built stepped = build_chain("field(0.1) " + balls), smooth = build_chain(R"(field(0.1, "smooth") )" + balls);
    CHECK(smooth.mesh().is_solid());
    CHECK(smooth.number("volume") == about(stepped.number("volume"), 1e-9));
    CHECK(smooth.number("area") == about(stepped.number("area"), 1e-9));
    // The balls meet in a circle of radius √3, and the fillet widens that by less than a quarter.
    const double circle = 2 * std::numbers::pi * std::numbers::sqrt3;
    CHECK(border_length(smooth.mesh()) > circle);
    CHECK(border_length(smooth.mesh()) < 1.25 * circle);
    CHECK(border_length(stepped.mesh()) > 1.15 * border_length(smooth.mesh()));
  }
}

TEST_CASE("where three materials meet, smooth borders keep the solid closed, whether or not sources are traced") {
  const Scratch scratch;
  const Grammar grammar(scratch.write("f.rule", R"(S = origin(); S --> field(0.2, borders = "smooth") radial(6)
      color(["#f00", "#0f0", "#00f"][scope.index % 3]) blend(1) move(1, 0, 0) sphere(rand(1.3, 1.6));)"));
  const Json plain = Json::parse(grammar.generate({}, {.wants_statistics = true}).statistics);
  CHECK((plain["closed"] == true && plain["manifold"] == true && plain["genus"] == 0 && plain["materials"] == 3));
  const Scene traced = grammar.scene({}, {.traces_sources = true});
  CHECK_EQ(Json::parse(traced.write({}, {.wants_statistics = true}).statistics)["hash"], plain["hash"]);
  CHECK_HAS(error_of_chain(R"(field(0.1, borders = "soft") box())"), "borders of field");
}

TEST_CASE("a bond brings two points together, with opposite directions") {
  const auto vector_of = [](const Json& list) { return Vec3{list[0], list[1], list[2]}; };
  const auto text_of = [](Vec3 v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); };
  Dice dice(9);
  const auto any = [&] { return Vec3{dice.between(-3, 3), dice.between(-3, 3), dice.between(-3, 3)}; };
  for (int round = 0; round < rounds(40); ++round) {
    const Vec3 point = any(), direction = round % 8 == 0 ? Vec3{0, 0, 2} : any(), own_point = any();
    const Vec3 own_direction = round % 4 == 0 ? direction : round % 4 == 1 ? -direction : any();
    const Json labels =
        build_chain(fmt::format(R"({{box() | scale(2, 3, 4) bond({}, {}, {}, {}) label("a")}})", text_of(point),
                                text_of(direction), text_of(own_point), text_of(own_direction)))
            .stats["labels"];
    const Json& axes = labels[0]["axes"];
    const auto turned = [&](Vec3 v) {
      return vector_of(axes[0]) * v.x + vector_of(axes[1]) * v.y + vector_of(axes[2]) * v.z;
    };
    CHECK(length(vector_of(labels[0]["origin"]) + turned(own_point) - point) < 1e-9);
    CHECK(length(unit(turned(own_direction)) + unit(direction)) < 1e-9);
    CHECK(dot(cross(vector_of(axes[0]), vector_of(axes[1])), vector_of(axes[2])) == about(1));
  }
  check_bounds(build_chain("resize(2, 4, 6) bond([5, 0, 0], own_point = [0, 0, 3], own_direction = [1, 1, 0]) box()"),
               {4, -2, -3, 6, 2, 3});
  CHECK_HAS(error_of_chain("bond(3) box()"), "point of bond");
}

}  // namespace
}  // namespace sgen::test
