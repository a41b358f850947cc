#pragma once

#include <map>
#include <mutex>

#include "editor/packet.hpp"
#include "editor/session.hpp"

namespace sgen::editor {

/// One request in a worker, with the model that it names. Its members throw as the library does.
class Job {
 public:
  Job(const Session& of_session, const Json& request) : session(of_session), body(request) {}

  /// The session's file with the unsaved texts, or else the example or the scratch text that the request names.
  const Grammar& grammar();
  Variant variant() const;
  /// Those of the session with the request's decisions, and no outputs. Messages and progress go to the page.
  GenerateOptions options();
  /// The model. With `reuses` it is the one that this worker has made last, if the request names the same.
  const Scene& scene(bool traces_sources, bool reuses);
  /// The files that the grammar has read or looked for so far, with their stamps.
  const std::map<std::filesystem::path, std::string>& files() const { return files_; }

  void add_failure(const std::vector<Diagnostic>& diagnostics);
  /// Adds the messages and the files to an answer.
  void complete(Json& answer) const;

  const Session& session;
  const Json& body;
  Packet packet;

 private:
  void note_file(const std::filesystem::path& path);

  std::optional<Grammar> grammar_;
  std::vector<Diagnostic> messages_;
  std::size_t messages_left_out_ = 0;
  std::map<std::filesystem::path, std::string> files_;
  std::mutex sending_;
  std::chrono::steady_clock::time_point next_report_;
};

}  // namespace sgen::editor
