#pragma once

#include <unistd.h>

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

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

/// An input that is the text of a rule file, a line of three dashes, and then one message on each line. The fuzzer can
/// change that text freely, which it could not inside a JSON string.
struct Conversation {
  Conversation(const std::uint8_t* data, std::size_t size) {
    std::istringstream lines(std::string(reinterpret_cast<const char*>(data), size));
    for (std::string line; std::getline(lines, line) && line != "---";) text += line + '\n';
    for (std::string line; std::getline(lines, line);) messages.push_back(line);
  }

  std::string text;
  std::vector<std::string> messages;
};

}  // namespace sgen::fuzz
