#include "map/streets.hpp"

#include "base/angles.hpp"
#include "map/maps.hpp"
#include "map/read_geojson.hpp"
#include "outline/rings.hpp"

namespace sgen::test {
namespace {

Built paved(const Words& lines, const std::string& width = "10") {
  return build_on(map_of(lines),
                  fmt::format(R"(S = streets("m", {0}, [0, 0], "local"); B = blocks("m", {0}, [0, 0], "local");
      S --> report(data("street:part", ""), scope.area) report("length", scope.length) prism();
      B --> report("block", scope.area);)",
                              width));
}

TEST_CASE("streets have square ends, mitred bends, and a lot for each stretch and junction") {
  const Built cross = paved({map_line({{-50, 0}, {50, 0}}), map_line({{0, -50}, {0, 50}})});
  CHECK(cross.log() == "");
  CHECK(cross.report("junction") == about(100));
  CHECK(cross.report("stretch", "count") == 4);
  CHECK(cross.report("length") == about(180));
  check_bounds(cross, {-50, -50, 0, 50, 50, 1});

  const Built tee = paved({map_line({{-50, 0}, {50, 0}}, R"("w": 12)"), map_line({{0, 0}, {0, 50}}, R"("w": 4)"),
                           map_line({{-50, 9}, {50, 9}})},
                          R"(fn() data("w", 0))");
  CHECK(tee.report("junction") == about(48));
  CHECK(tee.number("volume") == about(1200 + 4 * 44));

  // Where just two lines meet, there is a bend and no junction.
  for (const Words& square : {Words{map_line({{0, 0}, {40, 0}, {40, 40}, {0, 40}, {0, 0}})},
                              Words{map_line({{0, 0}, {40, 0}, {40, 40}}), map_line({{0, 0}, {0, 40}, {40, 40}})}}) {
    const Built ring = paved(square);
    CHECK(ring.report("stretch") == about(2500 - 900));
    CHECK(ring.report("stretch", "count") == square.size());
    CHECK(ring.report("block") == about(900));
  }
}

TEST_CASE("lines on different layers meet only at a point that both have") {
  const std::string road = map_line({{-50, 0}, {0, 0}, {50, 0}});
  const Built bridge = paved({road, map_line({{9, -50}, {9, 50}}, R"("layer": "1")")});
  CHECK(bridge.report("stretch", "count") == 2);
  CHECK(bridge.number("volume") == about(2000));
  const Built ramp = paved({road, map_line({{0, 0}, {0, 50}}, R"("layer": 1)")});
  CHECK(ramp.report("junction", "count") == 1);
  CHECK(ramp.number("volume") == about(1450));
  CHECK(paved({road, road}).number("volume") == about(1000));
}

TEST_CASE("a line and a stretch have their path, which moves with the scope") {
  const std::string map = map_of({map_line({{10, 20}, {10, 50}, {10, 50}, {50, 50}})});
  for (const std::string root : {"lines(", "streets(width = 2, file = "}) {
    const Built built = build_on(map, "A = " + root + R"("m", center = [0, 0], crs = "local"); A --> move(0, 0, 5)
        { print(scope.length) | pipe(rectangle(2, 2), scope.path, 1) | along(scope.path, 3) print(round(scope.origin)) };)");
    CHECK(printed_by(built) == "70; [10, 20, 5]; [15, 50, 5]; [50, 50, 5]");
    check_bounds(built, {9, 20, 4, 50, 51, 6});
  }
  const Built there_and_back = build_on(map_of({map_line({{900, 0}, {910, 0}, {900, 0}})}),
                                        R"(A = lines("m"); A --> pipe(ngon(4, 1), scope.path);)");
  CHECK(there_and_back.stats["closed"] == true);
  CHECK_HAS(error_of_chain("pipe(ngon(4, 1), scope.path)"), "stems from no line");
  CHECK_HAS(refusal_on(map, R"(A = streets("m", fn() -1, crs = "local"); A --> prism();)"),
            "the width of feature 1 (line 2) must be a number from 0");
  CHECK_HAS(refusal_on(map, R"(A = blocks("m", "wide"); A --> prism();)"), "or a function such as");
}

// Streets within a ring road, from junctions that have many arms, are close together, or have arms nearly in line.
Words tangled_lines(Dice& dice) {
  Words lines{map_line({{-100, -100}, {100, -100}, {100, 100}, {-100, 100}, {-100, -100}}, R"("w": 8)")};
  Vec2 hub;
  for (int junction = dice.whole(1, 5); junction > 0; --junction) {
    const double step = dice.pick({0.002, 0.05, 1.0, 6.0, 15.0});
    hub = hub + Vec2{dice.between(-step, step), dice.pick({0.0, step})};
    hub = {std::clamp(hub.x, -30.0, 30.0), std::clamp(hub.y, -30.0, 30.0)};
    double angle = dice.pick({0.0, 45.0, dice.between(0, 360)});
    for (int arm = dice.whole(1, 9); arm > 0; --arm) {
      std::vector<Vec2> points{hub};
      double heading = angle += dice.pick({1e-7, 0.01, 2.0, 15.0, 90.0, 180.0, dice.between(0, 360)});
      for (int leg = dice.whole(1, 3); leg > 0; --leg) {
        points.push_back(points.back() + Vec2{sine_cosine(heading).cosine, sine_cosine(heading).sine} *
                                             dice.pick({0.3, 3.0, 18.0, 18.0}));
        heading += dice.pick({0.0, 1e-4, 20.0, -90.0, 170.0, 180.0});
      }
      lines.push_back(map_line(points, fmt::format(R"("w": {})", dice.pick({1.0, 7.0, 7.0, 12.0}))));
    }
  }
  return lines;
}

bool holds(const outline::Lot& lot, Vec2 point) {
  const Vec2 inner = seen_along(lot.scope.inverse().point({point.x, point.y, 0}), 2);
  int turns = 0;
  for (const Ring& ring : lot.outline->profile.rings) turns += winding_number(ring, inner);
  REQUIRE((turns == 0 || turns == 1));
  return turns == 1;
}

TEST_CASE("streets never overlap, pave their lines, and with their blocks cover their land") {
  for (int round = 0; round < rounds(60); ++round) {
    Dice dice(round);
    const Words lines = tangled_lines(dice);
    INFO(round, ": ", map_of(lines));
    const Built built = paved(lines, R"(fn() data("w", 0))");
    CHECK(built.log() == "");
    CHECK(built.stats["closed"] == true);
    CHECK(built.number("volume") + built.report("block") == about(208 * 208, 1e-7));

    const MapFile file = read_geojson("m", map_of(lines));
    const std::vector<MapShape> shapes = shapes_of(file, FeatureKind::line, {Vec2(), "local"}).shapes;
    std::vector<double> widths;
    for (const MapShape& shape : shapes) widths.push_back(std::get<double>(shape.feature->properties.at("w")));
    const Streets streets(shapes, widths);
    const auto count_in = [](const std::vector<MapShape>& some, Vec2 point) {
      return std::count_if(some.begin(), some.end(), [&](const MapShape& shape) { return holds(shape.lot, point); });
    };
    for (int sample = 0; sample < 40; ++sample) {
      const std::size_t line = dice.whole(0, static_cast<int>(shapes.size()) - 1);
      const std::vector<Vec2>& path = *shapes[line].path;
      const std::size_t leg = dice.whole(1, static_cast<int>(path.size()) - 1);
      const Vec2 along = path[leg] - path[leg - 1],
                 aside = outline::left_of(outline::direction_of(along)) * widths[line];
      const Vec2 on_line =
          seen_along(shapes[line].lot.scope.origin, 2) + path[leg - 1] + along * dice.between(0.05, 0.95);
      CHECK(count_in(streets.lots, on_line + aside * dice.between(-0.3, 0.3)) == 1);
      const Vec2 anywhere{dice.between(-45, 45), dice.between(-45, 45)};
      CHECK(count_in(streets.lots, anywhere) + count_in(streets.blocks, anywhere) == 1);
    }
  }
}

TEST_CASE("streets within a block, which meet no others, are a hole in it") {
  const auto loop = [](double r) { return map_line({{-r, -r}, {r, -r}, {r, r}, {-r, r}, {-r, -r}}); };
  const Built built = paved({loop(100), loop(50), map_line({{-10, 0}, {10, 0}}), map_line({{200, 0}, {300, 0}})});
  CHECK(built.report("block", "count") == 2);
  CHECK(built.report("block", "max") == about(190 * 190 - 110 * 110));
  CHECK(built.report("block", "min") == about(90 * 90 - 200));
  // A narrow path that lies wholly within a wide street is left with nothing.
  CHECK(paved({map_line({{0, 0}, {90, 0}}, R"("w": 10)"), map_line({{9, 2}, {19, 2}}, R"("w": 1)")},
              R"(fn() data("w", 0))")
            .report("stretch", "count") == 1);
}

}  // namespace
}  // namespace sgen::test
