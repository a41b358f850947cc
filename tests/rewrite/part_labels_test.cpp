#include "support/support.hpp"

namespace sgen::test {
namespace {

// `link` is 2 long, and has a label at its far end that is turned by a right angle.
Json statistics_with_link(const std::string& rules) {
  const Scratch scratch;
  scratch.write("link.rule",
                R"(L = origin(); L --> { move(1, 0, 0) box(2, 1, 1) | place(2, 0, 0, 90) label("end", "#ff0000") };)");
  scratch.write("pair.rule",
                R"(include("link.rule"); P = origin(); P --> for (z in [0, 5]) move(0, 0, z) part("link");)");
  const fs::path file = scratch.write("f.rule", R"(include("link.rule"); S = origin(); S --> )" + rules + ";");
  return build_file(file, {}, {.is_pedantic = true}).stats;
}

TEST_CASE("the labels of an include go where it is placed") {
  const Json turned = statistics_with_link(R"(place(10, 0, 0, 90) part("link"))")["labels"];
  CHECK_EQ(
      turned,
      Json::parse(
          R"([{"name": "end", "origin": [10, 2, 0], "axes": [[-1, 0, 0], [0, -1, 0], [0, 0, 1]], "color": "#ff0000"}])"));
  CHECK_EQ(statistics_with_link(R"(resize(8, 3, 3) insert("link"))")["labels"][0]["origin"], Json::array({4, 0, 0}));
  CHECK_EQ(statistics_with_link(R"(difference{part("link") | box(1, 3, 3)})")["labels"].size(), 1);
  CHECK_EQ(statistics_with_link(R"({part("link") | part("pair.rule")})")["labels"][2]["origin"],
           Json::array({2, 0, 5}));
}

TEST_CASE("within an assemble, rewrites match the labels of a part only where it offers them") {
  const auto chain = [](const char* option) {
    return statistics_with_link(fmt::format(
        R"(assemble([grow], steps = 3) label("end"); rewrite grow: label("end") ==> part("link"{}))", option));
  };
  const Json square = chain(", labels = true");
  CHECK_EQ(square["reports"]["rewrite.grow"]["count"], 3);
  REQUIRE_EQ(square["labels"].size(), 1);
  CHECK_EQ(square["labels"][0]["origin"], Json::array({0, 2, 0}));

  const Json single = chain("");
  CHECK_EQ(single["reports"]["rewrite.grow"]["count"], 1);
  CHECK_EQ(single["labels"][0]["origin"], Json::array({2, 0, 0}));
}

TEST_CASE("the labels of a part go with it when a rewrite removes it") {
  const Json left = statistics_with_link(R"(assemble([take], steps = 1) for (y in [0, 3]) move(0, y, 0) part("link");
                                            rewrite take: part("link") ==> Nil)");
  CHECK_EQ(left["labels"].size(), 1);
}

}  // namespace
}  // namespace sgen::test
