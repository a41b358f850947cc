#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>

namespace sgen {

/// Where input files come from: the caller's memory if it has them, and else the disk. Any thread may call it.
class FileSystem {
 public:
  /// Gives the bytes of a file, or nothing to leave it to the disk.
  using Supplier = std::function<std::optional<std::string>(const std::filesystem::path&)>;

  FileSystem() = default;
  /// `supplier` may be empty. It is asked once for each path, one call at a time.
  explicit FileSystem(Supplier supplier) : supplier_(std::move(supplier)) {}

  bool has(const std::filesystem::path& path) const;
  /// Throws `Fault` if the file cannot be read or holds more than `max_bytes`.
  std::string read(const std::filesystem::path& path, std::size_t max_bytes) const;

 private:
  const std::string* supplied(const std::filesystem::path& path) const;

  Supplier supplier_;
  mutable std::mutex mutex_;
  mutable std::map<std::filesystem::path, std::optional<std::string>> answers_;
};

}  // namespace sgen
