#pragma once

#include <mutex>
#include <set>

#include "base/json.hpp"
#include "editor/session.hpp"

namespace sgen::editor {

/// The files that the page may read and save. It reads the rule files under the session's folder and those that the
/// grammar has used, and saves rule files and traces under that folder. Any thread may call it.
class Documents {
 public:
  explicit Documents(const Session& session) : session_(session) {}

  /// Tells it of a file that the grammar has read or looked for.
  void note_use(const std::filesystem::path& path);
  /// Throws `Forbidden` unless the page may read it.
  void require_readable(const std::filesystem::path& path) const;

  /// Its path, its text, its version and whether it can be saved. A file that is not there has an empty version.
  Json read(const std::filesystem::path& path) const;
  /// Saves the text and gives its version, unless the file is no longer at `version`. Then it says so as "conflict".
  Json save(const std::filesystem::path& path, const std::string& text, const std::string& version);
  /// The stamps of those among the paths that the page may know of.
  Json stamps(const std::vector<std::string>& paths) const;

 private:
  bool is_used(const std::filesystem::path& path) const;
  bool is_readable(const std::filesystem::path& path) const;

  const Session& session_;
  mutable std::mutex mutex_;
  std::mutex saving_;
  std::set<std::filesystem::path> used_;
};

}  // namespace sgen::editor
