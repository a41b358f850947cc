#include "editor/session.hpp"

#include <fmt/format.h>
#include <sys/stat.h>

#include "base/files.hpp"
#include "base/text.hpp"

namespace sgen::editor {

std::filesystem::path Session::name_of(const std::filesystem::path& path) const {
  const std::filesystem::path real = identity_of(path);
  return real == identity_of(file) ? file : real;
}

bool Session::holds(const std::filesystem::path& path) const {
  std::error_code problem;
  const std::filesystem::path real = std::filesystem::weakly_canonical(path, problem);
  // A link that leads nowhere stays as it is, and writing would follow it.
  if (problem || path.native().find('\0') != std::string::npos || std::filesystem::is_symlink(real, problem))
    return false;
  const std::filesystem::path within = real.lexically_relative(folder());
  return !within.empty() && *within.begin() != "..";
}

void Session::require_within(const std::filesystem::path& path) const {
  if (holds(path)) return;
  throw Forbidden(fmt::format("the editor writes only within {}, and {} leads out of it", printable(folder().string()),
                              quoted_name(path.filename().string())));
}

std::string stamp_of(const std::filesystem::path& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return "";
  return fmt::format("{} {} {}.{}", status.st_ino, status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

}  // namespace sgen::editor
