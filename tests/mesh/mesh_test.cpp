#include <numbers>

#include "mesh/builder.hpp"
#include "mesh/measures.hpp"
#include "mesh/primitives.hpp"
#include "mesh/triangulate.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

Mesh mesh_of(const std::vector<Vec3>& positions, const std::vector<std::vector<Index>>& faces) {
  MeshBuilder builder;
  for (const Vec3& position : positions) builder.add_vertex(position);
  for (const std::vector<Index>& face : faces) {
    std::vector<Corner> corners;
    for (const Index vertex : face) corners.push_back({vertex});
    builder.add_face(corners);
  }
  return std::move(builder).finish();
}

void check_triangulation(const std::vector<Vec3>& outline) {
  const Vec3 whole = area_vector(outline.size(), [&](std::size_t i) { return outline[i]; });
  std::vector<Triangle> triangles;
  triangulate_face(outline, triangles);
  double area = 0;
  for (const auto& [a, b, c] : triangles) {
    const Vec3 piece = cross(outline[b] - outline[a], outline[c] - outline[a]) / 2;
    CHECK(dot(piece, whole) > 0);
    area += length(piece);
  }
  CHECK(triangles.size() == outline.size() - 2);
  CHECK(area == about(length(whole)));
}

TEST_CASE("triangles cover a concave polygon without overlap, in any plane") {
  Dice dice(2);
  for (int round = 0; round < 60; ++round) {
    const auto direction = [&] { return Vec3{dice.between(-1, 1), dice.between(-1, 1), dice.between(-1, 1)}; };
    const Transform plane = Transform{{}, {direction(), direction(), direction()}}.squared_up();
    std::vector<Vec3> star;
    for (const Vec2& point : regular_polygon(dice.whole(4, 30), 1)) {
      star.push_back(plane.point(Vec3{point.x, point.y, 0} * dice.between(0.1, 1)));
    }
    check_triangulation(star);
  }
}

TEST_CASE("triangles cover a polygon with a bridge to a hole, and one with points in line") {
  check_triangulation({{0, 0}, {4, 0}, {4, 4}, {0, 4}, {0, 0}, {1, 1}, {1, 3}, {3, 3}, {3, 1}, {1, 1}});
  check_triangulation({{0, 0}, {1, 0}, {2, 0}, {2, 1}, {2, 2}, {0, 2}});
}

TEST_CASE("topology tells open, closed and pinched surfaces apart") {
  const std::vector<Vec3> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
  std::vector<std::vector<Index>> faces{{0, 2, 1}, {0, 1, 3}, {0, 3, 2}};
  const Topology open = topology_of(mesh_of(points, faces));
  CHECK((!open.closed && open.manifold && open.parts == 1 && open.genus == 0));
  faces.push_back({1, 2, 3});
  const Topology closed = topology_of(mesh_of(points, faces));
  CHECK((closed.closed && closed.manifold && closed.convex_edges == 6 && closed.concave_edges == 0));
  faces.insert(faces.end(), {{0, 4, 5}, {0, 6, 4}, {0, 5, 6}, {4, 6, 5}});
  const Topology pinched = topology_of(mesh_of(points, faces));
  CHECK((pinched.closed && !pinched.manifold && pinched.parts == 1));
}

TEST_CASE("round solids approach their true measures") {
  constexpr double pi = std::numbers::pi;
  CHECK(measure(make_sphere({200})).volume == about(4 * pi / 3, 1e-3));
  CHECK(measure(make_sphere({200, 90})).volume == about(pi / 3, 1e-3));
  CHECK(measure(make_cone(1, 0.5, {200})).volume == about(pi * 1.75 / 3, 1e-3));
  CHECK(measure(make_parabolic_cone(200, 400)).volume == about(pi / 6, 1e-3));
  const Measures torus = measure(make_torus(0.25, {200}));
  CHECK(torus.area == about(pi * pi, 1e-3));
  CHECK(torus.topology.genus == 1);
}

TEST_CASE("the hash ignores the order of faces and vertices, and nothing else") {
  const std::vector<Vec3> points{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const std::uint64_t hash = measure(mesh_of(points, {{0, 2, 1}, {0, 1, 3}})).hash;
  CHECK(measure(mesh_of(points, {{1, 3, 0}, {2, 1, 0}})).hash == hash);
  CHECK(measure(mesh_of(points, {{0, 1, 2}, {0, 1, 3}})).hash != hash);
  CHECK(measure(mesh_of({{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1.00001}}, {{0, 2, 1}, {0, 1, 3}})).hash != hash);
}

}  // namespace
}  // namespace sgen::test
