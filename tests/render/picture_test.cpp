#include "io/image.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

struct Picture {
  Picture(const std::string& chain, View view) {
    const Scratch scratch;
    Grammar(scratch.write("f.rule", "S = origin(); S --> " + chain + ";"))
        .generate(
            {},
            {.outputs = {{scratch / "m.png", Format::png}}, .picture_width = 200, .picture_height = 100, .view = view});
    pixels = decode(*load_image(scratch / "m.png"));
  }
  Vec3 at(int x, int y) const {
    const std::uint8_t* pixel = &pixels.bytes.at(std::size_t{4} * (y * pixels.width + x));
    return {1.0 * pixel[0], 1.0 * pixel[1], 1.0 * pixel[2]};
  }
  Pixels pixels;
};

constexpr View front{0, 0, true};
constexpr View top{0, 90, true};

TEST_CASE("a picture is framed, and seen from the side that was asked for") {
  for (const std::string start : {"", "move(5e6, 5e6, 0) "}) {
    const std::string chain = start + R"(resize(2, 1, 1) uniform_split(2){color("#f00") box() | color("#00f") box()})";
    const Picture picture(chain, front);
    CHECK((picture.pixels.width == 200 && picture.pixels.height == 100));
    CHECK(picture.at(15, 10).x > 2 * picture.at(15, 10).z);
    CHECK(picture.at(185, 90).z > 2 * picture.at(185, 90).x);
    CHECK(picture.at(5, 2).y > 200);
    CHECK(Picture(chain, {90, 0, true}).at(100, 50).z > 100);
  }
}

TEST_CASE("the sun casts a shadow, and corners are darker than open ground") {
  const Picture picture("box(1, 1, 0.5)", top);
  CHECK(picture.at(160, 30).x < 0.85 * picture.at(2, 30).x);
  CHECK(picture.at(53, 50).x < picture.at(2, 50).x - 2);
}

TEST_CASE("textures show, and of two faces in one plane the later one does") {
  const Picture picture(R"(resize(2, 1, 1) { color("#0f0") box() | texture("brick.jpg", 2, 2) box() })", front);
  Bounds range;
  for (int y = 20; y < 80; ++y) range.add(picture.at(100, y));
  CHECK(range.size().z > 40);
  CHECK(range.min.x > 60);
}

TEST_CASE("a clear material shows what lies behind it, and an empty model gives a blank picture") {
  CHECK(Picture(R"({ color("#f00") box() | move(0, -2, 0) color("#00f", alpha = 0.2) box() })", front).at(100, 50).x >
        120);
  CHECK(Picture("Nil", {}).at(100, 50).x > 200);
}

TEST_CASE("a camera inside a closed room sees the wall that it faces, by its lamp") {
  const Scratch scratch;
  scratch.write("f.rule", R"(S = origin(); S --> move(100, 0, 0) { color("#ccc") box(10, 10, 4)
      | color("#f00") move(4.5, 0, 0) box(0.1, 3, 4) | color("#00f") move(4.4, 3.9, 0) box(0.1, 2, 4) };)");
  const auto seen = [&](const Words& camera, int x) {
    Words words{"f.rule", "-o", "m.png", "--size", "200x100"};
    words.insert(words.end(), camera.begin(), camera.end());
    REQUIRE_EQ(scratch.sgen(words).code, 0);
    const Pixels pixels = decode(*load_image(scratch / "m.png"));
    const std::uint8_t* pixel = &pixels.bytes.at(std::size_t{4} * (50 * 200 + x));
    return Vec3{1.0 * pixel[0], 1.0 * pixel[1], 1.0 * pixel[2]};
  };
  const Words toward_red{"--camera", "96,0,2", "--look-at", "105,0,2"};
  CHECK((seen(toward_red, 100).x > 150 && seen(toward_red, 100).z < 40));
  // The blue panel is 3.9 to the left at a distance of 8.4, where half the picture is 0.8 times that distance.
  CHECK(seen(toward_red, 100 - 58).z > 2 * seen(toward_red, 100 - 58).x);
  CHECK(seen({"--camera", "96,0,2"}, 100) == seen(toward_red, 100));
  const Vec3 ceiling = seen({"--camera", "100,0,2", "--look-at", "100,0,9"}, 100);
  CHECK(std::min({ceiling.x, ceiling.y, ceiling.z}) > 120);

  CHECK_HAS(scratch.sgen({"f.rule", "--camera", "1,2"}).err, "--camera takes three numbers");
  CHECK_HAS(scratch.sgen({"f.rule", "--look-at", "1,2,3"}).err, "needs a --camera");
  CHECK_HAS(scratch.sgen({"f.rule", "--camera", "1,2,3", "--look-at", "1,2,3"}).err, "its own place");
  CHECK_HAS(scratch.sgen({"f.rule", "--camera", "1e300,2,3"}).err, "must lie within");
}

}  // namespace
}  // namespace sgen::test
