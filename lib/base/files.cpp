#include "base/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>

#include "base/cancellation_scope.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace sgen {

namespace fs = std::filesystem;

void refuse_large_file(const fs::path& path, std::size_t max_bytes) {
  throw Fault(fmt::format("{} is larger than the limit of {} MiB; split it into smaller files",
                          quoted_name(path.string()), (max_bytes + 1) >> 20));
}

std::string read_file(const fs::path& path, std::size_t max_bytes) {
  const auto unreadable = [&] {
    return Fault(fmt::format("cannot read {}: {}", quoted_name(path.string()), system_message(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) throw unreadable();

  std::string bytes;
  std::error_code has_no_size;  // a pipe, for one
  if (const std::uintmax_t size = fs::file_size(path, has_no_size); !has_no_size) {
    if (size > max_bytes) refuse_large_file(path, max_bytes);
    bytes.reserve(size);
  }
  std::array<char, 1 << 14> block{};
  while (const std::size_t got = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + got > max_bytes) refuse_large_file(path, max_bytes);
    bytes.append(block.data(), got);
    stop_if_cancelled();
  }
  if (std::ferror(file.get()) != 0) throw unreadable();
  return bytes;
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return path.native().find('\0') == std::string::npos && fs::is_regular_file(path, ignored);
}

fs::path identity_of(const fs::path& path) {
  std::error_code problem;
  const fs::path absolute = fs::absolute(path, problem);
  const fs::path resolved = fs::weakly_canonical(absolute, problem);
  return problem ? absolute.lexically_normal() : resolved;
}

fs::path portable_path(std::string name) {
  std::replace(name.begin(), name.end(), '\\', '/');
  return name;
}

std::string extension_of(const fs::path& path) {
  const std::string extension = path.extension().string();
  return extension.empty() ? extension : lower_case(extension.substr(1));
}

std::string system_message(int code) { return std::generic_category().message(code); }

}  // namespace sgen
