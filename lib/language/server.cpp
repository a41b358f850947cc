// Takes the messages of the Language Server Protocol apart, keeps the documents, and hands each request to its feature.

#include "base/json_document.hpp"
#include "base/limits.hpp"
#include "language/features.hpp"
#include "sgen/language_server.hpp"
#include "sgen/sgen.hpp"

namespace sgen {
namespace {

using language::Refusal;

const std::map<std::string_view, Json (*)(language::Request&)> features{
    {"textDocument/completion", language::complete},
    {"textDocument/hover", language::hover},
    {"textDocument/signatureHelp", language::help_with_signature},
    {"textDocument/definition", language::find_definition},
    {"textDocument/references", language::find_references},
    {"textDocument/documentSymbol", language::list_symbols},
    {"textDocument/documentColor", language::list_colors},
    {"textDocument/colorPresentation", language::present_color},
    {"textDocument/prepareRename", language::prepare_rename},
    {"textDocument/rename", language::rename}};

Json capabilities() {
  constexpr int incremental_changes = 2;
  return {{"positionEncoding", "utf-16"},
          {"textDocumentSync", {{"openClose", true}, {"change", incremental_changes}, {"save", true}}},
          {"completionProvider", {{"triggerCharacters", Json::array({".", "\"", "/"})}}},
          {"hoverProvider", true},
          {"signatureHelpProvider", {{"triggerCharacters", Json::array({"(", ","})}}},
          {"definitionProvider", true},
          {"referencesProvider", true},
          {"documentSymbolProvider", true},
          {"colorProvider", true},
          {"renameProvider", {{"prepareProvider", true}}}};
}

std::string notification(std::string_view method, Json parameters) {
  return line_of({{"jsonrpc", "2.0"}, {"method", method}, {"params", std::move(parameters)}});
}

// Copying a JSON value recurses, so its depth is checked first.
Json parsed_message(std::string_view text) {
  try {
    require_json(Source("message", std::string(text)), max_nesting, "send JSON");
  } catch (const Error& error) {
    throw Refusal{Refusal::not_json, error.diagnostics()[0].message};
  }
  Json message = Json::parse(text);
  if (!message.is_object()) throw Refusal{Refusal::bad_request, "a message must be an object"};
  return message;
}

}  // namespace

class LanguageServer::Session {
 public:
  std::vector<std::string> handle(std::string_view text) {
    Json response{{"jsonrpc", "2.0"}, {"id", nullptr}};
    bool wants_answer = true;
    std::optional<Refusal> refusal;
    try {
      const Json message = parsed_message(text);
      // The server asks nothing, so a response from the client needs no reading.
      if (!message.contains("method") && (message.contains("result") || message.contains("error"))) return {};
      response["id"] = message.value("id", Json());
      if (!message.contains("method") || !message["method"].is_string())
        throw Refusal{Refusal::bad_request, "a message needs a method"};
      wants_answer = message.contains("id");
      workspace.refresh();
      const Json parameters = message.value("params", Json::object());
      if (wants_answer) response["result"] = answer(message["method"], parameters);
      if (!wants_answer) take_note(message["method"], parameters);
    } catch (const Refusal& refused) {
      refusal = refused;
    } catch (const Json::exception& error) {
      refusal = {Refusal::bad_parameters, error.what()};
    } catch (const std::exception& error) {
      refusal = {Refusal::failed, error.what()};
    }
    if (refusal) response["error"] = {{"code", refusal->code}, {"message", refusal->message}};
    if (refusal) response.erase("result");
    if (wants_answer) outgoing_.push_back(line_of(response));
    if (refusal && !wants_answer)
      outgoing_.push_back(notification("window/logMessage", {{"type", 1}, {"message", refusal->message}}));
    return std::exchange(outgoing_, {});
  }

  // Any open document may use the one that has changed. That one comes first, and of the others only news is sent.
  std::vector<std::string> catch_up() {
    if (changed_.empty()) return {};
    workspace.refresh();
    for (const bool has_changed : {true, false}) {
      for (const auto& [path, entry] : workspace.open) {
        if (changed_.contains(path) != has_changed) continue;
        const Json diagnostics = language::diagnostics_of(workspace, path);
        if (std::exchange(published_[path], diagnostics) == diagnostics && !has_changed) continue;
        Json parameters{{"uri", entry.uri}, {"diagnostics", diagnostics}};
        if (entry.version) parameters["version"] = *entry.version;
        outgoing_.push_back(notification("textDocument/publishDiagnostics", std::move(parameters)));
      }
    }
    changed_.clear();
    return std::exchange(outgoing_, {});
  }

