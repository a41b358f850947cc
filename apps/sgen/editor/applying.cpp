// The tasks of applying rewrites by hand.

#include "editor/tasks.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

constexpr std::size_t max_shown_offers = 500;  // of each rewrite
// A step that collides is tried with new draws as often as `assemble` would by default.
constexpr std::uint32_t attempts_by_hand = 20;

// Only labels, obstacles and the objects of offers are drawn over the model.
void add_offers(Json& assembly, const RewriteLog& log, Packet& packet) {
  std::map<std::string, std::size_t> counts;
  std::set<ObjectId> matched;
  for (const auto& [rewrite, match, text] : log.offers) {
    if (++counts[rewrite] > max_shown_offers) continue;
    assembly["offers"].push_back({{"rewrite", rewrite}, {"match", match}, {"text", text}});
    matched.insert(match.begin(), match.end());
  }
  for (Json& rewrite : assembly["rewrites"]) rewrite["matchCount"] = counts[rewrite["name"]];
  for (const RewriteLog::Object& object : log.objects) {
    if (!object.is_obstacle && object.kind != "label" && !matched.contains(object.id)) continue;
    std::vector<float> positions;
    for (const auto& triangle : object.triangles) {
      for (std::size_t i = 0; i < 9; ++i)
        positions.push_back(static_cast<float>(triangle[i / 3][i % 3] - object.frame.origin[i % 3]));
    }
    assembly["objects"].push_back({{"id", object.id},
                                   {"isLabel", object.kind == "label"},
                                   {"isObstacle", object.is_obstacle},
                                   {"frame", to_page(object.frame)},
                                   {"positions", packet.attach(positions)}});
  }
}

std::vector<RewriteLog> rehearse(Job& job, const GenerateOptions& options) {
  return job.grammar().draft(job.variant(), options).result().rewrite_logs;
}

RewriteLog rehearse(Job& job, const GenerateOptions& options, std::uint64_t key) {
  for (RewriteLog& log : rehearse(job, options)) {
    if (log.key == key) return std::move(log);
  }
  throw Error("the model no longer has this assemble");
}

}  // namespace

Json assemblies_of(Job& job, const Scene& scene) {
  const std::vector<RewriteLog>& logs = scene.rewrite_logs();
  const std::string wanted = job.body.value("assembly", "");
  auto shown = std::find_if(logs.begin(), logs.end(), [&](const auto& log) { return key_text(log.key) == wanted; });
  if (shown == logs.end())
    shown = std::find_if(logs.begin(), logs.end(), [](const auto& log) { return !log.offers.empty(); });
  if (shown == logs.end() && !logs.empty()) --shown;
  Json list = Json::array();
  for (const RewriteLog& log : logs) {
    Json assembly{{"key", key_text(log.key)},    {"place", std::filesystem::path(log.place).filename()},
                  {"isShown", &log == &*shown},  {"decisions", to_page(log.decisions)},
                  {"draws", to_page(log.draws)}, {"refusal", log.refusal},
                  {"rewrites", Json::array()},   {"offers", Json::array()},
                  {"objects", Json::array()}};
    for (const std::string& name : log.rewrites) assembly["rewrites"].push_back({{"name", name}, {"matchCount", 0}});
    if (&log == &*shown) add_offers(assembly, log, job.packet);
    list.push_back(std::move(assembly));
  }
  return list;
}

// The decisions that chance takes in the whole model, and what the patterns have matched on the way.
Json leave_to_chance(Job& job) {
  GenerateOptions options = job.options();
  options.steering = Steering();
  Json scripts = Json::object();
  decltype(RewriteLog::first_bindings) bindings;
  for (RewriteLog& log : rehearse(job, options)) {
    scripts[key_text(log.key)] = to_page(log.decisions);
    bindings.merge(log.first_bindings);
  }
  return {{"scripts", scripts}, {"bindings", bindings}};
}

// Adds one decision of the user's to an assemble, or lets chance take some.
Json take_steps(Job& job) {
  GenerateOptions options = job.options();
  const std::uint64_t key = whole_from(job.body.at("assembly"), 16);
  Script& script = options.steering.value().scripts[key];
  RewriteLog log;
  if (job.body.contains("decision")) {
    script.then = Script::Then::ask;
    Decision& decision = script.decisions.emplace_back(decision_from(job.body["decision"]));
    for (std::uint32_t tries = 1;; ++tries, ++decision.attempt) {
      log = rehearse(job, options, key);
      if (log.refusal.empty() || log.draws.size() <= decision.values.size() || tries == attempts_by_hand) break;
    }
  } else {
    script.then = Script::Then::go_on;
    script.withheld = job.body.at("withheld");
    if (job.body.contains("count")) script.most_steps = job.body["count"];
    log = rehearse(job, options, key);
  }
  return {{"decisions", to_page(log.decisions)}, {"draws", to_page(log.draws)}, {"refusal", log.refusal}};
}

}  // namespace sgen::editor
