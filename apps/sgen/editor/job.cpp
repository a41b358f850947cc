#include "editor/job.hpp"

#include "base/text.hpp"
#include "editor/channel.hpp"
#include "editor/installation.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

// A `print` in a busy rule would otherwise bury the page.
constexpr std::size_t max_messages = 500;

}  // namespace

const Grammar& Job::grammar() {
  if (grammar_) return *grammar_;
  const Json& model = body.at("model");
  std::map<std::filesystem::path, std::string> texts;
  for (const Json& entry : model.at("texts")) texts[entry.at(0).get<std::string>()] = entry.at(1);
  std::filesystem::path main = session.file;
  if (model.contains("example")) main = example_named(model["example"]);
  if (model.contains("scratch")) texts[main = session.beside(" (scratch).rule")] = model["scratch"];

  LoadOptions load = session.load;
  load.on_file = [this](const std::filesystem::path& path) { note_file(path); };
  load.read_file = [&names = session, texts = std::move(texts)](const std::filesystem::path& path) {
    const auto found = texts.find(names.name_of(path));
    return found != texts.end() ? std::optional(found->second) : std::nullopt;
  };
  return grammar_.emplace(main, load);
}

void Job::note_file(const std::filesystem::path& path) {
  const std::filesystem::path name = session.name_of(path);
  const std::lock_guard lock(sending_);
  if (files_.try_emplace(name, stamp_of(name)).second)
    send_message(worker_descriptor, Message::Kind::used_file, name.native());
}

Variant Job::variant() const {
  const Json& model = body.at("model");
  return {whole_from(model.at("seed"), 10), model.at("settings")};
}

GenerateOptions Job::options() {
  GenerateOptions options = session.generate;
  options.outputs.clear();
  if (body.at("model").contains("example") || body["model"].contains("scratch"))
    options = {.limits = options.limits, .threads = options.threads};
  options.on_message = [this](const Diagnostic& message) {
    if (messages_.size() < max_messages) return messages_.push_back(message);
    ++messages_left_out_;
  };
  options.on_progress = [this](std::uint64_t shapes, std::uint64_t faces) {
    const std::lock_guard lock(sending_);
    const auto now = std::chrono::steady_clock::now();
    if (now < next_report_) return;
    next_report_ = now + std::chrono::milliseconds(100);
    send_message(worker_descriptor, Message::Kind::progress, line_of({{"shapes", shapes}, {"faces", faces}}));
  };
  const Json& scripts = body.at("model").at("scripts");
  if (scripts.is_null()) return options;
  Steering& steering = options.steering.emplace(Steering{.otherwise = Script::Then::ask});
  for (const auto& entry : scripts.items()) {
    Script& script = steering.scripts[whole_from(entry.key(), 16)] = {.then = Script::Then::ask};
    for (const Json& decision : entry.value()) script.decisions.push_back(decision_from(decision));
  }
  return options;
}

const Scene& Job::scene(bool traces_sources, bool reuses) {
  static std::optional<Scene> latest;
  static Json latest_model;
  if (reuses && latest && latest_model == body.at("model")) return *latest;
  latest.reset();
  GenerateOptions own = options();
  own.traces_sources = traces_sources;
  if (own.steering) own.steering->lists_objects = !reuses;
  latest = grammar().scene(variant(), own);
  latest_model = body.at("model");
  return *latest;
}

// Under --strict a warning comes first as a message, and then again as an error.
void Job::add_failure(const std::vector<Diagnostic>& diagnostics) {
  std::erase_if(messages_, [&](const Diagnostic& message) {
    return std::any_of(diagnostics.begin(), diagnostics.end(), [&](const Diagnostic& other) {
      return other.message == message.message && other.line == message.line && other.file == message.file;
    });
  });
  messages_.insert(messages_.begin(), diagnostics.begin(), diagnostics.end());
}

void Job::complete(Json& answer) const {
  Json& messages = answer["messages"] = Json::array();
  for (const Diagnostic& message : messages_) messages.push_back(to_page(message, session));
  if (messages_left_out_ > 0)
    messages.push_back(
        to_page(Diagnostic{Severity::print, "and " + counted(messages_left_out_, "further message")}, session));
  Json& files = answer["files"] = Json::array();
  for (const auto& [path, stamp] : files_) files.push_back(Json::array({path, stamp}));
}

}  // namespace sgen::editor
