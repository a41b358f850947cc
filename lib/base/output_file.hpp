// Atomic output. The files of a run are written without names or under temporary ones, and are renamed together once
// all are complete. An error, a full disk or a kill therefore leaves the earlier files as they were.

#pragma once

#include <deque>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostic.hpp"

namespace sgen {

/// A name for a temporary file of this process.
std::filesystem::path fresh_name(const std::filesystem::path& folder);

/// Whether `path` is a temporary file of an sgen that is no longer running.
bool is_abandoned_temporary(const std::filesystem::path& path);

/// The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for. "-" is standard output.
std::optional<int> descriptor_named(const std::filesystem::path& path);

/// A file that appears whole or not at all. Until `OutputFiles::commit` it has no name where the system allows, so
/// that not even a kill leaves anything behind. Named descriptors, pipes and devices are written at once.
/// Every failure throws `OutputError`.
class OutputFile {
 public:
  explicit OutputFile(std::filesystem::path path);
  ~OutputFile();
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;

  const std::filesystem::path& path() const { return path_; }
  bool is_stream() const { return is_stream_; }
  bool replaces_file() const { return was_there_; }
  /// Says how long the file will be, which makes writing it quicker.
  void reserve(std::size_t size) const;
  void write(std::string_view bytes) { write(std::span(&bytes, 1)); }
  void write(std::span<const std::string_view> pieces);

  /// Hands back all that was written, in blocks that are whole multiples of `record_size`. Not for a stream.
  void read_back(std::size_t record_size, const std::function<void(std::string_view)>& take) const;

  /// Other runs may write the same bytes to the same place, so it is left alone if it has appeared meanwhile.
  bool is_shared = false;

 private:
  friend class OutputFiles;

  void open_unnamed(const std::filesystem::path& folder);
  void stage();
  void publish();
  [[noreturn]] void fail(const std::string& reason) const;

  std::filesystem::path path_;
  std::filesystem::path target_;     // `path_` with links followed
  std::filesystem::path temporary_;  // empty while the file has no name
  int descriptor_ = -1;
  bool is_stream_ = false;
  bool was_there_ = false;
};

/// The files of one run, which appear together.
class OutputFiles {
 public:
  /// Throws `Error` if another output of this run has the same path.
  OutputFile& create(const std::filesystem::path& path);
  /// Makes sure that `path` will hold `bytes`, which must outlive this.
  void share(const std::filesystem::path& path, std::string_view bytes);
  const std::vector<std::pair<std::filesystem::path, std::string_view>>& shared() const { return shared_; }
  /// Whether `share` could use `path` for `bytes` without destroying anything.
  bool can_share(const std::filesystem::path& path, std::string_view bytes) const;

  bool contains(const std::filesystem::path& path) const;
  const std::deque<OutputFile>& files() const { return files_; }

  /// Makes missing folders and puts every file in its place. All that can run out of space comes before the first
  /// file is replaced.
  void commit();

  /// Whether the files get the time at which all of them were in place, and not that at which they were written.
  bool are_dated_last = false;
  /// Says which files that are in the way of a shared one may be replaced. None, if it is not set.
  std::function<bool(const std::filesystem::path&)> may_replace;

 private:
  std::deque<OutputFile> files_;
  std::vector<std::pair<std::filesystem::path, std::string_view>> shared_;
};

/// The bytes of an array, for writing.
template <class Range>
std::string_view bytes_of(const Range& range) {
  return {reinterpret_cast<const char*>(std::data(range)), std::size(range) * sizeof(*std::data(range))};
}

}  // namespace sgen
