#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("a warped face is the same triangles in every format, in a Boolean, in an include and in a mirror") {
  const Scratch scratch;
  for (const std::string solid :
       {"pipe(ngon(4, 0.3), fn(t) [2 * cos(360 * t), 2 * sin(360 * t), 3 * t], steps = 8)",
        "loft([[[cos(90 * i + 25 * z), sin(90 * i + 25 * z), z] for i in 0..3] for z in 0..3])"}) {
    scratch.write("inner.rule", "S = origin(); S --> mirror_x " + solid + ";");
    const double volume = build_chain(solid).mesh().volume();
    const double area = build_chain(solid).number("area");
    for (const std::string& chain :
         {solid, "mirror_y " + solid, "union " + solid, "rotate_x(50) mirror_z union " + solid,
          std::string("part(\"inner\")"), std::string("union part(\"inner\")")}) {
      INFO(chain);
      const Built built = build_file(scratch.write("f.rule", "S = origin(); S --> " + chain + ";"), {},
                                     {.outputs = {{scratch / "f.stl", Format::stl}}});
      CHECK(built.mesh().volume() == about(volume, 1e-5));
      CHECK(built.number("volume") == about(volume, 1e-5));
      CHECK(built.number("area") == about(area, 1e-5));
      CHECK(Json::parse(scratch.sgen({"measure", "f.stl"}).out)["volume"].get<double>() == about(volume, 1e-5));
    }
  }
}

TEST_CASE("two solids that share a warped face unite without a gap") {
  const Built built = build(R"(
    fn ring(z, twist) = [[-1, -1, z], [1, -1, z + twist], [1, 1, z], [-1, 1, z + twist]];
    fn shifted(points) = [points[(i + 1) % 4] for i in 0..3];
    S = origin();
    S --> union{loft([ring(0, 0), ring(1, 0.5)]) | loft([shifted(ring(1, 0.5)), shifted(ring(3, 0))])};)");
  CHECK(built.number("volume") == about(12));
  CHECK(built.stats["faces"] == 6);
}

}  // namespace
}  // namespace sgen::test
