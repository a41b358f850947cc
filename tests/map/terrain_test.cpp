#include "map/maps.hpp"

namespace sgen::test {
namespace {

// Five by three cells of 10 m, on the plane z = 100 + (x - 1000) / 10 + (y - 2000) / 5, with a gap in the middle.
const std::string sloping_grid = R"(ncols 5
nrows 3
xllcorner 1000
yllcorner 2000
cellsize 10
NODATA_value -9999
105.5 106.5 107.5 108.5 109.5
103.5 104.5 -9999 106.5 107.5
101.5 102.5 103.5 104.5 105.5
)";

Built terrain_with(const std::string& arguments, const std::string& map = "", const std::string& grid = sloping_grid) {
  const Scratch scratch;
  scratch.write("heights", grid);
  scratch.write("m", map);
  return build_file(scratch.write("a.rule", R"(S = origin(); S --> { tag("g") terrain("heights")" + arguments + R"()
      | for (p in [[0, 0], [10, 5]]) print(round(1000 * ray("g", [p.x, p.y, 999], [0, 0, -1]).z) / 1000) };)"));
}

TEST_CASE("a terrain is a solid through the heights where they lie, with its gaps filled") {
  for (const char* cell : {"", ", 10", ", 2.5"}) {
    const Built built = terrain_with(cell);
    CHECK(printed_by(built) == "105.5; 107.5");
    CHECK(built.mesh().is_solid());
    check_bounds(built, {-25, -15, 100, 25, 15, 109.5});
    CHECK(built.number("volume") == about(1500 * 5.5));
  }
  CHECK(printed_by(terrain_with("", "", "\xEF\xBB\xBF" + sloping_grid)) == "105.5; 107.5");
  CHECK(terrain_with(", 1000").mesh().is_solid());
}

TEST_CASE("a terrain lies in the frame of a map, and may be cut to it") {
  const std::string map = map_of({map_box(1014, 2009, 2, 2)});
  CHECK(printed_by(terrain_with(R"(, like = "m")", map)) == "103.5; 105.5");
  const Built cut = terrain_with(R"(, like = "m", margin = 12)", map);
  CHECK(cut.stats["bounds"]["max"][0] == about(15));
  CHECK_HAS(terrain_with(R"(, like = "m")", map_of({map_box(920, 2009, 190, 2)})).log(), "covers only a part of 'm'");
}

TEST_CASE("a raster that cannot serve is refused with the cause") {
  const auto refusal = [](const std::string& arguments, const std::string& map,
                          const std::string& grid = sloping_grid) {
    return error_in([&] { terrain_with(arguments, map, grid); });
  };
  CHECK_HAS(refusal(R"(, like = "m")", map_of({map_box(6049, 2009, 2, 2)})),
            "the raster 'heights' misses the map 'm', whose middle is 5.0 km");
  CHECK_HAS(refusal(R"(, like = "m")", map_of({map_box(11, 48, 0.001, 0.001)})),
            "'heights' does not say where on the earth");
  CHECK_HAS(refusal("", "", sloping_grid.substr(0, sloping_grid.size() - 6) + "n/a"),
            "line 9 has 'n/a' where a number");
  CHECK_HAS(refusal(", 0.001", ""), "the limit is 1,000,000");
  CHECK_HAS(refusal("", "", sloping_grid.substr(0, sloping_grid.size() - 20)), "truncated");
  CHECK_HAS(refusal("", "", "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value 0\n0\n"),
            "only gaps");
  CHECK_HAS(refusal("", "", "ncols 90000\nnrows 90000\nxllcorner 0\nyllcorner 0\ncellsize 1\n0 0\n"),
            "the limit is 100 million");
  CHECK_HAS(refusal("", "", map_of({})), "has features and no heights");
  CHECK_HAS(refusal_on(sloping_grid, R"(A = lines("m"); A --> box();)"), "'m' is a raster, which has no lines");
}

}  // namespace
}  // namespace sgen::test
