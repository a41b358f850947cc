#include "base/file_system.hpp"

#include "base/files.hpp"

namespace sgen {

const std::string* FileSystem::supplied(const std::filesystem::path& path) const {
  if (!supplier_) return nullptr;
  const std::filesystem::path normal = path.lexically_normal();
  const std::lock_guard lock(mutex_);
  auto answer = answers_.find(normal);
  if (answer == answers_.end()) answer = answers_.emplace(normal, supplier_(normal)).first;
  const std::optional<std::string>& bytes = answer->second;
  return bytes ? &*bytes : nullptr;
}

bool FileSystem::has(const std::filesystem::path& path) const { return supplied(path) != nullptr || is_file(path); }

std::string FileSystem::read(const std::filesystem::path& path, std::size_t max_bytes) const {
  const std::string* const bytes = supplied(path);
  if (bytes == nullptr) return read_file(path, max_bytes);
  if (bytes->size() > max_bytes) refuse_large_file(path, max_bytes);
  return *bytes;
}

}  // namespace sgen