  language::Workspace workspace;
  std::optional<int> exit_code;

 private:
  enum class Stage : std::uint8_t { started, running, shut_down };

  Json answer(const std::string& method, const Json& parameters) {
    if (stage_ == Stage::started && method == "initialize") return initialize(parameters);
    if (stage_ == Stage::started) throw Refusal{Refusal::not_initialized, "send initialize first"};
    if (stage_ == Stage::shut_down || method == "initialize")
      throw Refusal{Refusal::bad_request, "it is too late for " + method};
    if (method == "shutdown") {
      stage_ = Stage::shut_down;
      changed_.clear();
      return nullptr;
    }
    const auto feature = features.find(method);
    if (feature == features.end()) throw Refusal{Refusal::unknown_method, "sgen does not answer " + method};
    const std::string uri = parameters.at("textDocument").at("uri");
    const language::Document* const document = workspace.document(language::path_of_uri(uri));
    if (document == nullptr) throw Refusal{Refusal::bad_parameters, uri + " is not open"};
    language::Request request{workspace, *document, parameters};
    Json result = feature->second(request);
    for (const std::string& warning : request.warnings)
      outgoing_.push_back(notification("window/showMessage", {{"type", 2}, {"message", warning}}));
    return result;
  }

  Json initialize(const Json& parameters) {
    for (const Json& folder : parameters.value("workspaceFolders", Json()))
      workspace.roots.push_back(language::path_of_uri(folder.at("uri")));
    if (const Json root = parameters.value("rootUri", Json()); root.is_string() && workspace.roots.empty())
      workspace.roots.push_back(language::path_of_uri(root));
    stage_ = Stage::running;
    return {{"capabilities", capabilities()}, {"serverInfo", {{"name", "sgen"}, {"version", version()}}}};
  }

  void take_note(const std::string& method, const Json& parameters) {
    if (method == "exit") exit_code = stage_ == Stage::shut_down ? 0 : 1;
    if (stage_ != Stage::running) return;
    if (method == "workspace/didChangeWatchedFiles") changed_.emplace();
    if (!method.starts_with("textDocument/did")) return;
    const Json& identity = parameters.at("textDocument");
    const std::string uri = identity.at("uri");
    const std::filesystem::path path = language::path_of_uri(uri);
    changed_.insert(path);
    if (method == "textDocument/didOpen")
      store(identity, language::with_plain_line_ends(identity.at("text").get<std::string>()));
    if (!workspace.open.contains(path)) return;
    if (method == "textDocument/didChange")
      store(identity, edited(workspace.open[path].text, parameters.at("contentChanges")));
    if (method != "textDocument/didClose") return;
    workspace.open.erase(path);
    published_.erase(path);
    outgoing_.push_back(
        notification("textDocument/publishDiagnostics", {{"uri", uri}, {"diagnostics", Json::array()}}));
  }

  static std::string edited(std::string text, const Json& changes) {
    for (const Json& change : changes) {
      const language::Positions positions(text);
      const bool has_range = change.contains("range");
      const std::size_t begin = has_range ? positions.offset_of(change["range"].at("start")) : 0;
      const std::size_t end = has_range ? std::max(begin, positions.offset_of(change["range"].at("end"))) : text.size();
      text.replace(begin, end - begin, language::with_plain_line_ends(change.at("text").get<std::string>()));
    }
    return text;
  }

  void store(const Json& identity, std::string text) {
    const std::filesystem::path path = language::path_of_uri(identity.at("uri"));
    const Json version = identity.value("version", Json());
    workspace.open[path] = {identity["uri"], std::move(text),
                            version.is_number_integer() ? std::optional(version.get<std::int64_t>()) : std::nullopt};
  }

  Stage stage_ = Stage::started;
  std::vector<std::string> outgoing_;
  std::set<std::filesystem::path> changed_;  // An empty path stands for files on the disk.
  std::map<std::filesystem::path, Json> published_;
};

LanguageServer::LanguageServer(std::vector<std::filesystem::path> search_folders)
    : session_(std::make_unique<Session>()) {
  for (std::filesystem::path& folder : search_folders) folder = std::filesystem::absolute(folder);
  session_->workspace.search_folders = std::move(search_folders);
}

LanguageServer::~LanguageServer() = default;

std::vector<std::string> LanguageServer::handle(std::string_view message) { return session_->handle(message); }
std::vector<std::string> LanguageServer::catch_up() { return session_->catch_up(); }
std::optional<int> LanguageServer::exit_code() const { return session_->exit_code; }

}  // namespace sgen
