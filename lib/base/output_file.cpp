#include "base/output_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <charconv>
#include <climits>
#include <csignal>
#include <utility>
#include <vector>

#include "base/cancellation_scope.hpp"
#include "base/files.hpp"
#include "base/source.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

// Missing folders are made only on success, so the bytes wait in the nearest one that exists.
fs::path nearest_existing_folder(const fs::path& file) {
  std::error_code ignored;
  fs::path folder = file.parent_path();
  while (folder.has_relative_path() && !fs::exists(folder, ignored)) folder = folder.parent_path();
  return folder;
}

std::string link_to(int descriptor) { return fmt::format("/proc/self/fd/{}", descriptor); }

// The path, and then each path that a symbolic link leads to, whether or not a file is at the end.
std::vector<fs::path> chain_of_links(const fs::path& path) {
  constexpr std::size_t most_links = 40;
  std::vector<fs::path> chain{path};
  for (std::error_code is_no_link; chain.size() <= most_links;) {
    const fs::path next = fs::read_symlink(chain.back(), is_no_link);
    if (is_no_link) break;
    chain.push_back(chain.back().parent_path() / next);
  }
  return chain;
}

fs::path target_of(const fs::path& path) { return identity_of(chain_of_links(path).back()); }

bool holds(const fs::path& path, std::string_view bytes) {
  std::error_code ignored;
  try {
    return is_file(path) && fs::file_size(path, ignored) == bytes.size() && read_file(path, bytes.size()) == bytes;
  } catch (const Fault&) {
    return false;
  }
}

}  // namespace

fs::path fresh_name(const fs::path& folder) {
  static std::atomic<unsigned> serial = 0;
  return folder / fmt::format(".sgen-{}-{}.tmp", ::getpid(), serial++);
}

bool is_abandoned_temporary(const fs::path& path) {
  constexpr std::string_view prefix = ".sgen-";
  const std::string name = path.filename().string();
  if (!name.starts_with(prefix)) return false;
  int process = 0;
  unsigned serial = 0;
  std::from_chars(name.data() + prefix.size(), name.data() + name.size(), process);
  std::from_chars(name.data() + name.rfind('-') + 1, name.data() + name.size(), serial);
  return process > 0 && name == fmt::format(".sgen-{}-{}.tmp", process, serial) && ::kill(process, 0) != 0 &&
         errno == ESRCH;
}

std::optional<int> descriptor_named(const fs::path& path) {
  if (path == "-") return STDOUT_FILENO;
  for (const fs::path& link : chain_of_links(path)) {
    const fs::path name = link.lexically_normal();
    if (name == "/dev/stdout") return STDOUT_FILENO;
    if (name == "/dev/stderr") return STDERR_FILENO;
    const fs::path folder = name.parent_path();
    if (folder != "/dev/fd" && folder != "/proc/self/fd" && folder != fmt::format("/proc/{}/fd", ::getpid())) continue;
    const std::string digits = name.filename().string();
    int number = -1;
    if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ptr == digits.data() + digits.size())
      return number;
  }
  return std::nullopt;
}

