#include "watch.hpp"

#include <thread>

#include "base/files.hpp"

namespace sgen::app {

namespace fs = std::filesystem;

Watcher::Stamp Watcher::stamp_of(const fs::path& path) {
  std::error_code ignored;  // a missing file has a stamp of its own
  return {fs::last_write_time(path, ignored), fs::file_size(path, ignored)};
}

void Watcher::add(const fs::path& path) { stamps_.try_emplace(path, stamp_of(path)); }

void Watcher::overlook(const std::vector<fs::path>& written) {
  for (const fs::path& file : written) {
    for (auto& [path, stamp] : stamps_) {
      if (path.filename() == file.filename() && identity_of(path) == identity_of(file)) stamp = stamp_of(path);
    }
  }
}

bool Watcher::refresh() {
  bool has_changed = false;
  for (auto& [path, stamp] : stamps_) {
    const Stamp now = stamp_of(path);
    has_changed = has_changed || now != stamp;
    stamp = now;
  }
  return has_changed;
}

void Watcher::wait() {
  constexpr std::chrono::milliseconds interval(100);
  while (!refresh()) std::this_thread::sleep_for(interval);
  do {
    std::this_thread::sleep_for(interval / 2);
  } while (refresh());
}

}  // namespace sgen::app
