#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/angles.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string square(double x, double y, double w, double h) {
  return fmt::format("[[[{0}, {1}], [{2}, {1}], [{2}, {3}], [{0}, {3}], [{0}, {1}]]]", x, y, x + w, y + h);
}

std::string feature(const std::string& rings, const std::string& more = R"("properties": null)",
                    const std::string& type = "Polygon") {
  return fmt::format(R"({{"type": "Feature", {}, "geometry": {{"type": "{}", "coordinates": {}}}}})", more, type,
                     rings);
}

std::string collection(const Words& features, const std::string& more = "") {
  return fmt::format("{{\"type\": \"FeatureCollection\", {}\"features\": [\n{}]}}", more, fmt::join(features, ",\n"));
}

Built from(const std::string& json, const std::string& chain = "prism()", const std::string& more = "") {
  const Scratch scratch;
  scratch.write("map.geojson", json);
  return build_file(scratch.write("a.rule", R"(A = footprints("map.geojson")" + more + "); A --> " + chain + ";"));
}

std::string refusal_of(const std::string& json) {
  return error_in([&] { from(json); });
}

TEST_CASE("degrees become metres about the centre") {
  // On WGS 84, a degree at 60 degrees north is 55,800 m wide and 111,412 m long.
  const Built built = from(feature(square(9.95, 59.9995, 0.1, 0.001)));
  CHECK(built.number("volume") == about(5580 * 111.412, 1e-4));
  CHECK(built.stats["center"][0] == about(10));
  CHECK(built.stats["center"][1] == about(60));
  const Built aside = from(feature(square(10, 60.2, 0.001, 0.001)), "prism()", ", center = [10, 60]");
  CHECK(aside.stats["bounds"]["min"][1] == about(0.2 * 111'414, 1e-4));
  CHECK(aside.stats["center"] == Json::array({10, 60}));
  CHECK(from(collection({feature(square(179.998, 0, 0.001, 0.001)), feature(square(-179.999, 0, 0.001, 0.001))}))
            .stats["bounds"]["max"][0] == about(222.64, 1e-4));
}

TEST_CASE("projected files are metres") {
  check_bounds(from(feature(square(691'000, 5'334'000, 10, 6))), {-5, -3, 0, 5, 3, 1});
  const auto crs = [](const std::string& name) {
    return R"("crs": {"type": "name", "properties": {"name": ")" + name + "\"}}, ";
  };
  check_bounds(from(collection({feature(square(0, 0, 10, 6))}, crs("urn:ogc:def:crs:EPSG::25832"))),
               {-5, -3, 0, 5, 3, 1});
  check_bounds(from(feature(square(0, 0, 80, 120))), {-40, -60, 0, 40, 60, 1});
  for (const char* name : {"urn:ogc:def:crs:OGC:1.3:CRS84", "EPSG:4326"}) {
    CHECK(from(collection({feature(square(0, 0, 0.001, 0.001))}, crs(name))).number("volume") ==
          about(111.319 * 110.574, 1e-4));
  }
}

TEST_CASE("data reads a property as its default is") {
  const auto read_as = [](const std::string& json, const std::string& fallback) {
    const std::string map = feature(square(500, 0, 4, 4), R"("id": "w/1", "properties": {"k\u00e9y": )" + json + "}");
    return from(map, "print(data(\"kéy\", " + fallback + ")) prism()").messages.at(0).message;
  };
  for (const char* twelve : {"12", R"("12")", R"(" 12 m")", R"("12m")", R"("12,0")", R"("1200 cm")"})
    CHECK(read_as(twelve, "3") == "12");
  for (const char* unreadable :
       {"null", R"("tall")", R"("4;5")", R"("1,200")", R"("")", "[1]", "true", R"("nan")", R"("1e999")"})
    CHECK(read_as(unreadable, "3") == "3");
  CHECK(read_as(R"("10 ft")", "3") == "3.048");
  CHECK(read_as("7", R"("none")") == "7");
  CHECK(read_as(R"("yes")", "false") == "true");
}

TEST_CASE("what is no sound polygon is skipped or repaired, with one warning") {
  const Built built = from(collection(
      {feature(square(500, 0, 4, 4)), feature("[1, 2]", R"("id": "lamp")", "Point"),
       R"({"type": "Feature", "geometry": null})", feature("[[[510, 0], [514, 4], [514, 0], [510, 4]]]"),
       feature("[[[520, 0], [521, 0]]]"), feature("[]"),
       feature(fmt::format("[{}, {}]", square(530, 0, 1, 1), square(540, 0, 1, 2)), R"("id": 7)", "MultiPolygon")}));
  CHECK(built.number("volume") == about(16 + 8 + 3));
  CHECK(built.stats["manifold"] == true);
  REQUIRE(built.messages.size() == 1);
  CHECK_HAS(built.log(), "skipped 2 features with no polygon, such as a Point, first feature 2 ('lamp', line 3)");
  CHECK_HAS(built.log(), "skipped 2 features with a ring");
  CHECK_HAS(built.log(), "repaired 1 feature");
}

TEST_CASE("adding a building changes no other") {
  const std::string chain = "extrude(rand(3, 30)) print(scope.sz) prism()";
  const std::string named = feature(square(500, 0, 4, 4), R"("id": 1)"), bare = feature(square(510, 0, 4, 4));
  const Built before = from(collection({named, bare}), chain);
  const Built after =
      from(collection({feature(square(900, 50, 4, 4)), bare, feature(square(600, 0, 5, 5), R"("id": 1)")}), chain);
  CHECK(after.messages[2].message == before.messages[0].message);
  CHECK(after.messages[1].message == before.messages[1].message);
  const Built twins = from(collection({named, feature(square(600, 0, 5, 5), R"("id": 1)")}), chain);
  CHECK(twins.messages[0].message != twins.messages[1].message);
}

TEST_CASE("a file that is not GeoJSON is refused with the place") {
  CHECK_HAS(refusal_of(""), "map.geojson:1:1: error: this file is not JSON");
  CHECK_HAS(refusal_of("{\"type\": \"Feature\",\n \"geometry\": oops}"),
            "map.geojson:2:14: error: this file is not JSON");
  CHECK_HAS(refusal_of(R"({"name": "x"})"), "map.geojson:1:1: error: this file is not GeoJSON");
  CHECK_HAS(refusal_of("[1, 2]"), "not GeoJSON");
  CHECK_HAS(refusal_of(std::string(R"({"type": "Point"})") + '\0' + "{1,"),
            "map.geojson:1:18: error: this file is not JSON");
  CHECK_HAS(refusal_of(std::string(100'000, '[')), "nests more than 200");
  CHECK_HAS(refusal_of(collection({feature(square(0, 0, 1, 1)), feature(R"([[[1, 2], ["3", 4]]])")})),
            "map.geojson:3:");
  CHECK_HAS(refusal_of(feature("[[1, 2], [3, 4], [5, 6]]")), "a position such as");
  CHECK_HAS(error_in([] { from(feature(square(1, 1, 0.001, 0.001)), "prism()", ", center = [500000, 0]"); }),
            "nowhere on the map");
}

TEST_CASE("swapped latitude and longitude show in their range, or in corners that are square only the other way") {
  CHECK_HAS(refusal_of(collection({feature(square(35.68, 139.69, 0.001, 0.001))})), "map.geojson:2:");
  CHECK_HAS(refusal_of(feature(square(37.77, -122.42, 0.001, 0.001))), "evidently swapped");
  const auto houses = [](double longitude, double latitude, bool is_swapped) {
    Words features;
    for (int i = 0; i < 20; ++i) {
      Words points;
      for (const double angle : {30, 120, 210, 300, 30}) {
        const double x = longitude + 1e-3 * i + 1e-4 * sine_cosine(angle).cosine / sine_cosine(latitude).cosine;
        const double y = latitude + 1e-4 * sine_cosine(angle).sine;
        points.push_back(fmt::format("[{}, {}]", is_swapped ? y : x, is_swapped ? x : y));
      }
      features.push_back(feature(fmt::format("[[{}]]", fmt::join(points, ", "))));
    }
    return collection(features);
  };
  CHECK_HAS(refusal_of(houses(-74, 40.7, true)), "evidently swapped");
  CHECK_HAS(from(houses(11.5, 48.1, true)).log(), "check that positions are [longitude, latitude]");
  CHECK(from(houses(11.5, 48.1, false)).log() == "");
  CHECK(from(houses(-68.1, -67.6, false)).log() == "");
}

}  // namespace
}  // namespace sgen::test
