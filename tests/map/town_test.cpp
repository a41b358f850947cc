#include "map/maps.hpp"

namespace sgen::test {
namespace {

// The coordinates are those of the model.
Built town_on(const Words& features, const Variant& more = {}) {
  const Scratch scratch;
  Variant variant = more;
  variant.attributes.insert(
      variant.attributes.end(),
      {{"file", scratch.write("m", map_of(features)).string()}, {"crs", "local"}, {"center", "[0, 0]"}});
  return build_file(source_folder() / "grammars/town.rule", variant);
}

// The box of each face whose material has this colour.
std::vector<Bounds> faces_colored(const Built& built, const std::string& hex) {
  const Obj obj = built.mesh();
  std::vector<Bounds> boxes;
  for (const Obj::Face& face : obj.faces) {
    if (!face.material.starts_with("color_" + hex)) continue;
    boxes.emplace_back();
    for (const Obj::Corner& corner : face.corners) boxes.back().add(obj.vertices[corner.vertex]);
  }
  return boxes;
}

Bounds all_colored(const Built& built, const std::string& hex) {
  Bounds all;
  for (const Bounds& box : faces_colored(built, hex)) all.add(box);
  return all;
}

const std::string window_glass = "34495a", tree_trunk = "5a4030", open_water = "4f8fa8";

double top_of(const Built& built) { return built.stats["bounds"]["max"][2]; }

TEST_CASE("in a town only buildings become buildings, and nothing underground does") {
  const Built built = town_on(
      {map_box(0, 0, 10, 10, R"("building": "yes", "height": 5)"), map_box(20, 0, 30, 30, R"("amenity": "parking")"),
       map_box(-500, -500, 1000, 1000, R"("boundary": "administrative")"),
       map_box(60, 0, 30, 4, R"("railway": "platform", "height": 9)"), map_box(0, 40, 20, 20, R"("name": "Old Town")"),
       map_box(30, 40, 20, 20, R"("building": "no")"),
       map_box(60, 40, 20, 20, R"("building": "train_station", "location": "underground")"),
       map_box(90, 40, 20, 20, R"("building": "parking", "layer": "-2")")});
  CHECK(built.report("buildings") == 1);
  CHECK(top_of(built) == about(5));
  CHECK(built.stats["bounds"]["max"][1] == about(30));
}

TEST_CASE("the town's heights, parts, roofs and colours are as tagged") {
  const Built parts =
      town_on({map_box(0, 0, 30, 20, R"("building": "yes", "height": 40)"),
               map_box(0, 0, 20, 20, R"("building:part": "yes", "height": 8, "building:colour": "Dark Red")"),
               map_box(20, 0, 10, 20, R"("building:part": "yes", "height": 40, "building:colour": "#00f")")});
  CHECK(parts.report("buildings") == 1);
  CHECK(all_colored(parts, "8b0000").max.z == about(8));
  CHECK(all_colored(parts, "0000ff").max.z == about(40));
  for (const Vec3& vertex : parts.mesh().vertices) REQUIRE((vertex.z < 8.001 || vertex.x > 19.5));

  const Built bridge = town_on({map_box(0, 0, 20, 5, R"("building": "bridge", "min_height": 9, "height": 12)")});
  CHECK(bridge.stats["bounds"]["min"][2] == about(9));
  CHECK(top_of(bridge) == about(12));
  const Built canopy = town_on({map_box(0, 0, 20, 10, R"("building": "roof", "height": 5)")});
  CHECK(top_of(canopy) == about(5));
  CHECK(canopy.number("volume") < 70);
  CHECK(town_on({map_box(0, 0, 20, 10, R"("num_floors": 18, "roof_shape": "flat")")}).report("storeys") == 18);

  for (const char* shape : {"gabled", "hipped", "half-hipped", "gambrel", "mansard", "saltbox", "skillion", "pyramidal",
                            "round", "dome", "onion"}) {
    const Bounds roof = all_colored(
        town_on({map_box(
            0, 0, 14, 10,
            fmt::format(
                R"("building": "yes", "height": 12, "roof:height": 5, "roof:shape": "{}", "roof:colour": "lime")",
                shape))}),
        "00ff00");
    CHECK(roof.min.z == about(7));
    CHECK(roof.max.z == about(12));
  }
  for (const auto& [direction, high_end] :
       {std::pair("E", Vec2{0, 5}), {"W", {14, 5}}, {"0", {7, 0}}, {"180", {7, 10}}}) {
    Bounds ridge;
    for (const Vec3& vertex :
         town_on(
             {map_box(0, 0, 14, 10,
                      fmt::format(R"("building": "yes", "height": 9, "roof:shape": "skillion", "roof:direction": "{}")",
                                  direction))})
             .mesh()
             .vertices) {
      if (vertex.z > 8.999) ridge.add(vertex);
    }
    CHECK(length(seen_along(ridge.center(), 2) - high_end) < 1e-4);
  }
}

TEST_CASE("no opening is in a party wall, and doors and shops face the street") {
  const Built built =
      town_on({map_box(0, 0, 8, 14, R"("building": "retail", "building:levels": 3, "roof:shape": "flat")"),
               map_box(8, 0, 8, 14, R"("building": "retail", "building:levels": 6, "roof:shape": "flat")"),
               map_line({{-50, 21}, {50, 21}}, R"("highway": "residential")")});
  int above_neighbour = 0;
  for (const Bounds& pane : faces_colored(built, window_glass)) {
    if (std::abs(pane.center().x - 8) > 0.1) continue;
    CHECK(pane.min.z > 9.3);
    ++above_neighbour;
  }
  CHECK(above_neighbour > 0);
  for (const char* shop_window_or_step : {"55748a", "b8b4ab"}) {
    int on_ground = 0;
    for (const Bounds& face : faces_colored(built, shop_window_or_step)) {
      if (face.max.z > 4) continue;
      CHECK(face.min.y > 13);
      ++on_ground;
    }
    CHECK(on_ground > 0);
  }
  CHECK(all_colored(built, "5b5d62").size().y == about(6.5));
  CHECK(all_colored(built, "c4bfb4").size().y == about(11.5));
}

TEST_CASE("no tree stands in a house or a pond, and the sea is to the right of its coast") {
  const Built built = town_on(
      {map_box(0, 0, 90, 40, R"("natural": "wood")"), map_box(0, 0, 30, 40, R"("building": "yes", "height": 3)"),
       map_box(60, 0, 30, 40, R"("natural": "water")"), map_point(-15, 20, R"("natural": "tree")"),
       map_point(5, 20, R"("natural": "tree")")},
      {.attributes = {{"detail", "1"}, {"paints", R"(["#111111"])"}}});
  int mapped = 0, made_up = 0;
  for (const Bounds& face : faces_colored(built, tree_trunk)) {
    mapped += std::abs(face.center().x + 15) < 1 ? 1 : 0;
    made_up += face.center().x > 29.5 && face.center().x < 60.5 ? 1 : 0;
  }
  CHECK(mapped > 0);
  CHECK(made_up > 0);
  CHECK(mapped + made_up == faces_colored(built, tree_trunk).size());

  const Built coast = town_on({map_line({{-200, -10}, {200, -10}}, R"("natural": "coastline")"),
                               map_line({{-50, 0}, {50, 0}}, R"("highway": "service")")});
  CHECK(std::abs(all_colored(coast, open_water).max.y + 10) < 2);
  CHECK(all_colored(coast, open_water).min.y < -30);
}

TEST_CASE("with a ground, all of the town stands on it") {
  const Scratch scratch;
  const fs::path ground =
      scratch.write("g.asc", "ncols 2\nnrows 2\nxllcorner -200\nyllcorner -200\ncellsize 200\n290 310\n290 310\n");
  const Built built = town_on(
      {map_box(0, 0, 10, 10, R"("building": "yes", "height": 9, "building:colour": "red", "roof:shape": "flat")"),
       map_line({{-50, -9}, {50, -9}}, R"("highway": "residential")"), map_point(30, 9, R"("natural": "tree")")},
      {.attributes = {{"ground", ground.string()}, {"paints", R"(["#111111"])"}}});
  CHECK(all_colored(built, "ff0000").min.z == about(300));
  CHECK(all_colored(built, "ff0000").max.z == about(309));
  CHECK(all_colored(built, "5b5d62").max.z == about(305.16));
  CHECK(all_colored(built, tree_trunk).min.z == about(303));
}

TEST_CASE("the town takes a map from the current folder, with a group, its tags and a floor area for each building") {
  const Scratch scratch;
  scratch.write("mine.geojson", map_of({map_box(500, 0, 12, 8, R"("id": "a\nb", "building:levels": "3")"),
                                        map_box(520, 0, 10, 10, R"("height": "31 m", "roof:colour": "#12")"),
                                        map_box(540, 0, 1, 1, R"("height": -4, "building:levels": "x")")}));
  int faces = 0;
  for (const char* detail : {"-Ddetail=0", "-Ddetail=1", "-Ddetail=2"}) {
    const Run run = scratch.sgen(
        {(source_folder() / "grammars/town.rule").string(), "-Dfile=mine.geojson", detail, "--strict", "--stats", "-"});
    REQUIRE_MESSAGE(run.code == 0, run.err);
    const Json stats = Json::parse(run.out);
    CHECK(stats["reports"]["floor area"]["sum"] == about(3 * 96 + 10 * 100 + 1));
    CHECK(stats["faces"] > std::exchange(faces, stats["faces"]));
  }
  CHECK_HAS(scratch.read("town.obj"), "building_2");
  CHECK(scratch.sgen({(source_folder() / "grammars/town.rule").string(), "-Dfile=mine.geojson", "-o", "t.gltf"}).code ==
        0);
  CHECK_HAS(scratch.read("t.gltf"), R"("extras":{"height":"31 m","roof:colour":"#12"})");
}

TEST_CASE("without their tags, the town's buildings are merged for the web") {
  const Scratch scratch;
  const auto written = [&](const std::string& setting) {
    const std::string town = (source_folder() / "grammars/town.rule").string();
    REQUIRE(scratch.sgen({town, setting, "--engine", "web", "-o", "t.gltf"}).code == 0);
    return scratch.read("t.gltf");
  };
  CHECK_HAS(written("-Dkeep_tags=true"), R"("building 4")");
  CHECK(written("-Dkeep_tags=false").find(R"("building 4")") == std::string::npos);
}

TEST_CASE("each of the town's files can be imported alone") {
  const Scratch scratch;
  for (const auto& [file, handle] : {std::pair("land", "Land"),
                                     {"streets", "Carriageway"},
                                     {"facades", "extrude(9) Facades(3, true)"},
                                     {"buildings", "Building"}}) {
    const Grammar grammar(
        scratch.write("a.rule",
                      fmt::format(R"(import "town/{}.rule"; L = rect(0, 0, 20, 10); L --> set("leisure", "park") {};)",
                                  file, handle)),
        {{source_folder() / "grammars"}});
    CHECK(grammar.generate({}, {.is_pedantic = true}).faces > 0);
  }
}

}  // namespace
}  // namespace sgen::test
