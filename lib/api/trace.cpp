// Reads and writes the decisions of `assemble` as JSON.

#include <fmt/format.h>

#include "base/json.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "sgen/options.hpp"

namespace sgen {
namespace {

constexpr std::uint64_t trace_format = 1;

// A value in a trace, which knows the way to itself for messages.
struct TraceField {
  [[noreturn]] void refuse(std::string_view wanted) const {
    throw Fault(fmt::format("{} must be {}; this is no trace of sgen's, or it is damaged",
                            path.empty() ? "the file" : path, wanted));
  }
  bool has(const std::string& key) const { return json.contains(key); }
  TraceField operator[](const std::string& key) const {
    if (!has(key)) refuse(fmt::format("an object with \"{}\"", key));
    return {json[key], path.empty() ? key : path + "." + key};
  }
  std::vector<TraceField> items() const {
    if (!json.is_array()) refuse("a list");
    std::vector<TraceField> all;
    for (const Json& item : json) all.push_back({item, fmt::format("{}[{}]", path, all.size())});
    return all;
  }
  template <class Whole>
  Whole whole() const {
    if (!json.is_number_unsigned() || json.get<std::uint64_t>() > std::numeric_limits<Whole>::max())
      refuse("a whole number");
    return json.get<Whole>();
  }
  double number() const {
    if (!json.is_number()) refuse("a number");
    return json.get<double>();
  }
  std::string text() const {
    if (!json.is_string()) refuse("a string");
    return json.get<std::string>();
  }
  std::uint64_t hash() const {
    const std::string digits = text();
    const std::optional<std::uint64_t> bits = parse_digits(digits, 16);
    if (digits.size() != 16 || !bits) refuse("16 hexadecimal digits");
    return *bits;
  }

  const Json& json;
  std::string path;
};

Decision decision_of(const TraceField& step) {
  Decision decision{step["rewrite"].text()};
  for (const TraceField& object : step["match"].items()) decision.match.push_back(object.whole<ObjectId>());
  if (step.has("attempt")) decision.attempt = step["attempt"].whole<std::uint32_t>();
  if (step.has("check")) decision.check = step["check"].hash();
  if (!step.has("values")) return decision;
  for (const TraceField& value : step["values"].items()) decision.values.push_back(value.number());
  return decision;
}

Steering steering_of(const TraceField& trace, Variant& variant) {
  Steering steering{.otherwise = Script::Then::stop};
  for (const TraceField& assembly : trace["assemblies"].items()) {
    Script& script = steering.scripts[assembly["key"].hash()] = {.then = Script::Then::stop};
    for (const TraceField& step : assembly["steps"].items()) script.decisions.push_back(decision_of(step));
  }
  variant.seed = trace["seed"].whole<std::uint64_t>();
  const TraceField attributes = trace["attrs"];
  if (!attributes.json.is_object()) attributes.refuse("an object");
  for (const auto& entry : attributes.json.items()) {
    const auto is_it = [&](const auto& given) { return given.first == entry.key(); };
    if (std::none_of(variant.attributes.begin(), variant.attributes.end(), is_it)) {
      variant.attributes.emplace_back(entry.key(), attributes[entry.key()].text());
    }
  }
  return steering;
}

}  // namespace

std::string trace_text(const Variant& variant, const std::vector<RewriteLog>& rewrite_logs) {
  Json attributes = Json::object();
  for (const auto& [name, text] : variant.attributes) attributes[name] = text;
  std::vector<std::string> assemblies;
  for (const auto& log : rewrite_logs) {
    std::vector<std::string> steps;
    for (const auto& [rewrite, match, attempt, values, check] : log.decisions) {
      steps.push_back("\n      " + line_of({{"rewrite", rewrite},
                                            {"match", match},
                                            {"attempt", attempt},
                                            {"values", values},
                                            {"check", fmt::format("{:016x}", check)}}));
    }
    assemblies.push_back(
        fmt::format("\n    {{\"key\": \"{:016x}\", \"steps\": [{}\n    ]}}", log.key, fmt::join(steps, ",")));
  }
  return fmt::format("{{\n  \"format\": {},\n  \"seed\": {},\n  \"attrs\": {},\n  \"assemblies\": [{}\n  ]\n}}\n",
                     trace_format, variant.seed, line_of(attributes), fmt::join(assemblies, ","));
}

Steering read_trace(const std::filesystem::path& path, Variant& variant) {
  const Json json = read_json(path);
  return naming_file(path, [&] {
    const TraceField trace{json};
    if (trace["format"].whole<std::uint64_t>() > trace_format)
      throw Fault("this trace is from a later release; update sgen");
    return steering_of(trace, variant);
  });
}

}  // namespace sgen
