// Each argument of each built-in's example is replaced by values of every kind. The result must be a model or an error
// with a place.

#include <fmt/ranges.h>

#include "base/text.hpp"
#include "ops/table.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

constexpr std::array odd_values{
    "3",        "-1",   "0",           "true",          "~2",      R"("word")",    R"("")", "[]", "[1, 2]",
    R"(["a"])", "[[]]", "[[1, 2], 3]", "[[[0, 0]], 1]", "fn(t) t", "fn(a, b) true"};

// The example's first call of `name`, once for each odd value at each parameter.
Words with_odd_arguments(const std::string& example, const Signature& signature) {
  const std::size_t start = example.find(signature.name + "(");
  if (start == std::string::npos) return {};
  const std::size_t open = start + signature.name.size();
  Words given{""};
  std::size_t close = open + 1;
  bool is_in_string = false;
  for (int depth = 0; is_in_string || depth > 0 || example.at(close) != ')'; ++close) {
    const char letter = example.at(close);
    is_in_string = is_in_string != (letter == '"');
    if (!is_in_string) depth += letter == '(' || letter == '[' ? 1 : letter == ')' || letter == ']' ? -1 : 0;
    if (letter == ',' && depth == 0 && !is_in_string) {
      given.emplace_back();
    } else {
      given.back() += letter;
    }
  }
  std::erase(given, "");

  Words variants;
  for (std::size_t slot = 0; slot < signature.parameters.size(); ++slot) {
    const std::string lead = signature.parameters[slot].name + " = ";
    for (const std::string value : odd_values) {
      Words changed = given;
      std::erase_if(changed, [&](const std::string& one) { return trim(one).starts_with(lead); });
      if (slot < changed.size() && changed[slot].find(" = ") == std::string::npos) {
        changed[slot] = value;
      } else {
        changed.push_back(lead + value);
      }
      variants.push_back(
          fmt::format("{}({}{}", example.substr(0, open), fmt::join(changed, ","), example.substr(close)));
    }
  }
  return variants;
}

void check_model_or_placed_error(const std::string& rules) {
  INFO(rules);
  try {
    build(rules, {}, {.limits = {.max_shapes = 2000, .max_faces = 2000}});
  } catch (const Error& error) {
    CHECK(error.diagnostics().front().line > 0);
  }
}

TEST_CASE("a function takes or refuses an argument of any kind") {
  for (const auto& [name, builtin] : builtins()) {
    for (const std::string& call : with_odd_arguments(std::string(builtin->entry.example), builtin->signature))
      check_model_or_placed_error(R"(Lot = origin(); Lot --> {tag("mass") move(5, 0, 0) box() | print()" + call +
                                  ")};");
  }
  CHECK_HAS(error_of_chain("prism(profile_offset(ngon(4, 1), 1, 3), 1)"),
            R"(join of profile_offset must be "round" or "miter", but is the number 3)");
}

TEST_CASE("an operation takes or refuses an argument of any kind") {
  for (const auto& [name, operation] : operations()) {
    for (const std::string& step : with_odd_arguments(std::string(operation->entry.example), operation->signature)) {
      check_model_or_placed_error(operation->kind == Operation::Kind::root
                                      ? "Lot = " + step + "; Lot --> box();"
                                      : "Lot = rect(0, 0, 4, 3); Lot --> extrude(3) Mass; Mass --> " + step + ";");
    }
  }
}

}  // namespace
}  // namespace sgen::test
