#include "syntax/parse.hpp"

#include "support/support.hpp"

namespace sgen::test {
namespace {

std::string repeated(const std::string& text, int times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

std::string syntax_error(const std::string& text) {
  return error_in([&] { syntax::parse_file(std::make_shared<Source>("f.rule", text)); });
}

TEST_CASE("an error shows its place, its line and a caret, counting characters") {
  CHECK(syntax_error("// größe\nTür --> extrude(2 3){B};") ==
        "f.rule:2:19: error: expected ',' or ')', but found a number\n"
        "  Tür --> extrude(2 3){B};\n"
        "                    ^");
}

TEST_CASE("a missing semicolon is placed at the end of its own statement") {
  CHECK_HAS(syntax_error("A --> box()\n\nB --> box();"), "f.rule:1:12: error: expected ';'");
  CHECK_HAS(syntax_error("A --> extrude(1){B} // note\nB = origin();"), "f.rule:1:20: error: expected ';'");
  CHECK_HAS(syntax_error("attr a = 1\nattr b = 2;"), "f.rule:1:11: error: expected ';'");
  CHECK_HAS(syntax_error("A --> box()\nB(n) --> box();"), "f.rule:1:12: error: expected ';'");
}

TEST_CASE("each faulty statement gets its own error") {
  const std::string errors = syntax_error("A --> ;\nB --> box();\nattr Size = 1;\nC --> scale(1, 2m);\n");
  CHECK_HAS(errors, "f.rule:1:7: error: expected an operation");
  CHECK_HAS(errors, "f.rule:3:6: error: expected a name that starts with a small letter");
  CHECK_HAS(errors, "f.rule:4:16: error: this number cannot be read");
}

TEST_CASE("common slips say how to mend them") {
  CHECK_HAS(syntax_error("A --> insert('x.obj');"), "double quotes");
  CHECK_HAS(syntax_error("A --> insert(\"x.obj);\n"), "1:14: error: this string is not closed");
  CHECK_HAS(syntax_error("# note"), "a comment starts with //");
  CHECK_HAS(syntax_error("attr where = 1;"), "the reserved word 'where'");
  CHECK_HAS(syntax_error("lot --> box();"), "starts with a capital");
  CHECK_HAS(syntax_error("attr a = 1e999;"), "1:10: error: this number");
}

TEST_CASE("text from a PDF gives the same model") {
  const Built plain =
      build("attr floors = 2; A = rect(-1, 0, 1, 1); A --> add_material(\"a\", 1, 1, 1) extrude(floors){box() | Nil};");
  const Built pasted = build(
      "attr\u00A0ﬂoors = 2; A = rect(−1, 0, 1, 1); A −−> add_material(“a”, 1, 1, 1) extrude(floors){box() ∣ Nil};");
  CHECK(pasted.obj == plain.obj);
}

TEST_CASE("nesting of every kind is refused beyond 200 and taken below") {
  const auto nestings = [](int n) {
    return Words{"attr a = " + repeated("(", n) + "1" + repeated(")", n) + ";",
                 "attr a = " + repeated("[", n) + "1" + repeated("]", n) + ";",
                 "attr a = " + repeated("-", n) + "1;",
                 "attr a = " + repeated("1 ^ ", n) + "1;",
                 "attr a = " + repeated("true ? 1 : ", n) + "1;",
                 "attr a = " + repeated("fn() ", n) + "1;",
                 "attr a = b" + repeated("[0]", n) + ";",
                 "A --> " + repeated("{", n) + "B" + repeated("}", n) + ";",
                 "A --> " + repeated("if (true) B else ", n) + "B;"};
  };
  for (const std::string& text : nestings(199)) CHECK(syntax_error(text) == "no error");
  for (const std::string& text : nestings(50'000)) CHECK_HAS(syntax_error(text), "nested more than 200 deep");
}

TEST_CASE("long sums and chains are no nesting") {
  const Built built =
      build_chain(repeated("move(1, 0, 0) ", 30'000) + "resize(1, 1, 0" + repeated(" + 1", 30'000) + ") box()");
  check_bounds(built, {29'999.5, -0.5, 0, 30'000.5, 0.5, 30'000});
}

TEST_CASE("a damaged file gives a model or a placed error, never anything else") {
  const std::string original = read(source_folder() / "grammars/std/square_window.rule");
  Dice dice(3);
  for (int round = 0; round < 300; ++round) {
    std::string text = original;
    for (int edit = dice.whole(1, 3); edit > 0; --edit) {
      text.replace(dice.whole(0, static_cast<int>(text.size()) - 1), dice.whole(0, 4),
                   dice.pick<const char*>({"", "(", "}", "\"", "~", "-", "\xFF", ";", "[", "..", " 0 ", "/*"}));
    }
    const std::string error = error_of(text);
    if (error != "no error") CHECK_HAS(error, "test.rule:");
  }
}

}  // namespace
}  // namespace sgen::test
