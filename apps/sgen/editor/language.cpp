// Passes one request of the page to the language server, with the documents as that request has them.

#include "base/uri.hpp"
#include "editor/tasks.hpp"

namespace sgen::editor {

Json ask_language_server(Job& job) {
  LanguageServer server(job.session.load.search_folders);
  const auto call = [&](const Json& method, const Json& parameters, bool wants_answer) {
    Json message{{"jsonrpc", "2.0"}, {"method", method}, {"params", parameters}};
    if (wants_answer) message["id"] = 1;
    return server.handle(line_of(message));
  };
  call("initialize", {{"rootUri", uri_of_path(job.session.folder())}}, true);
  // Only a document among the texts can be asked about, since the server has allowed those.
  std::string asked;
  for (const Json& entry : job.body.at("model").at("texts")) {
    const std::string uri = uri_of_path(entry.at(0).get<std::string>());
    call("textDocument/didOpen", {{"textDocument", {{"uri", uri}, {"text", entry.at(1)}}}}, false);
    if (entry.at(0) == job.body.at("file")) asked = uri;
  }
  if (asked.empty()) throw Forbidden("the language server answers only about open files");
  Json parameters = job.body.at("parameters");
  parameters["textDocument"] = {{"uri", asked}};

  Json answer{{"result", nullptr}, {"warnings", Json::array()}};
  for (const std::string& text : call("textDocument/" + job.body.at("method").get<std::string>(), parameters, true)) {
    Json message = Json::parse(text);
    if (message.contains("error")) throw Error(message["error"]["message"].get<std::string>());
    if (message.contains("result")) answer["result"] = std::move(message["result"]);
    if (message.contains("params")) answer["warnings"].push_back(message["params"]["message"]);
  }
  return answer;
}

}  // namespace sgen::editor
