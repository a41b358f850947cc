#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace sgen::batch {

class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// In lower-case hexadecimal. Call it once.
  std::string finish();

 private:
  std::shared_ptr<void> state_;
};

/// Nothing if there is no readable file.
std::optional<std::string> sha256_of_file(const std::filesystem::path& path);

}  // namespace sgen::batch
