#pragma once

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>

namespace sgen::fuzz {

/// Puts `bytes` into a file of this name, in a folder that lasts as long as the process.
inline std::filesystem::path as_file(const std::string& name, std::string_view bytes) {
  static const struct Folder {
    Folder() { std::filesystem::create_directories(path); }
    ~Folder() { std::filesystem::remove_all(path); }
    std::filesystem::path path = std::filesystem::temp_directory_path() / ("sgen-fuzz-" + std::to_string(getpid()));
  } folder;
  std::filesystem::path file = folder.path / name;
  // Some file systems write a file out at once when it is cut to nothing.
  std::filesystem::remove(file);
  std::ofstream(file, std::ios::binary) << bytes;
  return file;
}

}  // namespace sgen::fuzz
