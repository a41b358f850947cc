// The editor's server. It guards each request, serves the page and the documents, and hands all that needs a grammar
// to a worker process. It keeps no unsaved text: that lives in the page, which sends it with each request.

#include "editor/server.hpp"

#include <fmt/format.h>

#include <random>

#include "base/files.hpp"
#include "base/json_document.hpp"
#include "base/text.hpp"
#include "editor/documents.hpp"
#include "editor/installation.hpp"
#include "editor/introduction.hpp"
#include "editor/lane.hpp"
#include "editor/packet.hpp"
#include "editor/tasks.hpp"

namespace sgen::editor {
namespace {

// A request holds the unsaved text of a few rule files.
constexpr std::size_t max_request_bytes = 4 * max_rule_file_bytes;

// The page runs no script but its own, asks no other server, and cannot be framed. CodeMirror adds styles by itself.
constexpr const char* content_policy =
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src blob: data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

HttpResponse refused(int status, std::string message) {
  return {status, "text/plain; charset=utf-8", std::move(message)};
}

HttpResponse packed(std::string packet) { return {200, "application/octet-stream", std::move(packet)}; }

std::string fresh_token() {
  std::random_device source("/dev/urandom");
  return fmt::format("{:08x}{:08x}{:08x}{:08x}", source(), source(), source(), source());
}

// It takes the same time wherever the two differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
  unsigned difference = given.size() == secret.size() ? 0 : 1;
  for (std::size_t i = 0; i < std::min(given.size(), secret.size()); ++i)
    difference |= static_cast<unsigned char>(given[i] ^ secret[i]);
  return difference == 0;
}

class Server {
 public:
  Server(const Session& session, const std::vector<std::string>& worker_words)
      : introduction_(introduction_to(session)), session_(session), documents_(session) {
    for (const auto& [name, task] : tasks())
      lanes_.try_emplace(task.lane, worker_words, [this](const std::string& path) { documents_.note_use(path); });
  }

  /// Returns the address of the page.
  std::string listen_at(int port) {
    host_ = fmt::format("127.0.0.1:{}", port);
    lanes_.at(tasks().at("scene").lane).prepare();
    return fmt::format("http://{}/?token={}", host_, token_);
  }

  // Another site can make a browser send requests here, and can make its own name lead to this address.
  HttpResponse admit(const HttpRequest& request) const {
    if (request.hosts != std::vector{host_}) return refused(403, "the editor answers only as " + host_);
    if (!request.origins.empty() && request.origins != std::vector{"http://" + host_})
      return refused(403, "the editor answers only its own page");
    if (request.tokens.size() != 1 || !is_same_secret(request.tokens[0], token_))
      return refused(401, "this address lacks the editor's token; open the one that sgen edit has printed");
    return {};
  }

  HttpResponse answer(const HttpRequest& request) {
    constexpr std::string_view api = "/api/";
    try {
      if (request.method != "POST" || !request.path.starts_with(api)) return page_file(request.path);
      // Copying a JSON value recurses, so its depth is checked first.
      require_json(Source("request", std::string(request.body)), 2 * max_nesting, "send JSON");
      return call(request.path.substr(api.size()), Json::parse(request.body));
    } catch (const Forbidden& error) {
      return refused(403, error.diagnostics()[0].message);
    } catch (const Error& error) {
      return refused(400, error.diagnostics()[0].message);
    } catch (const std::exception& error) {
      return refused(400, error.what());
    }
  }

 private:
  HttpResponse page_file(const std::string& path) const {
    static const std::map<std::string, std::string> types{
        {"/", "text/html"}, {"/editor.js", "text/javascript"}, {"/editor.css", "text/css"}};
    const auto type = types.find(path);
    if (type == types.end()) return refused(404, "there is no such page");
    std::string text = read_file(page_ / (path == "/" ? "index.html" : path.substr(1)), max_rule_file_bytes);
    constexpr std::string_view blank = "{token}";
    for (std::size_t at = 0; path == "/" && (at = text.find(blank)) != std::string::npos;)
      text.replace(at, blank.size(), token_);
    return {200, type->second + "; charset=utf-8", std::move(text)};
  }

  HttpResponse call(const std::string& name, const Json& body) {
    if (const std::optional<Json> answer = own_answer(name, body)) return packed(Packet::head(*answer));
    const auto task = tasks().find(name);
    if (task == tasks().end()) return refused(404, "there is no request " + quoted_name(name));
    for (const Json& text : body.at("model").at("texts")) documents_.require_readable(text.at(0).get<std::string>());
    std::optional<Message> answer =
        lanes_.at(task->second.lane).ask(line_of({{"task", name}, {"body", body}}), task->second.cancels);
    if (!answer) return packed(Packet::head({{"cancelled", true}}));
    return answer->kind == Message::Kind::refusal ? refused(403, answer->bytes) : packed(std::move(answer->bytes));
  }

  std::optional<Json> own_answer(const std::string& name, const Json& body) {
    const auto path = [&] { return body.at("path").get<std::string>(); };
    const auto lane = [&]() -> Lane& { return lanes_.at(tasks().at(body.at("task").get<std::string>()).lane); };
    if (name == "session") return with_free_trace(introduction_, session_);
    if (name == "read") return documents_.read(path());
    if (name == "save") return documents_.save(path(), body.at("text"), body.at("version"));
    if (name == "stamps") return documents_.stamps(body.at("paths"));
    if (name == "progress") return Json::parse(lane().progress());
    if (name != "stop") return std::nullopt;
    lane().cancel();
    return Json::object();
  }

  const Json introduction_;
  const Session& session_;
  const std::filesystem::path page_ = page_folder();
  const std::string token_ = fresh_token();
  std::string host_;
  Documents documents_;
  std::map<std::string_view, Lane> lanes_;
};

}  // namespace

void serve(const Session& session, int port, const std::vector<std::string>& worker_words,
           const std::function<void(const std::string&)>& on_ready) {
  Server server(session, worker_words);
  const int problem =
      load_http_module()({.port = port,
                          .max_body_bytes = max_request_bytes,
                          .headers = {{"Content-Security-Policy", content_policy},
                                      {"X-Content-Type-Options", "nosniff"},
                                      {"Referrer-Policy", "no-referrer"},
                                      {"Cache-Control", "no-store"}},
                          .on_listening = [&](int taken) { on_ready(server.listen_at(taken)); },
                          .admit = [&](const HttpRequest& request) { return server.admit(request); },
                          .answer = [&](const HttpRequest& request) { return server.answer(request); }});
  throw Error(fmt::format("cannot listen on port {}: {}; name another, or leave --port out to take a free one", port,
                          system_message(problem)));
}

}  // namespace sgen::editor
