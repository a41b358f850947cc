// Hexagons with flat tops, motifs without a border, and images that run on from cell to cell.

#include <map>
#include <numbers>

#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("hexagons with flat tops stand in shifted columns") {
  const Built wall = build_chain(R"(union tile_wall(3, 2, 1, thickness = 1, grid = "flat_hex") prism())");
  const double across = 2 / std::numbers::sqrt3;
  check_bounds(wall, {-1.25 * across, -1, 0, 1.25 * across, 0, 2.5});
  CHECK(wall.number("volume") == about(6 * std::numbers::sqrt3 / 2));
  CHECK((wall.stats["parts"] == 1 && wall.stats["genus"] == 0));
}

TEST_CASE("hexagons with flat tops leave no gap on any surface") {
  for (const char* tiling : {"tile_column(8, 3, 1", "tile_star(12, 2, 1", "tile_dome(12, 1",
                             "tile(fn(u, v) [4 * cos(360 * u), 4 * sin(360 * u), 5 * v], 10, 3"}) {
    CAPTURE(tiling);
    const std::string cells = std::string(tiling) + R"(, thickness = 0.1, grid = "flat_hex") prism())";
    const Built apart = build_chain(cells), united = build_chain("union " + cells);
    CHECK_EQ(apart.report("tile.gap", "max"), 0);
    CHECK(united.number("volume") == about(apart.number("volume"), 1e-5));
    CHECK((united.stats["parts"] == 1 && united.stats["genus"] == 1));
  }
  // With rigid cells the gaps shrink as the cells do.
  const auto gap = [](int count) {
    return build_chain(fmt::format(R"(tile_star({}, 2, 1, grid = "flat_hex", fit = "rigid") prism())", count))
        .report("tile.gap", "max");
  };
  CHECK(gap(64) < gap(16) / 3);
  CHECK(build_chain(R"(tile_mesh("plain_empty_rect", thickness = 1, grid = "flat_hex") prism())").number("volume") ==
        about(1));
  CHECK_HAS(error_of_chain(R"(tile_column(7, 3, 1, grid = "flat_hex") prism())"), "an even number");
}

TEST_CASE("a motif without its border is a part of the one with it, and joins its neighbours") {
  const auto wall = [](const char* motifs) {
    return build(fmt::format(
        R"(import "motifs.rule"; S = origin(); M(framed) --> Motif(8, 8, 0.62, size = 0.55, border = 4, framed = framed);
                                S --> union tile_wall(3, 2, 1, thickness = 0.05) {};)",
        motifs));
  };
  const Built open = wall("M(false)"), framed = wall("M(true)");
  CHECK(open.number("volume") < 0.9 * framed.number("volume"));
  CHECK(wall("{{M(false) | M(true)}}").number("volume") == about(framed.number("volume")));
  CHECK(open.stats["parts"] == 1);
}

// The most that the texture coordinates of outward faces differ at one point, whole repeats aside.
double largest_jump(const std::string& images, const std::string& content) {
  const Obj mesh =
      build_chain(
          fmt::format(R"(texture("brick.jpg", 4, 2.7) tile_column(12, 3, 1, thickness = 0.1, images = "{}") {})",
                      images, content))
          .mesh();
  std::map<std::array<long, 3>, Vec2> first;
  double largest = 0;
  for (const Obj::Face& face : mesh.faces) {
    const Vec3 at = mesh.vertices[face.corners[0].vertex];
    if (dot(unit(mesh.area_vector(face)), unit(Vec3{at.x, at.y, 0})) < 0.9) continue;
    for (const Obj::Corner& corner : face.corners) {
      const Vec3 point = mesh.vertices[corner.vertex] * 1000;
      const Vec2 uv = mesh.uvs[corner.uv];
      const Vec2 jump =
          uv - first.try_emplace({std::lround(point.x), std::lround(point.y), std::lround(point.z)}, uv).first->second;
      largest = std::max({largest, std::abs(std::remainder(jump.x, 1)), std::abs(std::remainder(jump.y, 1))});
    }
  }
  return largest;
}

TEST_CASE("an image runs on across the cells of a column, also through a Boolean") {
  for (const std::string content : {"box()", "difference{box() | scale(0.5, 0.5, 2) box()}"}) {
    CHECK(largest_jump("across", content) < 1e-5);
    CHECK(largest_jump("each", content) > 0.2);
  }
  CHECK_HAS(error_of_chain(R"(tile_mesh("plain_empty_rect", images = "across") box())"), "cannot be unrolled");
}

}  // namespace
}  // namespace sgen::test
