#include <numbers>

#include "support/support.hpp"
#include "surface/path.hpp"

namespace sgen::test {
namespace {

using std::numbers::pi;

double number(const std::string& expression) {
  return build_chain("report(\"x\", " + expression + ") box()").report("x");
}

void check_near(const std::string& expression, const std::string& wanted, double tolerance = 1e-9) {
  INFO(expression);
  CHECK(number("distance(" + expression + ", " + wanted + ")") < tolerance);
}

double volume(const std::string& chain) {
  INFO(chain);
  const Built built = build_chain(chain);
  CHECK(built.mesh().is_solid());
  CHECK(build_chain("union{" + chain + "}").number("volume") == about(built.number("volume")));
  return built.number("volume");
}

TEST_CASE("splines") {
  const std::string points = "[[0, 0, 0], [1, 3, 1], [4, 3, -2], [5, 0, 0]]";
  check_near("bezier(" + points + ")(0.25)", "[(27 + 9 * 4 + 5) / 64, (81 + 27) / 64, (27 - 18) / 64]");
  check_near("bspline(" + points + ")(0.3)", "bezier(" + points + ")(0.3)");
  check_near("bspline(" + points + ", knots = 0..7)(0)", "[8 / 6, 15 / 6, 2 / 6]");
  check_near("bspline(" + points + ", closed = true)(1)", "[8 / 6, 15 / 6, 2 / 6]");
  check_near("bspline(" + points + ", degree = 2)(1)", "[5, 0, 0]");
  check_near("interpolate(" + points + ")(2 / 3)", "[4, 3, -2]");
  CHECK(number("curve_curvature(interpolate(" + points + "), 0)") < 1e-5);
  const std::string ring = "interpolate([[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]])";
  check_near("curve_tangent(" + ring + ", 0)", "[0, 1, 0]", 1e-6);
  const std::string arc = "bspline([[2, 0], [2, 2], [0, 2]], 2, [1, sqrt(0.5), 1])";
  CHECK(number("curve_length(" + arc + ")") == about(pi, 1e-10));
  for (const char* t : {"0", "0.37", "1"})
    CHECK(number(fmt::format("curve_curvature({}, {})", arc, t)) == about(0.5, 1e-5));
  CHECK(number("closest_parameter(" + arc + ", [7, 7, 3])") == about(0.5, 1e-8));
  CHECK(number("curve_length(polyline([[0, 0], [3, 4], [3, 5], [3, 4.5]]))") == about(6.5));
  CHECK(number("curve_length(fn(t) [abs(t - 0.3), 0])") == about(1, 1e-4));
  CHECK(number("curve_length(polyline([[3 * i, i == 500 ? 4 : 0] for i in 0..1000]))") == about(3004));
}

TEST_CASE("poles and points of rest have their limits") {
  check_near("curve_tangent(fn(t) [1, 2, 3] + [3, 4, 0] * (t - 0.5) ^ 3, 0.5)", "[0.6, 0.8, 0]", 1e-4);
  check_near("curve_tangent(bezier([[0, 0], [0, 0], [1, 1], [2, 0]]), 0)", "unit([1, 1, 0])", 1e-4);
  const std::string globe = "fn(u, v) [cos(360 * u) * sin(180 * v), sin(360 * u) * sin(180 * v), -cos(180 * v)]";
  check_near("surface_normal(" + globe + ", 0.25, 0.5)", "[0, 1, 0]");
  check_near("surface_normal(" + globe + ", 0.3, 1)", "[0, 0, 1]", 1e-4);
}

TEST_CASE("lines and planes, with the examples of Woodbury's chapter 6") {
  // 2x - 3y + 5z = 2 and 3x - y + z = 4 meet along [2, 13, 7].
  const std::string line = "intersect_planes([1, 0, 0], [2, -3, 5], [0, 0, 4], [3, -1, 1])";
  check_near(line + "[1]", "unit([2, 13, 7])");
  check_near(fmt::format("[dot({0}[0], [2, -3, 5]), dot({0}[0], [3, -1, 1]), dot({0}[0], [2, 13, 7])]", line),
             "[2, 4, 0]");
  // (4, 0, 3) is in line with (5, 2, 4) and (2, -4, 1), and (1, -2, 3) lies in 2x - 3y + z = 11.
  check_near("project_to_line([4, 0, 3], [5, 2, 4], [-3, -6, -3])", "[4, 0, 3]");
  check_near("project_to_plane([1, -2, 3] + 2 * [2, -3, 1], [0, 0, 11], [2, -3, 1])", "[1, -2, 3]");
  check_near("intersect_line_plane([0, -3, 2], [2, 2, 2], [0, 0, 3], [0, 0, 1])", "[1, -2, 3]");
  // The lines K and L are skew, by the triple product over the length of the cross product.
  const std::string pair = "closest_between_lines([2, 1, 7], [-4, 4, -8], [3, 5, 2], [6, -3, -3])";
  CHECK(number(fmt::format("distance({0}[0], {0}[1])", pair)) == about(18 / std::sqrt(35.0)));
}

TEST_CASE("frames do not flip at an inflection, and close up on a closed curve") {
  const surface::Path wave([](double t) { return Vec3{9 * t, std::sin(20 * t), 0}; });
  for (const auto& station : wave.stations(50)) CHECK(station.frame.axes[1].z == about(1));
  for (int seed = 0; seed < rounds(10); ++seed) {
    Dice dice(seed);
    const double a = dice.between(0.3, 1), b = dice.between(0.3, 1), phase = dice.between(0, 6);
    const surface::Path knot([&](double t) {
      const double angle = 2 * pi * t, radius = 3 + a * std::cos(3 * angle);
      return Vec3{radius * std::cos(2 * angle), radius * std::sin(2 * angle), b * std::sin(3 * angle + phase)};
    });
    const auto stations = knot.stations(1000);
    for (std::size_t i = 0; i < stations.size(); ++i) {
      const Transform &one = stations[i].frame, &next = stations[(i + 1) % stations.size()].frame;
      REQUIRE(std::abs(dot(one.axes[0], next.axes[1])) < pi / 1000 + 1e-3);
      REQUIRE(dot(one.axes[0], next.axes[0]) > 0.99);
      REQUIRE(length(next.origin - one.origin) / knot.length() * 1000 == about(1, 1e-3));
    }
  }
}

TEST_CASE("along and between") {
  check_bounds(build_chain("resize(1, 2, 3) along(polyline([[0, 0], [10, 0]]), 2) box()"), {0, -0.5, -1, 13, 0.5, 1});
  const Built ring =
      build_chain("move(5, 0, 0) along(fn(t) [cos(360 * t), sin(360 * t)], 4) report(\"x\", scope.origin.x) box()");
  CHECK(ring.report("x") == about(20));
  CHECK(build("attr c = fn(t) [scope.sx * t, 0]; S = origin(); S --> for (i in 1..3) resize(i, 1, 1) along(c, 2) "
              "report(\"x\", scope.origin.x) box();")
            .report("x") == about(6));
  CHECK(volume("scale(2, 3, 9) between([1, 1, 1], [4, 5, 1]) box()") == about(30));
}

TEST_CASE("pipes, lofts and frames are solids of the right volume") {
  CHECK(volume("pipe(rectangle(1, 2), polyline([[0, 0, 0], [7, 0, 0], [7, 4.3, 0], [7, 4.3, 5]]))") ==
        about(2 * 16.3, 1e-5));
  CHECK(volume("pipe([rectangle(1, 1), rectangle(0.5, 0.5)], polyline([[0, 0], [6, 0], [0, 8], [0, 0]]))") ==
        about(0.75 * 24, 1e-5));
  CHECK(volume("pipe(rectangle(0.2, 0.2), fn(t) [3 * cos(360 * t), 3 * sin(360 * t), 8 * t], 400)") ==
        about(0.04 * std::hypot(6 * pi, 8), 1e-3));
  CHECK(volume("loft([rectangle(2, 2), [[p.x, p.y, 3] for p in rectangle(4, 4)]])") == about(28));
  CHECK(volume("loft([rectangle(2, 2), [[0, 0, -3] for i in 1..4]])") == about(4));
  CHECK(volume("frame(4, sqrt(2), 1, inner = 0.5, bevel = 0.5)") == about(0.75 * 3));
  CHECK(volume("frame(4, sqrt(2), 1, inner = 0.5, bevel = 1)") == about(0.5 * 3));
}

TEST_CASE("faults in curves") {
  const auto error = [](const std::string& curve) { return error_of_chain("along(" + curve + ", 3) box()"); };
  CHECK_HAS(error("bspline([[0, 0], [1, 1], [2, 0]])"), "needs 4 control points, but has 3");
  CHECK_HAS(error("bezier([[0, 0]])"), "2 points or more");
  CHECK_HAS(error("bspline([[0, 0], [1, 1]], 1, knots = [0, 1])"), "need 4 knots");
  CHECK_HAS(error("bspline([[0, 0], [1, 1]], 1, knots = [0, 2, 1, 3])"), "rising order");
  CHECK_HAS(error("bspline([[0, 0], [1, 1]], 1, knots = [0, 1, 1, 3])"), "no range");
  CHECK_HAS(error("bspline(ngon(4, 1), 1, knots = [0, 0, 1, 1, 2, 2])"), "break the curve");
  CHECK_HAS(error("bspline([[0, 0], [1, 1]], 1, [1, 0])"), "2 numbers above zero");
  CHECK_HAS(error("fn(t) [1, 2, 3]"), "no length");
  CHECK_HAS(error("polyline([[0.1, 0.7, 3], [0.1, 0.7, 3]])"), "no length");
  CHECK_HAS(error("fn(t) t"), "each point of a curve");
  CHECK_HAS(error("[[0, 0], [1, 1]]"), "a function, such as");
  CHECK_HAS(error_of_chain("print(surface_normal(fn(u, v) [u + v, 0, 0], 0.5, 0.5))"), "no normal");
  CHECK_HAS(error_of_chain("pipe(ngon(4, 1), polyline([[0, 0], [9, 0], [4, 0]]))"), "doubles back");
  CHECK_HAS(error_of_chain("loft([ngon(4, 1), ngon(5, 1)])"), "ring 2 has 5 points");
  CHECK_HAS(error_of_chain("loft([ngon(4, 1), ngon(4, 2)])"), "no volume");
}

}  // namespace
}  // namespace sgen::test
