// The recorder keeps states as numbered statistics files, in a folder beside the rule file.

#include <fmt/format.h>

#include "base/files.hpp"
#include "batch/axes.hpp"
#include "batch/recombine.hpp"
#include "editor/tasks.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

// In the order of their numbers.
std::vector<std::filesystem::path> state_files(const Session& session) {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(session.beside(".states"), ignored)) {
    if (entry.path().extension() == ".json" && session.holds(entry) && is_file(entry)) files.push_back(entry);
  }
  std::sort(files.begin(), files.end(), [](const auto& a, const auto& b) {
    return std::pair(a.native().size(), a) < std::pair(b.native().size(), b);
  });
  return files;
}

// The fewest settings that give the attributes their recorded values. One that differs only because of those that it
// depends on is left to follow them.
Variant variant_of_state(Job& job, const Json& state) {
  Variant variant{state.at("seed")};
  const Json& recorded = state.at("attrs");
  std::set<std::string> settled;
  for (bool goes_on = true; goes_on;) {
    goes_on = false;
    std::set<std::string> now = settled;
    for (const AttributeInfo& attribute : job.grammar().attributes(variant, {job.session.generate.limits, true})) {
      const auto is_settled = [&](const std::string& name) { return settled.contains(name); };
      if (is_settled(attribute.name) ||
          !std::all_of(attribute.dependencies.begin(), attribute.dependencies.end(), is_settled))
        continue;
      goes_on = now.insert(attribute.name).second;
      const auto value = recorded.find(attribute.name);
      if (value != recorded.end() && attribute.value.kind != AttributeValue::Kind::other &&
          *value != Json::parse(to_json(attribute.value)))
        variant.attributes.emplace_back(attribute.name, batch::typed_of(*value));
    }
    settled = std::move(now);
  }
  return variant;
}

}  // namespace

Json record_state(Job& job) {
  GenerateOptions options = job.options();
  for (std::size_t number = state_files(job.session).size() + 1;
       options.statistics_path.empty() || !stamp_of(options.statistics_path).empty(); ++number)
    options.statistics_path = job.session.beside(".states") / fmt::format("{}.json", number);
  job.session.require_within(options.statistics_path);
  job.grammar().generate(job.variant(), options);
  return Json::object();
}

// The rings are those that `--recombine` makes of the states that the page has not left out.
Json list_states(Job& job) {
  const std::set<std::string> left_out = job.body.at("leftOut");
  const std::vector<AttributeInfo> attributes =
      job.grammar().attributes(job.variant(), {job.session.generate.limits, true});
  Json states = Json::array(), rings = Json::array();
  std::vector<std::filesystem::path> taken;
  std::uint64_t seed = 0;
  for (const std::filesystem::path& path : state_files(job.session)) {
    Json state{{"path", path}, {"seed", "0"}, {"settings", Json::array()}, {"fault", ""}};
    try {
      batch::recombine({path}, attributes, seed);
      const Variant variant = variant_of_state(job, read_json(path));
      state["seed"] = std::to_string(variant.seed);
      state["settings"] = settings_of(variant);
      if (!left_out.contains(path)) taken.push_back(path);
    } catch (const Error& error) {
      state["fault"] = error.diagnostics()[0].message;
    } catch (const Json::exception&) {
      state["fault"] = "this is no statistics file";
    }
    states.push_back(std::move(state));
  }
  for (const batch::Axis& axis : batch::recombine(taken, attributes, seed)) {
    Json& ring = rings.emplace_back(Json{{"name", axis.name}});
    for (std::uint64_t i = 0; i < axis.size(); ++i) ring["values"].push_back(axis.at(i));
  }
  return {{"states", states}, {"rings", rings}, {"seed", std::to_string(seed)}};
}

}  // namespace sgen::editor
