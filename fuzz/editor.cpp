// Gives the editor's requests to the code of a worker, in this process. A request may be refused by any exception that
// the server would pass on to the page. Each message is a request's body, with its name as "task", and with only those
// members of "model" that differ from the usual.

#include "base/json_document.hpp"
#include "editor/documents.hpp"
#include "editor/tasks.hpp"
#include "input.hpp"

namespace {

using sgen::Json;

void answer_request(sgen::editor::Session& session, const std::string& text, const std::string& message) {
  sgen::require_json(sgen::Source("request", message), 2 * sgen::max_nesting, "");
  Json body = Json::parse(message);
  Json model = Json::parse(R"({"seed": "7", "settings": [], "scripts": null})");
  model["texts"] = Json::array({Json::array({session.file, Json::parse(sgen::json_string(text))})});
  model.update(body.value("model", Json::object()));
  body["model"] = model;
  body.emplace("file", session.file);

  const std::string task = body.at("task");
  if (task == "save" || task == "read") {
    sgen::editor::Documents documents(session);
    const std::filesystem::path path = session.folder() / body.at("path").get<std::string>();
    const Json content = documents.read(path);
    if (task == "save") documents.save(path, body.at("text"), content.at("version"));
    return;
  }
  session.generate.cancellation.deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(200);
  sgen::editor::Job job(session, body);
  Json answer = sgen::editor::tasks().at(task).run(job);
  job.complete(answer);
  sgen::editor::Packet::head(answer);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const sgen::fuzz::Conversation input(data, size);
  sgen::editor::Session session{sgen::fuzz::as_file("input.rule", input.text)};
  session.generate.limits = {.max_depth = 50, .max_shapes = 2000, .max_faces = 20'000, .max_steps = 100'000};
  for (const std::string& message : input.messages) {
    try {
      answer_request(session, input.text, message);
    } catch (const std::exception&) {
      continue;
    }
  }
  return 0;
}
