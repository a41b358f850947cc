#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace sgen {

/// One part of a path as a URI writes it, with all but letters, digits, "-", "." and "_" escaped.
std::string percent_encoded(std::string_view name);
/// A percent sign that starts no escape stays as it is.
std::string percent_decoded(std::string_view text);

/// The file URI of an absolute path.
std::string uri_of_path(const std::filesystem::path& path);

}  // namespace sgen
