#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/json.hpp"
#include "console.hpp"
#include "dot.hpp"
#include "options.hpp"
#include "sgen/sgen.hpp"

namespace sgen::app {
namespace {

// Each printer takes the nodes in depth-first order and appends to `text`, so that no tree is ever held whole.
struct Printer {
  virtual ~Printer() = default;
  virtual void add(const TreeNode& node) = 0;
  virtual void finish() {}
  std::string text;
};

// A scope that has overflowed is refused only where a terminal stands in it.
Vector3 writable(Vector3 v) {
  for (std::size_t i = 0; i < 3; ++i) v[i] = std::isfinite(v[i]) ? v[i] + 0.0 : std::numeric_limits<double>::max();
  return v;
}

double length_of(const Vector3& v) { return std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]); }

Json json_of_point(const Vector3& point) {
  const auto [x, y, z] = writable(point);
  return Json::array({sgen::json_of(x), sgen::json_of(y), sgen::json_of(z)});
}

struct TextPrinter final : Printer {
  void add(const TreeNode& node) override {
    // Indenting without end would make the text of a deep recursion quadratic.
    constexpr std::uint32_t deepest_indent = 100;
    text.append(std::size_t{2} * std::min(node.level, deepest_indent), ' ');
    if (node.level > deepest_indent) text += fmt::format("[{}] ", node.level);
    if (node.is_terminal) {
      text += fmt::format("{}: {}{}\n", node.name, counted(node.faces, "face"),
                          node.material ? ", " + printable(*node.material) : "");
      return;
    }
    const auto& [x, y, z] = node.scope.axes;
    text += fmt::format("{}  {:.6g} at ({:.6g})\n", node.name,
                        fmt::join(writable({length_of(x), length_of(y), length_of(z)}), " x "),
                        fmt::join(writable(node.scope.origin), ", "));
  }
};

struct JsonPrinter final : Printer {
  explicit JsonPrinter(std::uint64_t seed) { text = fmt::format(R"({{"format":1,"seed":{},"roots":[)", seed); }

  void add(const TreeNode& node) override {
    if (open > node.level) {
      close_to(node.level);
      text += ',';
    }
    const auto& [x, y, z] = node.scope.axes;
    Json fields{{"name", node.name},
                {"origin", json_of_point(node.scope.origin)},
                {"axes", {json_of_point(x), json_of_point(y), json_of_point(z)}},
                {"material", node.material ? Json(*node.material) : Json()}};
    if (node.is_terminal) fields["faces"] = node.faces;
    text += '\n' + line_of(fields);
    text.back() = ',';
    text += R"("children":[)";
    ++open;
  }
  void finish() override {
    close_to(0);
    text += "]}\n";
  }
  void close_to(std::uint32_t level) {
    for (; open > level; --open) text += "]}";
  }

  std::uint32_t open = 0;
};

struct DotPrinter final : Printer {
  DotPrinter() { text = "digraph tree {\n  rankdir=LR;\n"; }

  void add(const TreeNode& node) override {
    text += fmt::format("  n{} [label={}{}];\n", count, dot_string(node.name), node.is_terminal ? ", shape=box" : "");
    ancestors.resize(node.level);
    if (!ancestors.empty()) text += fmt::format("  n{} -> n{};\n", ancestors.back(), count);
    ancestors.push_back(count++);
  }
  void finish() override { text += "}\n"; }

  std::vector<std::uint64_t> ancestors;
  std::uint64_t count = 0;
};

}  // namespace

int tree_command(const Words& words) {
  LoadOptions load;
  Variant variant;
  GenerateOptions deriving;
  std::uint32_t depth = UINT32_MAX;
  bool wants_json = false;
  bool wants_dot = false;
  Options options("sgen tree FILE [OPTIONS]", "Prints the model component tree that a seed derives.",
                  "Example:\n  sgen tree castle.rule --seed 7 --depth 3");
  options.value(
      "--depth", "N",
      [&](const std::string& text) { depth = static_cast<std::uint32_t>(parse_whole(text, "--depth", 0, UINT32_MAX)); },
      "Stop this many levels below the roots");
  options.add_forms(wants_json, wants_dot);
  options.add_strictness(deriving.is_strict, deriving.is_pedantic);
  options.add_variant(variant);
  options.add_search(load);
  options.add_threads(deriving.threads);
  options.add_limits(deriving.limits);
  options.add_verbosity();
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;

  const Grammar grammar(single_operand(*operands, "rule file"), load);
  // A first run finds any fault, so that no half of a tree is printed.
  deriving.on_message = [](const Diagnostic& message) { show(message); };
  grammar.visit_tree(variant, depth, deriving, nullptr);

  std::unique_ptr<Printer> printer = std::make_unique<TextPrinter>();
  if (wants_json) printer = std::make_unique<JsonPrinter>(variant.seed);
  if (wants_dot) printer = std::make_unique<DotPrinter>();
  deriving.on_message = nullptr;
  grammar.visit_tree(variant, depth, deriving, [&](const TreeNode& node) {
    printer->add(node);
    if (printer->text.size() > std::size_t{1} << 16) write_data(std::exchange(printer->text, {}));
  });
  printer->finish();
  write_data(printer->text);
  return done;
}

}  // namespace sgen::app
