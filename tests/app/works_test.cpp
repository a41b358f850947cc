// What docs/works.md says of the examples that reproduce the results of the five works.

#include <map>
#include <set>

#include "support/support.hpp"

namespace sgen::test {
namespace {

Json statistics_of(const std::string& name, int seed,
                   const std::vector<std::pair<std::string, std::string>>& attributes = {}, bool merges = false) {
  const Grammar grammar(source_folder() / "grammars" / (name + ".rule"));
  const Variant variant{static_cast<std::uint64_t>(seed), attributes};
  return Json::parse(
      grammar.generate(variant, {.wants_statistics = true, .merges = merges, .is_pedantic = true}).statistics);
}

TEST_CASE("with the paper's parameters, at least 7 caves in 10 have a loop, at the paper's convexity") {
  const int count = rounds(10);
  int with_loops = 0;
  for (int seed = 0; seed < count; ++seed) {
    const Json cave = statistics_of("grotto", seed);
    CHECK((cave["closed"] == true && cave["manifold"] == true));
    CHECK((cave["convexity"] > 40 && cave["convexity"] < 75));
    with_loops += cave["genus"] > 0 ? 1 : 0;
  }
  CHECK(10 * with_loops >= 7 * count);
}

TEST_CASE("morphing by nothing is the same as no morphic production") {
  const auto volume = [](const char* name, const char* value) {
    return statistics_of("grotto", 1, {{"detail", "3"}, {name, value}})["volume"].get<double>();
  };
  CHECK(volume("morphing", "0") == about(volume("morphic", "0")));
  CHECK(volume("morphing", "52") != about(volume("morphic", "0"), 1e-3));
}

TEST_CASE("a wheel is one piece within its felly, in the plane or out of it") {
  for (int seed = 0; seed < rounds(12); ++seed) {
    CAPTURE(seed);
    const Json wheel = statistics_of("wheel", seed, {{"lean", seed % 2 == 0 ? "0" : "10"}}, true);
    CHECK((wheel["closed"] == true && wheel["parts"] == 1));
    CHECK(wheel["bounds"]["max"][0].get<double>() == about(224));
    // Each sector has a bolt hole, and leaves an opening between its spoke and the next.
    CHECK(wheel["genus"] >= 2 * wheel["attrs"]["sectors"].get<int>());
  }
}

TEST_CASE("a robot is one piece, and each of its joints has been taken") {
  for (int seed = 0; seed < rounds(12); ++seed) {
    CAPTURE(seed);
    const Json robot = statistics_of("robot", seed, {}, true);
    CHECK((robot["closed"] == true && robot["parts"] == 1));
    CHECK_EQ(robot["reports"]["rewrite.add_gripper"]["count"], 1);
    CHECK_FALSE(robot.contains("labels"));
  }
}

TEST_CASE("the sheet has more than 50 motifs, of which no two have the same area") {
  const Built sheet = build_file(source_folder() / "grammars/motif_sheet.rule");
  const Obj mesh = sheet.mesh();
  std::map<std::string, double> areas;
  for (const Obj::Face& face : mesh.faces) areas[face.object] += length(mesh.area_vector(face));
  std::set<long> distinct;
  for (const auto& [name, area] : areas) distinct.insert(std::lround(area * 1e4));
  CHECK(distinct.size() > 50);
}

TEST_CASE("the tower's panels are flat, as wide as the compass, and of six types") {
  const Json reports = statistics_of("magnolia", 0)["reports"];
  CHECK(reports["panel warp"]["max"] < 1e-9);
  for (const char* end : {"min", "max"}) CHECK(reports["panel width"][end].get<double>() == about(1.5));
  int types = 0;
  for (auto report = reports.begin(); report != reports.end(); ++report) {
    if (!report.key().starts_with("type ")) continue;
    ++types;
    CHECK(report.value()["max"].get<double>() - report.value()["min"].get<double>() <= 0.01);
  }
  CHECK_EQ(types, 6);
}

TEST_CASE("the station has a canopy between each two tracks, and its split lets in as much light as it is high") {
  // The split follows tear cos²(90° x / hall), whose integral over the hall is tear times hall.
  const Json daylight = statistics_of("station", 0)["reports"]["daylight area"];
  CHECK_EQ(daylight["count"], 14);
  CHECK(daylight["max"].get<double>() == about(4.5 * 105, 0.02));
  CHECK_FALSE(statistics_of("station", 0, {{"tear", "0"}})["reports"].contains("daylight area"));
}

TEST_CASE("the frit of each pane reaches its share, and each pane of the Elephant House is flat") {
  const auto check_shares = [](const Json& reports, double slack) {
    for (const int share : {15, 30, 45, 60}) {
      const Json& report = reports.at(fmt::format("frit {}", share));
      CHECK(report["min"] >= share / 100.0 - 1e-9);
      CHECK(report["sum"].get<double>() / report["count"].get<double>() < share / 100.0 + slack);
    }
  };
  for (int seed = 0; seed < rounds(8); ++seed) check_shares(statistics_of("models/frit", seed)["reports"], 0.04);
  for (int seed = 2; seed < 2 + rounds(2); ++seed) {
    const Json reports = statistics_of("elephant_house", seed)["reports"];
    check_shares(reports, 0.04);
    CHECK(reports["pane warp"]["max"] < 1e-9);
    CHECK(reports["openings"]["count"] >= 2);
  }
}

}  // namespace
}  // namespace sgen::test
