#include <fmt/format.h>

#include <numbers>
#include <set>

#include "base/angles.hpp"
#include "support/support.hpp"
#include "surface/point_drift.hpp"

namespace sgen::test {
namespace {

using std::numbers::pi;

const std::string torus =
    "fn(u, v) [(3 + cos(360 * v)) * cos(360 * u), (3 + cos(360 * v)) * sin(360 * u), sin(360 * v)]";
const std::string globe =
    "fn(u, v) [2 * sin(180 * v) * cos(360 * u), 2 * sin(180 * v) * sin(360 * u), -2 * cos(180 * v)]";

double gap_of(const std::string& tiling) { return build_chain(tiling + " box()").report("tile.gap", "max"); }

void check_solid(const Built& built, int genus, int parts = 1) {
  CHECK(built.stats["closed"] == true);
  CHECK(built.stats["manifold"] == true);
  CHECK(built.stats["parts"] == parts);
  CHECK(built.stats["genus"] == genus);
}

TEST_CASE("Coherent Point Drift finds a known transform from shuffled, noisy points") {
  Dice dice(3);
  for (int round = 0; round < rounds(10); ++round) {
    const auto [sine, cosine] = sine_cosine(dice.between(-40, 40));
    const auto [up, level] = sine_cosine(dice.between(-20, 20));
    const Transform known =
        Transform{{dice.between(-2, 2), dice.between(-2, 2), 1}, {{{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}}} *
        Transform{{}, {{{1, 0, 0}, {0, level, up}, {0, -up, level}}}}.scaled(Vec3{1, 1, 1} * dice.between(0.6, 1.8));
    std::vector<Vec3> source, target;
    for (int i = 0; i < 40; ++i) {
      source.push_back({dice.between(-3, 3), dice.between(-1.5, 1.5), dice.between(-0.7, 0.7)});
      target.push_back(known.point(source.back()) +
                       Vec3{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)} * 0.01);
      std::swap(target.back(), target[dice.whole(0, i)]);
    }
    const Transform found = surface::coherent_point_drift(source, target);
    CHECK(found.is_square(1e-12));
    for (const Vec3& point : source) CHECK(length(found.point(point) - known.point(point)) < 0.015);
  }
}

TEST_CASE("exact cells unite into one solid with no gap, on every shell and grid") {
  const std::vector<std::tuple<std::string, int, int>> shells{
      {"tile_wall(3, 3, 1", 0, 1},
      {"tile_column(5, 2, 1", 1, 1},
      {"tile_star(8, 2, 1", 1, 1},
      {"tile_dome(8, 1", 1, 1},
      {"tile(fn(u, v) [4 * u, 4 * v, 2 * u * v + sin(200 * u) / 2], 3, 2", 0, 1},
      {"tile(" + torus + ", 6, 4, thickness = 0.2", 2, 2},
      {R"(tile_mesh("ball", thickness = 0.2)", 0, 2}};
  const Scratch scratch;
  scratch.write("ball.rule", "A = origin(); A --> sphere(2, segments = 6);");
  for (const auto& [start, genus, parts] : shells) {
    for (const char* grid : {"square", "hex"}) {
      const std::string tiling = fmt::format(R"({}, grid = "{}") prism())", start, grid);
      INFO(tiling);
      const Built loose = build_file(scratch.write("loose.rule", "A = origin(); A --> " + tiling + ";"));
      const Built united = build_file(scratch.write("united.rule", "A = origin(); A --> union " + tiling + ";"));
      check_solid(united, genus, parts);
      CHECK(united.report("tile.gap", "max") == 0);
      CHECK(loose.number("volume") == about(united.number("volume"), 1e-4));
      for (const char* fit : {"rigid", "cpd"}) {
        const Built stiff = build_file(scratch.write(
            "stiff.rule",
            fmt::format(R"(A = origin(); A --> {}, grid = "{}", fit = "{}") prism();)", start, grid, fit)));
        CHECK(stiff.stats["parts"] == loose.stats["parts"]);
        CHECK((stiff.report("tile.gap", "max") > 0) == !start.starts_with("tile_wall"));
      }
    }
  }
}

TEST_CASE("the structures have the sizes of Sayed's equations") {
  const double r = 16 / (2 * pi), s = (2 * r + 1) / (2 * r - 1);
  const Built star = build_chain(R"(tile_star(16, 3, 1) report("w", scope.sx) report("r", norm(scope.origin)) box())");
  CHECK(star.report("w", "min") == about(1));
  CHECK(star.report("w", "max") == about(s * s));
  CHECK(star.report("r", "min") == about(r));
  CHECK(star.number("volume") == about(pi * (r - 0.5) * (r - 0.5) * (std::pow(s, 6) - 1) / 4, 0.003));

  const Built dome = build_chain(R"(tile_dome(16, 1) report("r", norm(scope.origin)) box())");
  CHECK(dome.report("r", "count") == 64);
  CHECK(dome.report("r", "min") == about(r * s * s * s));
  CHECK(dome.stats["bounds"]["min"][2] == about(0));
  CHECK(build_chain(R"(tile_dome(16, 1, grid = "hex") prism())").stats["bounds"]["min"][2] == about(0));
  check_bounds(build_chain(R"(tile_wall(4, 3, 2, grid = "hex") prism())"),
               {-4.5, -0.5, 0, 4.5, 0, 10 / std::sqrt(3.0)});
  check_bounds(build_chain("tile_wall(2, 1, 2, thickness = 1, overlap = 0.5) box()"), {-2.5, -1, -0.5, 2.5, 0, 2.5});
}

TEST_CASE("the gap of rigid cells on a column is that of a polygon around a circle") {
  for (const int n : {8, 16, 32}) {
    const double half = pi / n, outer = n / (2 * pi) + 0.25;
    const double rigid = gap_of(fmt::format(R"(tile_column({}, 2, 1, fit = "rigid"))", n));
    CHECK(rigid == about(2 * (outer * std::sin(half) - std::cos(half) / 2)));
    CHECK(gap_of(fmt::format(R"(tile_column({}, 2, 1, fit = "cpd"))", n)) < rigid);
  }
}

TEST_CASE("no fit turns a cell over or around") {
  for (const char* start : {"tile_column(3, 2, 1", "tile_column(8, 2, 1", "tile_dome(4, 1", "tile_dome(16, 1"}) {
    for (const char* rest :
         {R"(fit = "cpd")", R"(fit = "cpd", grid = "hex")", R"(fit = "rigid")", R"(fit = "exact")"}) {
      INFO(start, rest);
      const Built built = build_chain(fmt::format(R"({}, {}) {{{{label("cell") | box()}}}})", start, rest));
      for (const Json& label : built.stats["labels"]) {
        const Json &origin = label["origin"], &axes = label["axes"];
        CHECK(axes[1][2] > 0.2);
        CHECK(axes[0][2] == about(0));
        CHECK(origin[0].get<double>() * axes[2][0].get<double>() + origin[1].get<double>() * axes[2][1].get<double>() >
              0);
      }
    }
  }
}

TEST_CASE("poles close, and tilings nest in each other, in Booleans, in fields and around rewrites") {
  const Built shell = build_chain("union tile(" + globe + ", 8, 4, thickness = 0.5) box()");
  check_solid(shell, 0, 2);
  CHECK(shell.number("volume") == about(4 * pi / 3 * (2.5 * 2.5 * 2.5 - 8), 0.01));

  // A tube of radius 2 to 2.5, 2 pi high.
  const double tube = pi * 2.25 * 2 * pi;
  const auto volume_of = [](const std::string& content) {
    return build_chain("tile_column(4, 2, pi, thickness = 0.5) " + content).number("volume");
  };
  CHECK(volume_of("box()") == about(tube, 0.003));
  CHECK(volume_of("difference{box() | scale(0.5, 0.5, 1) box()}") == about(0.75 * tube, 0.003));
  CHECK(volume_of("hull box()") == about(tube, 0.003));
  CHECK(volume_of("assemble([]) box()") == about(tube, 0.003));
  CHECK(volume_of("assemble([]) union box()") == about(tube, 0.003));
  CHECK(volume_of("tile(fn(u, v) [u - 0.5, v - 0.5, 0] * pi, 2, 3, thickness = 0.5) union box()") ==
        about(tube, 0.003));
  CHECK(
      build_chain("mirror_x union tile_column(4, 2, pi, thickness = 0.5) difference{box() | scale(0.5, 0.5, 1) box()}")
          .stats["genus"] == 9);
  CHECK(build_chain("field(0.1) tile_column(4, 2, pi, thickness = 0.5) blend(0.1) box()").stats["genus"] == 1);
}

TEST_CASE("a motif is worked once for all cells, whatever their size, and alike on any number of threads") {
  for (const char* fit : {"exact", "rigid"}) {
    const std::string rules =
        fmt::format(R"(import "motifs.rule"; A = origin(); A --> tile_dome(16, 1, fit = "{}") Motif(4, 4, 0.5);)", fit);
    int worked = 0;
    const Built built = build(rules, {}, {.threads = 4, .on_detail = [&](const std::string&) { ++worked; }});
    CHECK(worked == 1);
    CHECK(built.stats["parts"] == 64);
    CHECK(built.stats["closed"] == true);
    CHECK(built.obj == build(rules, {}, {.threads = 1}).obj);
  }
}

TEST_CASE("trimmed motifs are flush with their neighbours") {
  for (const char* tiling :
       {R"(tile_column(6, 2, 1, grid = "hex") Motif(6, 6, 0.667))", "tile_dome(8, 1) Motif(4, 4, 0.5)"}) {
    CHECK(build(fmt::format(R"(import "motifs.rule"; A = origin(); A --> union {};)", tiling)).stats["parts"] == 1);
  }
}

TEST_CASE("many cells, parcels and points come out alike on any number of threads") {
  const std::string rules = R"(A = polygon([[0, 0], [90, 0], [90, 30], [40, 30], [40, 70], [0, 70]]);
      A --> { parcels(3) inset(0.1) roof_hip(rand(20, 50)) | scatter(9000) box() | tile(fn(u, v) [u, v, u * u] * 50, 70, 70) pyramid() };)";
  const Built one = build(rules, {}, {.threads = 1}), several = build(rules, {}, {.threads = 4});
  CHECK(one.report("tile.gap", "count") == 1);
  CHECK(one.stats == several.stats);
  CHECK((one.obj == several.obj));
}

TEST_CASE("bad tilings are refused") {
  CHECK_HAS(error_of_chain("tile(fn(u, v) [u, 0, 0], 2, 2) box()"), "shrinks to a line or a point");
  CHECK_HAS(error_of_chain("tile(fn(u, v) [u + v, u + v, 0], 2, 2) box()"), "shrinks to a line or a point");
  CHECK_HAS(error_of_chain("tile(fn(u, v) [max(u, 0.5), v, 0], 4, 2) box()"), "shrinks to a line or a point");
  CHECK_HAS(error_of_chain("tile(3, 2, 2) box()"), "must be a function");
  CHECK_HAS(error_of_chain("tile(" + torus + R"(, 4, 3, grid = "hex") box())"), "make nv even");
  CHECK_HAS(error_of_chain(R"(tile_wall(2, 2, 1, fit = "tight") box())"), R"("rigid", "cpd" or "exact")");
  CHECK_HAS(error_of_chain("tile_star(3, 2, 1) box()"), "use 4 or more");
  CHECK_HAS(error_of_chain("tile_star(8, 5000, 1) box()"), "too large");
  CHECK_HAS(error_of_chain("tile_wall(2000, 2000, 1) box()"), "the limit is 1,000,000");
  CHECK_HAS(error_of_chain("tile_dome(8, 1) box(1e4, 1e4, 1)"), "keep it near the size of its cell");
}

TEST_CASE("a sweep gives more than 50 distinct watertight motifs, each with its symmetry") {
  const Scratch scratch;
  const Run run =
      scratch.sgen({"sweep", (source_folder() / "grammars/std/motif.rule").string(), "--vary", "sides", "--vary",
                    "folds=4,5,6", "--vary", "trim", "--unique", "--require", "closed && manifold", "-o", "out"});
  REQUIRE_MESSAGE(run.code == 0, run.err);
  int count = 0;
  std::set<int> symmetries;
  const Json manifest = Json::parse(scratch.read("out/manifest.json"));
  for (const Json& variant : manifest["variants"]) {
    INFO(variant["attrs"].dump());
    REQUIRE(variant["status"] == "ok");
    const int folds = variant["attrs"]["folds"];
    const int order = variant["attrs"]["trim"] == true ? std::gcd(folds, variant["attrs"]["sides"].get<int>()) : folds;
    const auto [sine, cosine] = turn_fraction(1, order);
    std::vector<Vec3> points = Obj(scratch.read("out/" + variant["files"][0]["path"].get<std::string>())).vertices;
    std::sort(points.begin(), points.end());
    int strays = 0;
    for (const Vec3& point : points) {
      const Vec3 turned{point.x * cosine - point.y * sine, point.x * sine + point.y * cosine, point.z};
      const auto first = std::lower_bound(points.begin(), points.end(), turned - Vec3{1e-5, 0, 0});
      const auto last = std::lower_bound(first, points.end(), turned + Vec3{1e-5, 0, 0});
      strays += std::none_of(first, last, [&](Vec3 other) { return length(other - turned) < 1e-5; }) ? 1 : 0;
    }
    CHECK(strays == 0);
    symmetries.insert(order);
    ++count;
  }
  CHECK(count > 50);
  CHECK((symmetries.contains(4) && symmetries.contains(5) && symmetries.contains(6)));
}

}  // namespace
}  // namespace sgen::test
