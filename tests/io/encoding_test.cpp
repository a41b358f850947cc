#include "base/decoding.hpp"
#include "base/text.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("a stray byte in UTF-8 spoils no other character") {
  CHECK(decode_text("Ba\xEB Téfä") == "Baë Téfä");
  CHECK(decode_text("\xEF\xBB\xBF\xE4\xF6 é") == "äö é");
  // In a code page, two letters may happen to look like one sequence.
  CHECK(decode_text("\xE4\xF6\xFC \xC3\xA9") == "äöü Ã©");
}

TEST_CASE("each guess at an encoding gets a hint at its place, unless it is in a comment") {
  const Scratch scratch;
  const auto map = [](const std::string& name) {
    return "{\"type\": \"Feature\", \"properties\":\n{\"name\": \"" + name +
           R"("}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [200, 0], [0, 200]]]}})";
  };
  const fs::path rules =
      scratch.write("f.rule", R"(attr file = ""; L = footprints(file); L --> report(data("name", ""), 1) prism();)");
  scratch.write("stray.geojson", map("Ba\xEB Téfä"));
  const Built stray = build_file(rules, {0, {{"file", "stray.geojson"}}}, {.is_strict = true});
  CHECK(stray.report("Baë Téfä") == 1);
  CHECK_HAS(stray.log(), "stray.geojson:2:13: hint: this byte is not UTF-8");
  scratch.write("legacy.geojson", map("T\xE9"));
  CHECK_HAS(build_file(rules, {0, {{"file", "legacy.geojson"}}}).log(),
            "legacy.geojson:2:12: hint: this file is not UTF-8");

  CHECK_HAS(build("// \xA9\r\nS = origin(); S --> group(\"\xE4\") box();").log(), "test.rule:2:28: hint: ");
  CHECK(build("S = origin(); S --> box(); // \xA9").log() == "");
  scratch.write("m.obj", "# \xA9\nusemtl gr\xFCn\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  CHECK_HAS(scratch.sgen({"measure", "m.obj"}).err, "m.obj:2:10: hint: ");
}

}  // namespace
}  // namespace sgen::test
