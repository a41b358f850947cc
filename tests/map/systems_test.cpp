#include "map/maps.hpp"

namespace sgen::test {
namespace {

Built lots_of(const std::string& map, const std::string& more = "") {
  return build_on(map, R"(A = footprints("m")" + more + "); A --> prism();");
}

TEST_CASE("lengths are true metres in any system") {
  // On a sphere Web Mercator doubles lengths at 60 degrees. The ellipsoid's radii there are 1.00252 and 1.00083 times
  // the sphere's.
  const Built mercator = lots_of(map_of({map_box(2'782'987.27 - 20, 8'399'737.89 - 10, 40, 20)}, "EPSG:3857"));
  CHECK(mercator.number("volume") == about(200 * 1.00252 * 1.00083, 2e-4));
  CHECK(mercator.stats["geolocation"]["longitude"] == about(25));
  CHECK(mercator.stats["geolocation"]["latitude"] == about(60));
  CHECK(mercator.stats["center"][0] == about(2'782'987.27));

  const std::string feet = map_box(990'000, 200'000, 100, 50);
  const double square_metres = 5000 * (1200 / 3937.0) * (1200 / 3937.0);
  CHECK(lots_of(map_of({feet}, "urn:ogc:def:crs:EPSG::2263")).number("volume") == about(square_metres, 2e-4));
  CHECK(lots_of(map_of({feet}), R"(, crs = "EPSG:2263")").number("volume") == about(square_metres, 2e-4));
  CHECK(lots_of(map_of({feet}, "EPSG:2263"), R"(, crs = "local")").number("volume") == about(5000));

  // A degree at the equator is 111,319 m wide and 110,574 m long, and a grad is 0.9 of that.
  const std::string small = map_box(1, 0, 0.001, 0.001);
  CHECK(lots_of(map_of({small}, "EPSG:6706")).number("volume") == about(111.319 * 110.574, 1e-4));
  CHECK(lots_of(map_of({small}, "EPSG:4807")).number("volume") == about(0.81 * 111.319 * 110.574, 1e-4));
}

TEST_CASE("a true grid stays as it stands, whichever axis its definition has first") {
  const Built finnish = lots_of(map_of({map_box(25'499'995, 6'672'000, 10, 6)}, "EPSG:3879"));
  check_bounds(finnish, {-5, -3, 0, 5, 3, 1});
  CHECK(finnish.stats["geolocation"]["longitude"] == about(25));
  CHECK_FALSE(lots_of(map_of({map_box(500, 0, 10, 6)})).stats.contains("geolocation"));
}

TEST_CASE("the root of a glTF file says where on the earth it is") {
  const Scratch scratch;
  scratch.write("m", map_of({map_box(11, 48, 0.001, 0.001)}));
  scratch.write("a.rule", R"(A = footprints("m", [11, 48]); A --> prism();)");
  REQUIRE(scratch.sgen({"a.rule", "-o", "a.gltf"}).code == 0);
  CHECK(Json::parse(scratch.read("a.gltf"))["nodes"][0]["extras"]["geolocation"] ==
        Json{{"longitude", 11}, {"latitude", 48}});
}

TEST_CASE("like lays a map in the frame of another, across systems") {
  const Scratch scratch;
  // The middle of a zone of UTM has the easting 500,000, and the scale 0.9996.
  scratch.write("utm", map_of({map_box(499'990, -10, 20, 20)}, "EPSG:32632"));
  scratch.write("degrees", map_of({map_point(9.001, 0)}));
  scratch.write("plan", map_of({map_box(1000, 0, 20, 20)}));
  const auto place = [&](const std::string& root) {
    return printed_by(
        build_file(scratch.write("a.rule", "A = " + root + "; A --> print(round(100 * scope.origin) / 100) box();")));
  };
  CHECK(place(R"(points("degrees", like = "utm"))") == "[111.28, 0, 0]");
  CHECK(place(R"(footprints("utm", like = "degrees"))") == "[-111.32, 0, 0]");
  CHECK(place(R"(points("degrees", [500100, 0], like = "utm"))") == "[11.28, 0, 0]");
  CHECK_HAS(error_in([&] { place(R"(points("degrees", like = "plan"))"); }),
            "'plan' does not say where on the earth it lies");
}

TEST_CASE("all roots on one file share its centre, and then no kind of feature is reported as skipped") {
  const std::string map = map_of({map_box(1000, 0, 20, 10), map_point(1100, 5), map_line({{1010, 55}, {1010, 65}})});
  const Built built = build_on(map, R"(A = footprints("m"); A --> prism(); P = points("m"); P --> print(scope.origin);
                                       L = lines("m"); L --> print(scope.origin);)");
  CHECK(printed_by(built) == "[90, 0, 0]; [0, 50, 0]");
  CHECK(built.messages.size() == 2);
  CHECK(build_on(map, R"(P = points("m"); P --> box();)").log() == "");
  CHECK_HAS(build_on(map_of({map_point(900, 0)}), R"(L = lines("m"); L --> box();)").log(), "there are no lines");
}

TEST_CASE("a doubtful or unknown system is named") {
  const std::string plan = map_of({map_box(0, 0, 2, 1)});
  CHECK_HAS(lots_of(plan).log(), R"(hint: in 'm': as degrees, these coordinates span tens of kilometres)");
  CHECK(lots_of(plan, R"(, crs = "local")").log() == "");
  CHECK_HAS(error_in([&] { lots_of(plan, R"(, crs = "EPSG:999999")"); }),
            "the coordinate system 'EPSG:999999' is unknown");
  CHECK_HAS(error_in([&] { lots_of(plan, R"(, crs = "Mercator")"); }), "'Mercator' is unknown");
  CHECK_HAS(error_in([&] { lots_of(plan, R"(, layer = "roads")"); }), "'m' has no layers");
  const Built named = lots_of(map_of({map_box(0, 0, 2, 1)}, "my grid"));
  CHECK(named.number("volume") == about(2));
  CHECK_HAS(named.log(), "hint: the coordinate system 'my grid' is unknown, so it is taken for metres");
  // As degrees these would evidently be swapped.
  CHECK(lots_of(map_of({map_box(30, 120, 1, 1)}), R"(, crs = "local")").number("volume") == about(1));
}

TEST_CASE("data finds tags however they are packed, follows paths, and tries a list of keys") {
  const auto found = [](const std::string& properties, const std::string& expression) {
    return printed_by(build_on(map_of({map_point(500, 0, properties)}),
                               R"(A = points("m"); A --> print()" + expression + ") box();"));
  };
  CHECK(found(R"("tags": {"height": "60 m"})", R"(data("height", 0), data("tags.height", 0))") == "60 60");
  CHECK(found(R"("tags": {"height": 60}, "height": 7)", R"(data("height", 0))") == "7");
  CHECK(found(R"("tags": "{\"height\": 60}")", R"(data("height", 0))") == "60");
  CHECK(found(R"("other_tags": "\"a\"=>NULL,\"name\"=>\"The \\\"Tower\\\", =>\",\"b\"=>\"2\"")",
              R"(data("name", ""), data("b", 0), data_keys())") == R"(The "Tower", => 2 ["b", "name"])");
  CHECK(found(R"("names": {"common": [{"fi": "Tori"}]})", R"(data("names.common.0.fi", ""))") == "Tori");
  CHECK(found(R"("a": "tall", "c": 3, "d": 4)", R"(data(["a", "b", "c", "d"], 0), data([], 5))") == "3 5");
  CHECK_HAS(error_of_chain(R"(print(data([1], 0)))"), "or a list of them");
}

TEST_CASE("a sequence of GeoJSON texts is one map, and a fault in it has its line") {
  const std::string one = map_box(500, 0, 2, 1, R"("name": "} {")"), two = map_box(510, 0, 3, 1);
  CHECK(lots_of(one + "\n" + two + "\n").number("volume") == about(5));
  CHECK(lots_of("\x1e" + one + "\r\n\x1e" + two).number("volume") == about(5));
  CHECK(lots_of("\x1e" + one + "\n").number("volume") == about(2));
  CHECK_HAS(error_in([&] { lots_of(one + "\n" + two + "\n" + two.substr(0, 40)); }), "m:3:");
}

}  // namespace
}  // namespace sgen::test
