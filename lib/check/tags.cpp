#include "check/tags.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "check/reachability.hpp"

namespace sgen {
namespace {

// Whether a node has a say in which solids there are. A label has none. A fold without solids may still clip the one
// around it.
bool shapes_solids(const Node& node) {
  if (node.kind == Node::Kind::operand || node.kind == Node::Kind::close) return true;
  return node.operation != nullptr && node.operation->kind >= Operation::Kind::terminal &&
         node.operation->signature.name != "label";
}

}  // namespace

void check_tags(Program& program, std::span<const References::Named> uses, const std::set<std::string>& dormant,
                Diagnostics& diagnostics) {
  std::map<std::string, std::set<const Node*>> givers;
  for (const auto& [type, name, place, node] : uses) {
    if (type != ParameterType::tag) continue;
    if (!name) {
      diagnostics.error(
          place,
          "the name of a tag must be a constant string; to choose one, write if (c) tag(\"a\") A else tag(\"b\") A");
    } else if (!program.tags.contains(*name) && program.tags.size() == max_tag_names) {
      return diagnostics.error(
          place,
          fmt::format("this file has more than the limit of {} names of tags; let solids share one", max_tag_names));
    } else {
      program.tags.try_emplace(*name, Tag{*name, place});
      givers[*name].insert(node);
    }
  }
  for (const auto& [type, name, place, node] : uses) {
    if (name && dormant.contains(*name)) program.tags.try_emplace(*name, Tag{*name, place});
    if (name && !program.tags.contains(*name) && !diagnostics.is_full(Severity::error))
      diagnostics.error(place, unknown_tag_refusal(program, *name));
  }
  if (program.tags.empty()) return;
  const Reachability reachability(program);
  program.leads_to_solid = reachability.leading_to(shapes_solids);
  for (auto& [name, tag] : program.tags)
    tag.is_ahead_of =
        reachability.leading_to([&nodes = givers[name]](const Node& node) { return nodes.contains(&node); });
}

std::string unknown_tag_refusal(const Program& program, const std::string& name) {
  std::string hint = did_you_mean(name, names_in(program.tags));
  if (hint.empty())
    hint =
        fmt::format("; put tag({}) before the solids that are meant", in_double_quotes(printable(name.substr(0, 60))));
  return fmt::format("unknown tag {}, since no rule of this model gives it{}", quoted_name(name), hint);
}

}  // namespace sgen
