#include "rewrite/check_rewrites.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "rewrite/pattern.hpp"

namespace sgen::rewrite {
namespace {

void check_keeps(const Program& program, Diagnostics& diagnostics) {
  std::map<const Rule*, std::size_t> object_counts;
  for (const auto& [name, rewrite] : program.rewrites) {
    if (rewrite.pattern) object_counts[rewrite.rule] = rewrite.pattern->roles.size();
  }
  for (const Node& node : program.nodes) {
    if (!node.constants || node.operation->signature.name != "keep") continue;
    const Arguments arguments(*node.constants);
    const auto objects = object_counts.find(node.rule);
    if (objects != object_counts.end() && arguments.has(0) && arguments.count(0) > objects->second)
      diagnostics.error(node.place, keep_refusal(arguments.count(0), objects->second));
  }
}

// The name that an object of a pattern looks for. Null unless it is a label with a constant name.
const Value* label_wanted_by(const Pattern::Element& element) {
  const Value* const name =
      element.kind == "label" && element.arguments[0].value ? element.arguments[0].value->constant() : nullptr;
  return name != nullptr && name->is_text() ? name : nullptr;
}

bool offers_labels(const Node& node) {
  if (node.operation == nullptr || node.operation->signature.name != "part") return false;
  const auto& [values, names] = node.arguments;
  return values.size() == node.operation->types.size() || std::count(names.begin(), names.end(), "labels") > 0;
}

// The labels that can come about: those that the roots lead to, and those of each rewrite whose own labels can. Gives
// nothing if a name among them is computed, or comes from a part.
std::optional<std::set<std::string>> labels_made_in(const Program& program) {
  std::set<std::string> made;
  std::vector<const Node*> open;
  std::unordered_set<const Node*> seen{nullptr};
  const auto reach = [&](const Node* node) {
    if (seen.insert(node).second) open.push_back(node);
  };
  const auto reach_ready_rewrites = [&] {
    for (const auto& [name, rewrite] : program.rewrites) {
      const auto is_there = [&](const Pattern::Element& element) {
        const Value* const wanted = label_wanted_by(element);
        return wanted == nullptr || made.contains(wanted->text());
      };
      if (std::all_of(rewrite.pattern->elements.begin(), rewrite.pattern->elements.end(), is_there))
        reach(rewrite.rule->body);
    }
  };
  for (const Rule* root : program.roots) reach(root->body);
  while (!open.empty()) {
    const Node& node = *open.back();
    open.pop_back();
    if (node.operation != nullptr && node.operation->signature.name == "label") {
      const std::vector<std::string>& names = node.arguments.names;
      const auto named = std::find(names.begin(), names.end(), "name");
      const Value* const name = node.arguments.values[named == names.end() ? 0 : named - names.begin()]->constant();
      if (name == nullptr || !name->is_text()) return std::nullopt;
      made.insert(name->text());
    }
    if (offers_labels(node)) return std::nullopt;
    reach(node.next);
    std::for_each(node.children.begin(), node.children.end(), reach);
    for (std::size_t i = 0; node.handle != nullptr && i < node.handle->rules.size(); ++i)
      reach(node.handle->rules[i]->body);
    if (open.empty()) reach_ready_rewrites();
  }
  return made;
}

void add_label_hints(const Program& program, Diagnostics& diagnostics) {
  const std::optional<std::set<std::string>> labels = labels_made_in(program);
  if (!labels) return;
  const std::set<std::string>& made = *labels;
  for (const auto& [name, rewrite] : program.rewrites) {
    for (const Pattern::Element& element : rewrite.pattern->elements) {
      const Value* const wanted = label_wanted_by(element);
      if (wanted == nullptr || made.contains(wanted->text()) || diagnostics.is_full(Severity::hint)) continue;
      const std::string nearest = did_you_mean(wanted->text(), {made.begin(), made.end()});
      diagnostics.hint(element.place, fmt::format("nothing makes a first label {}, so {} can never apply{}",
                                                  quoted_name(wanted->text()), quoted_name(name),
                                                  nearest.empty() ? "; put one in the initial set" : nearest));
    }
  }
}

}  // namespace

void check_rewrites(const Program& program, Diagnostics& diagnostics) {
  if (program.rewrites.empty()) return;
  check_keeps(program, diagnostics);
  if (diagnostics.error_count() == 0) add_label_hints(program, diagnostics);
}

}  // namespace sgen::rewrite
