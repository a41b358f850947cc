#include "editor/tasks.hpp"

#include <poll.h>

#include <sys/resource.h>
#include <fstream>
#include <thread>

#include "editor/channel.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

// A run that takes minutes must not outlive the server.
void end_with_server() {
  pollfd socket{worker_descriptor, POLLRDHUP, 0};
  while (::poll(&socket, 1, -1) < 0) {
  }
  std::_Exit(0);
}

// An error of the model is an answer like any other, with the messages and the files so far.
void answer_request(const Session& session, const Json& request) {
  Job job(session, request.at("body"));
  Json answer = Json::object();
  const auto fail = [&](const std::vector<Diagnostic>& diagnostics) {
    job.add_failure(diagnostics);
    job.packet = {};
    answer = {{"failed", true}};
  };
  try {
    answer = tasks().at(request.at("task").get<std::string>()).run(job);
  } catch (const Forbidden& error) {
    send_message(worker_descriptor, Message::Kind::refusal, error.diagnostics()[0].message);
    return;
  } catch (const Error& error) {
    fail(error.diagnostics());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    fail({{.message = error.what()}});
  }
  job.complete(answer);
  send_message(worker_descriptor, Message::Kind::answer, Packet::head(answer), job.packet.arrays());
}

}  // namespace

const std::map<std::string_view, Task>& tasks() {
  static const std::map<std::string_view, Task> all{
      {"scene", {"model", true, show_scene}},         {"statistics", {"model", false, measure_scene}},
      {"source", {"traced", true, find_source}},      {"made", {"traced", true, find_made}},
      {"tree", {"tree", false, unfold_tree}},         {"steps", {"steps", true, take_steps}},
      {"chance", {"steps", true, leave_to_chance}},   {"sketch", {"sketch", true, show_scene}},
      {"picture", {"pictures", false, take_picture}}, {"export", {"files", false, export_model}},
      {"example", {"files", false, adopt_example}},   {"record", {"files", false, record_state}},
      {"states", {"files", false, list_states}},      {"language", {"language", false, ask_language_server}}};
  return all;
}

void work_for_server(const Session& session) {
  // If memory runs out, the system then ends a worker and not the server or the browser.
  std::ofstream("/proc/self/oom_score_adj") << 1000;
  // The browser comes first for the processors too, so that typing never waits for a run.
  ::setpriority(PRIO_PROCESS, 0, ::getpriority(PRIO_PROCESS, 0) + 5);
  std::thread(end_with_server).detach();
  while (const std::optional<Message> request = receive_message(worker_descriptor))
    answer_request(session, Json::parse(request->bytes));
  std::_Exit(0);
}

}  // namespace sgen::editor
