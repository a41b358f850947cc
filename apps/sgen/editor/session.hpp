#pragma once

#include "sgen/sgen.hpp"

namespace sgen::editor {

/// What the command line has said. The server and its workers all have the same.
struct Session {
  std::filesystem::path file;  ///< Absolute, with the links in its folder resolved.
  LoadOptions load;
  GenerateOptions generate;
  // The page starts from these.
  Variant variant;
  std::filesystem::path replay;

  std::filesystem::path folder() const { return file.parent_path(); }
  /// A file beside the rule file, whose name has this ending in place of `.rule`.
  std::filesystem::path beside(std::string_view ending) const { return (folder() / file.stem()).concat(ending); }

  /// The one spelling by which the page knows a file.
  std::filesystem::path name_of(const std::filesystem::path& path) const;
  /// Whether a path leads into the folder of the rule file, with all links followed.
  bool holds(const std::filesystem::path& path) const;
  /// Throws `Forbidden` unless it does.
  void require_within(const std::filesystem::path& path) const;
};

/// A request for a file that the editor must not touch.
class Forbidden : public Error {
 public:
  using Error::Error;
};

/// Changes whenever the file does. It is empty where there is none.
std::string stamp_of(const std::filesystem::path& path);

}  // namespace sgen::editor
