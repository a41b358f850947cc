#include "batch/recombine.hpp"

#include <fmt/format.h>

namespace sgen::batch {
namespace {

bool can_be_typed(const AttributeValue& value) {
  return value.kind != AttributeValue::Kind::none && value.kind != AttributeValue::Kind::other &&
         std::all_of(value.items.begin(), value.items.end(), can_be_typed);
}

}  // namespace

std::vector<Axis> recombine(const std::vector<std::filesystem::path>& states,
                            const std::vector<AttributeInfo>& attributes, std::uint64_t& seed) {
  std::vector<std::vector<std::string>> values(attributes.size());
  for (const std::filesystem::path& path : states) {
    const auto refuse = [&](const std::string& why) {
      return Error(Diagnostic{.message = why, .file = path.string()});
    };
    const Json state = read_json(path);
    if (!state.contains("attrs") || !state["attrs"].is_object())
      throw refuse("this is no statistics file; make one with --stats");
    if (&path == states.data() && state.contains("seed") && state["seed"].is_number_unsigned()) seed = state["seed"];
    bool has_any = false;
    for (std::size_t i = 0; i < attributes.size(); ++i) {
      const auto held = state["attrs"].find(attributes[i].name);
      has_any = has_any || held != state["attrs"].end();
      if (held == state["attrs"].end() || !attributes[i].dependencies.empty() || !can_be_typed(attributes[i].value))
        continue;
      if (held->is_null() || held->is_object())
        throw refuse(fmt::format("the attribute {} has no value here; record the state again", attributes[i].name));
      if (std::find(values[i].begin(), values[i].end(), typed_of(*held)) == values[i].end())
        values[i].push_back(typed_of(*held));
    }
    if (!has_any)
      throw refuse("this holds none of the grammar's attributes; record the states from the same rule file");
  }
  std::vector<Axis> axes;
  for (std::size_t i = 0; i < attributes.size(); ++i) {
    if (!values[i].empty()) axes.emplace_back(attributes[i].name, values[i]);
  }
  return axes;
}

}  // namespace sgen::batch
