#include "io/image.hpp"

#include "support/support.hpp"

namespace sgen::test {
namespace {

using namespace std::string_literals;

fs::path stored(const std::string& name) { return source_folder() / "tests/io/images" / name; }

void check_color(const fs::path& file, const std::array<double, 3>& wanted) {
  INFO(file.string());
  const std::unique_ptr<Image> image = load_image(file);
  REQUIRE(image != nullptr);
  for (std::size_t i = 0; i < 3; ++i) CHECK(std::abs(255 * image->mean_color[i] - wanted[i]) < 2);
  CHECK(!image->has_holes);
}

TEST_CASE("unusual images have the colours that their formats define") {
  for (const char* name : {"small16.ppm", "topdown.bmp", "noalpha32.tga"}) check_color(stored(name), {200, 100, 50});
  check_color(stored("cmyk.jpg"), {150, 75, 101});  // three quarters of that colour, and one of blue
  check_color(stored("max15.ppm"), {204, 102, 51});
  const Scratch scratch;
  check_color(scratch.write("grey.pgm", "P5 # a comment\n1 1\n1000\n\x01\xF4"), {128, 128, 128});
  check_color(scratch.write("large.ppm", "P6 1024 1024 65535\n" + std::string(6 << 20, '\x80')), {128, 128, 128});
}

TEST_CASE("an image that lacks any of its pixels is damaged") {
  const Scratch scratch;
  for (const char* name : {"small16.ppm", "max15.ppm", "topdown.bmp", "noalpha32.tga"}) {
    const std::string whole = read(stored(name));
    for (const std::size_t kept : {std::size_t{12}, whole.size() / 2, whole.size() - 1}) {
      CHECK_MESSAGE(load_image(scratch.write(name, whole.substr(0, kept))) == nullptr, name, kept);
    }
  }
  const std::string gif = "GIF89a\2\0\2\0\x80\0\0\xC8\x64\x32\0\0\0,\0\0\0\0\2\0\2\0\0\2\2\x84\x51\0;"s;
  check_color(scratch.write("whole.gif", gif), {200, 100, 50});
  CHECK(load_image(scratch.write("cut.gif", gif.substr(0, gif.size() - 4))) == nullptr);
}

TEST_CASE("a JPEG in CMYK goes into a GLB as PNG") {
  const Scratch scratch;
  const fs::path rules = scratch.write("f.rule", R"(S = origin(); S --> texture("cmyk.jpg", 1, 1) box();)");
  Grammar(rules, {{stored("")}}).generate({}, {.outputs = {{scratch / "f.glb", Format::glb}}});
  CHECK_HAS(scratch.read("f.glb"), "image/png");
  CHECK_HAS(scratch.read("f.glb"), "\x89PNG");
}

}  // namespace
}  // namespace sgen::test
