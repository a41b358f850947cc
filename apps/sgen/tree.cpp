#include <fmt/format.h>

#include "base/parallel.hpp"
#include "console.hpp"
#include "dot.hpp"
#include "options.hpp"
#include "sgen/loaded.hpp"
#include "sgen/statistics.hpp"

namespace sgen::app {
namespace {

// Each printer takes the nodes in depth-first order and appends to `text`, so that no tree is ever held whole.
struct Printer {
  virtual ~Printer() = default;
  virtual void add(const TreeEntry& node) = 0;
  virtual void finish() {}
  std::string text;
};

// A scope that has overflowed is refused only where a terminal stands in it.
Vec3 writable(Vec3 v) {
  for (std::size_t i = 0; i < 3; ++i) v[i] = std::isfinite(v[i]) ? v[i] + 0.0 : std::numeric_limits<double>::max();
  return v;
}

struct TextPrinter final : Printer {
  void add(const TreeEntry& node) override {
    // Indenting without end would make the text of a deep recursion quadratic.
    constexpr std::uint32_t deepest_indent = 100;
    text.append(std::size_t{2} * std::min(node.level, deepest_indent), ' ');
    if (node.level > deepest_indent) text += fmt::format("[{}] ", node.level);
    if (node.is_terminal) {
      text += fmt::format("{}: {}{}\n", node.name, counted(node.faces, "face"),
                          node.material != nullptr ? ", " + printable(node.material->name) : "");
      return;
    }
    const Vec3 size = writable(node.scope.sizes());
    const Vec3 at = writable(node.scope.origin);
    text += fmt::format("{}  {:.6g} x {:.6g} x {:.6g} at ({:.6g}, {:.6g}, {:.6g})\n", node.name, size.x, size.y, size.z,
                        at.x, at.y, at.z);
  }
};

struct JsonPrinter final : Printer {
  explicit JsonPrinter(std::uint64_t seed) { text = fmt::format(R"({{"format":1,"seed":{},"roots":[)", seed); }

  void add(const TreeEntry& node) override {
    if (open > node.level) {
      close_to(node.level);
      text += ',';
    }
    const auto& [x, y, z] = node.scope.axes;
    Json fields{{"name", node.name},
                {"origin", json_of(writable(node.scope.origin))},
                {"axes", {json_of(writable(x)), json_of(writable(y)), json_of(writable(z))}},
                {"material", node.material != nullptr ? Json(node.material->name) : Json()}};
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

  void add(const TreeEntry& node) override {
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
  Limits limits;
  DeriveSettings settings;
  unsigned threads = 0;
  bool wants_json = false;
  bool wants_dot = false;
  Strictness strictness;
  Options options("sgen tree FILE [OPTIONS]", "Prints the model component tree that a seed derives.",
                  "Example:\n  sgen tree castle.rule --seed 7 --depth 3");
  options.value(
      "--depth", "N",
      [&](const std::string& text) {
        settings.max_level = static_cast<std::uint32_t>(parse_whole(text, "--depth", 0, UINT32_MAX));
      },
      "Stop this many levels below the roots");
  options.add_forms(wants_json, wants_dot);
  options.add_strictness(strictness.is_strict, strictness.is_pedantic);
  options.add_variant(variant);
  options.add_search(load);
  options.add_threads(threads);
  options.add_limits(limits);
  options.add_verbosity();
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;

  const Grammar grammar(single_operand(*operands, "rule file"), load);
  MessageFilter messages([](const Diagnostic& message) { show(message); }, strictness);
  for (const Diagnostic& warning : grammar.warnings()) messages(warning);
  for (const Diagnostic& hint : grammar.hints()) messages(hint);
  with_threads(threads, [&] {
    // A first run finds any fault, so that no half of a tree is printed.
    Record trial;
    trial.on_message = std::ref(messages);
    grammar.loaded().model(variant, limits)->derive(nullptr, trial, settings);
    messages.throw_refused();

    std::unique_ptr<Printer> printer = std::make_unique<TextPrinter>();
    if (wants_json) printer = std::make_unique<JsonPrinter>(variant.seed);
    if (wants_dot) printer = std::make_unique<DotPrinter>();
    Record record;
    record.on_message = [](const Diagnostic&) {};
    record.on_tree_node = [&](const TreeEntry& node) {
      printer->add(node);
      if (printer->text.size() > std::size_t{1} << 16) write_data(std::exchange(printer->text, {}));
    };
    grammar.loaded().model(variant, limits)->derive(nullptr, record, settings);
    printer->finish();
    write_data(printer->text);
  });
  return done;
}

}  // namespace sgen::app
