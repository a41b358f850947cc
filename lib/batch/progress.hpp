// What lets a sweep go on with --resume after it was interrupted or killed.

#pragma once

#include <unordered_map>

#include "batch/inputs.hpp"
#include "batch/manifest.hpp"

namespace sgen::batch {

/// Keeps other sweeps out of a folder while it lives. The system lets go of it even after a kill.
class FolderLock {
 public:
  /// Makes the folder. Throws `Error` if it is in use, or holds records that no sweep wrote.
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

 private:
  int descriptor_;
};

/// What earlier sweeps left in a folder, and a journal of this one, from which the next can go on after a kill. The
/// journal is JSON lines: a header, then inputs and rows as they come. It is removed once the manifest is complete.
class Progress {
 public:
  /// With `resumes`, keeps the rows whose inputs and files are unchanged and that were made under the same `head`.
  Progress(std::filesystem::path folder, const Json& head, Inputs& inputs, bool resumes);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  // Any thread may call these two.
  std::optional<Json> kept_row(const Json& row) const;
  bool was_written_by_sweep(const std::filesystem::path& path) const;

  void record(const Json& row, const Hashes& inputs);
  /// Removes those of these files that an earlier sweep wrote, if they are as it left them.
  void remove_outdated(const std::vector<std::string>& paths) const;
  void finish();

 private:
  std::vector<Manifest> read_earlier() const;
  void keep_intact_rows(const Manifest& earlier);
  void append(const Json& entry);

  std::filesystem::path folder_;
  std::unordered_map<std::string, std::string> kept_;     // rows, by name and identity
  std::unordered_map<std::string, std::string> written_;  // hashes, by path
  std::size_t inputs_recorded_ = 0;
  int journal_ = -1;
};

}  // namespace sgen::batch
