// What each of the set grammars among the examples promises, over many seeds.

#include <map>

#include "mesh/disjoint_sets.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

fs::path example(const std::string& name) { return source_folder() / "grammars" / (name + ".rule"); }

template <class Check>
void for_seeds(const std::string& name, const Check& check) {
  std::set<std::string> hashes;
  const int count = rounds(15);
  for (int seed = 0; seed < count; ++seed) {
    CAPTURE(seed);
    const Built built = build_file(example(name), {static_cast<std::uint64_t>(seed)}, {.is_strict = true});
    CHECK(built.stats["closed"] == true);
    hashes.insert(built.stats["hash"].get<std::string>());
    check(built, [&] { return build_file(example(name), {static_cast<std::uint64_t>(seed)}, {.merges = true}); });
  }
  CHECK(std::ssize(hashes) > count / 2);
}

// The vertices of each connected piece.
std::vector<std::vector<Vec3>> pieces_of(const Obj& mesh) {
  DisjointSets sets(mesh.vertices.size());
  for (const Obj::Face& face : mesh.faces) {
    for (const Obj::Corner& corner : face.corners) sets.join(face.corners[0].vertex, corner.vertex);
  }
  std::map<std::size_t, std::size_t> numbers;
  std::vector<std::vector<Vec3>> pieces;
  for (std::uint32_t i = 0; i < mesh.vertices.size(); ++i) {
    const std::size_t number = numbers.try_emplace(sets.find(i), numbers.size()).first->second;
    pieces.resize(numbers.size());
    pieces[number].push_back(mesh.vertices[i]);
  }
  return pieces;
}

double radius_of(Vec3 point) { return length(Vec2{point.x, point.y}); }

// Whether a corner of one lies on a segment between two corners of the other.
bool meet(const std::vector<Vec3>& a, const std::vector<Vec3>& b) {
  for (const Vec3& point : a) {
    std::vector<Vec3> directions;
    for (const Vec3& corner : b) {
      if (length(corner - point) < 1e-4) return true;
      if (length(corner - point) < 51) directions.push_back(unit(corner - point));  // the thickest gear
    }
    for (const Vec3& one : directions) {
      if (std::any_of(directions.begin(), directions.end(), [&](Vec3 other) { return dot(one, other) < -1 + 1e-9; }))
        return true;
    }
  }
  return false;
}

TEST_CASE("no two parts of a gear system overlap, and each gear touches another") {
  for_seeds("gears", [](const Built& built, const auto& merged) {
    CHECK(merged().number("volume") == about(built.number("volume"), 1e-7));
    std::vector<std::vector<Vec3>> gears = pieces_of(built.mesh());
    std::erase_if(gears, [](const auto& piece) { return piece.size() == 48; });  // a shaft
    REQUIRE(gears.size() >= 7);
    for (const auto& gear : gears) {
      CHECK(std::any_of(gears.begin(), gears.end(), [&](const auto& other) {
        return &other != &gear && (meet(gear, other) || meet(other, gear));
      }));
    }
  });
}

TEST_CASE("every shed sits on its shank") {
  for_seeds("insulator", [](const Built& built, const auto& /*merged*/) {
    const auto pieces = pieces_of(built.mesh());
    Bounds shank;
    for (const Vec3& point : pieces[0]) shank.add(point);
    CHECK((shank.max.z >= 200 && shank.max.z <= 400));
    int sheds = 0;
    for (const auto& piece : pieces) {
      if (piece.size() != std::size_t{4} * 48) continue;
      ++sheds;
      double least = 1e9;
      for (const Vec3& point : piece) {
        least = std::min(least, radius_of(point));
        REQUIRE((point.z > 0 && point.z < shank.max.z + 1e-6 && radius_of(point) < 100.001));
      }
      CHECK(least == about(shank.max.x));
    }
    CHECK(sheds == built.report("rewrite.shed") + 1);
    CHECK(built.report("rewrite.finish") == 1);
  });
}

TEST_CASE("no spoke leaves the rim, and some reach the felly") {
  for_seeds("rim", [](const Built& built, const auto& /*merged*/) {
    const Obj mesh = built.mesh();
    double most = 0;
    for (const Obj::Face& face : mesh.faces) {
      if (face.object != "spokes") continue;
      for (const Obj::Corner& corner : face.corners) most = std::max(most, radius_of(mesh.vertices[corner.vertex]));
    }
    CHECK((most > 196 && most < 206));
  });
}

TEST_CASE("cooling fins stay in their room") {
  for_seeds("fins", [](const Built& built, const auto& /*merged*/) {
    for (const Vec3& point : built.mesh().vertices) {
      if (point.z > 0) REQUIRE((std::abs(point.x) < 128.001 && std::abs(point.y) < 75.001));
    }
    CHECK(built.number("parts") > 8);
  });
}

TEST_CASE("a robot arm is one piece, with a joint at each end") {
  for_seeds("robot_arm", [](const Built& built, const auto& merged) {
    CHECK(merged().stats["parts"] == 1);
    CHECK(built.report("rewrite.joint") == 1);
    CHECK(built.report("rewrite.end_arm") == 1);
    for (const Json& label : built.stats.value("labels", Json::array())) CHECK(label["name"] == "axial shaft");
  });
}

TEST_CASE("each die is 1.76 times the one before") {
  for_seeds("dice", [](const Built& built, const auto& /*merged*/) {
    CHECK(built.stats["parts"] == 5);
    CHECK(built.mesh().bounds().max.z == about(10 * std::pow(1.76, 4)));
  });
}

}  // namespace
}  // namespace sgen::test
