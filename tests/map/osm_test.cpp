#include "map/maps.hpp"

namespace sgen::test {
namespace {

// At the equator a ten-thousandth of a degree is 11.1319 m wide and 11.0574 m long.
constexpr double osm_cell = 11.1319 * 11.0574;

// Node xy lies at (x, y) in those units.
Words osm_nodes() {
  Words nodes;
  for (int id = 11; id < 60; ++id)
    nodes.push_back(fmt::format(R"(<node id="{}" lon="0.000{}" lat="0.000{}"/>)", id, id / 10, id % 10));
  return nodes;
}

std::string osm_way(int id, std::initializer_list<int> nodes, const std::map<std::string, std::string>& tags = {}) {
  std::string way = fmt::format(R"(<way id="{}">)", id);
  for (const int node : nodes) way += fmt::format(R"(<nd ref="{}"/>)", node);
  for (const auto& [key, value] : tags) way += fmt::format(R"(<tag k="{}" v="{}"/>)", key, value);
  return way + "</way>";
}

std::string osm_relation(int id, std::initializer_list<int> ways) {
  std::string relation =
      fmt::format(R"(<relation id="{}"><tag k="type" v="multipolygon"/><tag k="building" v="yes"/>)", id);
  for (const int way : ways) relation += fmt::format(R"(<member type="way" ref="{}" role=""/>)", way);
  return relation + "</relation>";
}

Built osm_read(Words objects, bool is_reversed = false) {
  const Words nodes = osm_nodes();
  objects.insert(objects.begin(), nodes.begin(), nodes.end());
  if (is_reversed) std::reverse(objects.begin(), objects.end());
  return build_on(
      fmt::format("<?xml version='1.0'?>\n<osm version='0.6'>\n{}</osm>", fmt::join(objects, "\n")),
      R"(A = footprints("m"); A --> print("area", data("id", "")) extrude(rand(1, 2)) report("area", scope.area) prism();
                     L = lines("m"); L --> print("line", data("id", ""), round(scope.length)) box();
                     P = points("m"); P --> print("point", data("id", ""), data("name", ""));)");
}

TEST_CASE("closed ways are areas or lines by their tags, and the order in the file has no say") {
  const auto square = [](int id, const std::map<std::string, std::string>& tags) {
    return osm_way(id, {11, 21, 22, 12, 11}, tags);
  };
  const Words objects{square(1, {{"building", "yes"}}),
                      square(2, {{"highway", "pedestrian"}}),
                      square(3, {{"highway", "pedestrian"}, {"area", "yes"}}),
                      square(4, {{"landuse", "grass"}, {"barrier", "fence"}}),
                      square(5, {{"leisure", "park"}, {"area", "no"}}),
                      square(6, {}),
                      R"(<node id="-7" lon="0" lat="0"><tag k="name" v="Töölö &amp; co"/></node>)",
                      R"(<node id="8" action="delete" visible="true" lon="0" lat="0"><tag k="name" v="gone"/></node>)"};
  const Built built = osm_read(objects);
  CHECK(printed_by(built) ==
        "area way/1; area way/3; area way/4; line way/2 44; line way/4 44; line way/5 44; point node/-7 Töölö & co");
  CHECK(built.report("area") == about(3 * osm_cell, 1e-4));
  CHECK(osm_read(objects, true).obj == built.obj);
}

TEST_CASE("multipolygons are joined from their ways, and what is cut off is skipped and counted once") {
  const Built built = osm_read({osm_way(1, {11, 51, 55}), osm_way(2, {11, 15, 55}), osm_way(3, {22, 32, 33, 23, 22}),
                                osm_relation(1, {3, 2, 1}), osm_relation(2, {1, 99}), osm_relation(3, {1}),
                                osm_way(4, {11, 21, 999, 11}, {{"building", "yes"}}),
                                osm_way(5, {11, 21, 999, 31, 51}, {{"highway", "path"}})});
  CHECK(printed_by(built) == "area relation/1; line way/5 11; line way/5 22");
  CHECK(built.report("area") == about(15 * osm_cell, 1e-4));
  CHECK_HAS(built.log(),
            "m: hint: skipped what the extract has cut off (areas: 2; parts of lines: 1); skipped "
            "multipolygons whose ways form no rings: 1");
  CHECK(built.messages.size() == 4);
}

TEST_CASE("a file that is damaged, or is other XML, is refused with the cause") {
  const std::string rules = R"(A = footprints("m"); A --> prism();)";
  CHECK_HAS(refusal_on("<osm version='0.6'>\n<node id='1' lon=", rules),
            "cannot read the map 'm': it is damaged or truncated (XML");
  CHECK_HAS(refusal_on("<osm version='0.6'><node id='x'/></osm>", rules), "damaged");
  CHECK_HAS(refusal_on("<osmChange version='0.6'></osmChange>", rules), "changes or history");
  CHECK_HAS(refusal_on(std::string("PAR1\x15\0\x15\x80 and so on", 18), rules), "none of the formats that sgen reads");
  CHECK_HAS(refusal_on("<!DOCTYPE html><html>Not found</html>", rules), "XML or a web page");
}

}  // namespace
}  // namespace sgen::test