OutputFile::OutputFile(fs::path path) : path_(std::move(path)) {
  // Opening such a name again would replace the file that the shell has redirected it to.
  const std::optional<int> inherited = descriptor_named(path_);
  struct stat status {};
  const bool exists = !inherited && ::stat(path_.c_str(), &status) == 0;
  if (!exists && !inherited && errno != ENOENT) fail(system_message(errno));
  if (!path_.has_filename() || (exists && S_ISDIR(status.st_mode))) fail("it is a folder; name a file in it");
  is_stream_ = inherited || (exists && !S_ISREG(status.st_mode));
  if (is_stream_) {
    descriptor_ = inherited ? ::dup(*inherited) : ::open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(system_message(errno));
    return;
  }
  // A rename would replace it whatever its permissions. Root may write to any file, so the mode is tested too.
  if (exists && ((status.st_mode & 0222) == 0 || (::access(path_.c_str(), W_OK) != 0 && errno == EACCES))) {
    fail("it is read-only; make it writable, or name another file");
  }
  target_ = target_of(path_);
  open_unnamed(nearest_existing_folder(target_));
  was_there_ = exists;
  if (exists) ::fchmod(descriptor_, status.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (!temporary_.empty()) ::unlink(temporary_.c_str());
}

void OutputFile::open_unnamed(const fs::path& folder) {
#ifdef O_TMPFILE
  descriptor_ = ::open(folder.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
  if (descriptor_ >= 0 && ::access(link_to(descriptor_).c_str(), F_OK) == 0) return;
  if (descriptor_ >= 0) ::close(descriptor_);
#endif
  do {
    temporary_ = fresh_name(folder);
    descriptor_ = ::open(temporary_.c_str(), O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, 0666);
  } while (descriptor_ < 0 && errno == EEXIST);
  if (descriptor_ < 0) fail(system_message(errno));
}

void OutputFile::reserve([[maybe_unused]] std::size_t size) const {
#ifdef FALLOC_FL_KEEP_SIZE
  if (!is_stream_)
    ::fallocate(descriptor_, FALLOC_FL_KEEP_SIZE, 0, static_cast<off_t>(size));  // a write tells if it fails
#endif
}

void OutputFile::write(std::span<const std::string_view> pieces) {
  // One system call writes about this much at most, so that a cancellation is noticed in between.
  constexpr std::size_t most_at_once = std::size_t{16} << 20;
  std::vector<iovec> blocks;
  for (const std::string_view piece : pieces) {
    for (std::size_t at = 0; at < piece.size(); at += most_at_once)
      blocks.push_back({const_cast<char*>(piece.data() + at), std::min(piece.size() - at, most_at_once)});
  }
  for (std::size_t next = 0; next < blocks.size();) {
    stop_if_cancelled();
    int count = 0;
    for (std::size_t bytes = 0; next + count < blocks.size() && count < IOV_MAX && bytes < most_at_once; ++count)
      bytes += blocks[next + count].iov_len;
    const ssize_t written = ::writev(descriptor_, &blocks[next], count);
    if (written < 0 && errno == EINTR) continue;
    if (written < 0) fail(system_message(errno));
    auto left = static_cast<std::size_t>(written);
    while (next < blocks.size() && left >= blocks[next].iov_len) left -= blocks[next++].iov_len;
    if (left > 0) blocks[next] = {static_cast<char*>(blocks[next].iov_base) + left, blocks[next].iov_len - left};
  }
}

void OutputFile::read_back(std::size_t record_size, const std::function<void(std::string_view)>& take) const {
  const std::size_t size = record_size << 17;
  const auto block = std::make_unique_for_overwrite<char[]>(size);
  for (off_t at = 0;;) {
    const ssize_t got = ::pread(descriptor_, block.get(), size, at);
    if (got < 0) fail(system_message(errno));
    const std::size_t whole = static_cast<std::size_t>(got) / record_size * record_size;
    if (whole == 0) return;
    take({block.get(), whole});
    at += static_cast<off_t>(whole);
  }
}

void OutputFile::stage() {
  if (is_stream_ || (is_shared && !was_there_ && temporary_.empty() && is_file(target_))) return;
  std::error_code problem;
  fs::create_directories(target_.parent_path(), problem);
  if (problem) fail(problem.message());
  while (temporary_.empty()) {
    const fs::path name = fresh_name(target_.parent_path());
    if (::linkat(AT_FDCWD, link_to(descriptor_).c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0) {
      temporary_ = name;
    } else if (errno != EEXIST) {
      fail(system_message(errno));
    }
  }
  // Otherwise a power cut after the rename could leave an empty file where the old one was.
  if (was_there_ && ::fdatasync(descriptor_) != 0 && errno != EINVAL) fail(system_message(errno));
  // Network file systems report a full disk only now.
  if (::close(std::exchange(descriptor_, -1)) != 0) fail(system_message(errno));
}

void OutputFile::publish() {
  if (temporary_.empty()) return;
  if (::rename(temporary_.c_str(), target_.c_str()) != 0) fail(system_message(errno));
  temporary_.clear();
}

void OutputFile::fail(const std::string& reason) const {
  const std::string name = path_ == "-" ? "to standard output" : quoted_name(path_.string());
  throw OutputError(fmt::format("cannot write {}: {}", name, reason));
}

OutputFile& OutputFiles::create(const fs::path& path) {
  if (contains(path)) {
    throw Error(fmt::format("two outputs are named {}; give each its own name", quoted_name(path.string())));
  }
  return files_.emplace_back(path);
}

void OutputFiles::share(const fs::path& path, std::string_view bytes) {
  if (std::any_of(shared_.begin(), shared_.end(), [&](const auto& other) { return other.first == path; })) return;
  shared_.emplace_back(path, bytes);
  if (holds(path, bytes)) return;
  OutputFile& file = create(path);
  file.is_shared = true;
  file.write(bytes);
}

bool OutputFiles::can_share(const fs::path& path, std::string_view bytes) const {
  const auto taken =
      std::find_if(shared_.begin(), shared_.end(), [&](const auto& other) { return other.first == path; });
  if (taken != shared_.end()) return taken->second == bytes;
  std::error_code ignored;
  return !contains(path) && (!fs::exists(path, ignored) || (may_replace && may_replace(path)) || holds(path, bytes));
}

bool OutputFiles::contains(const fs::path& path) const {
  const fs::path target = target_of(path);
  return std::any_of(files_.begin(), files_.end(), [&](const OutputFile& file) { return file.target_ == target; });
}

void OutputFiles::commit() {
  for (OutputFile& file : files_) file.stage();
  // Files are renamed in reverse order, so that a viewer which sees a new OBJ file also finds its materials and images.
  std::for_each(files_.rbegin(), files_.rend(), [](OutputFile& file) { file.publish(); });
  for (const OutputFile& file : files_) {
    if (are_dated_last && !file.is_stream_) ::utimensat(AT_FDCWD, file.target_.c_str(), nullptr, 0);
  }
}

}  // namespace sgen
