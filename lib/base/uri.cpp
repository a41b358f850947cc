#include "base/uri.hpp"

#include <fmt/format.h>

#include <charconv>

namespace sgen {

std::string percent_encoded(std::string_view name) {
  std::string uri;
  for (const char letter : name) {
    const auto is_in = [&](char first, char last) { return letter >= first && letter <= last; };
    const bool is_plain = is_in('a', 'z') || is_in('A', 'Z') || is_in('0', '9') || is_in('-', '.') || letter == '_';
    uri += is_plain ? std::string(1, letter) : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
  }
  return uri;
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    unsigned char code = 0;
    const char* const digits = text.data() + i + 1;
    const bool is_escape =
        text[i] == '%' && i + 2 < text.size() && std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
    plain += is_escape ? static_cast<char>(code) : text[i];
    if (is_escape) i += 2;
  }
  return plain;
}

std::string uri_of_path(const std::filesystem::path& path) {
  std::string uri = "file://";
  for (const std::filesystem::path& part : path.relative_path()) uri += "/" + percent_encoded(part.string());
  return uri;
}

}  // namespace sgen
