#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace sgen {

/// All bytes of a file. Throws `Fault` if it cannot be read or holds more than `max_bytes`.
std::string read_file(const std::filesystem::path& path, std::size_t max_bytes);
/// Throws the `Fault` for a file that holds more.
[[noreturn]] void refuse_large_file(const std::filesystem::path& path, std::size_t max_bytes);

/// Whether `path` leads to a regular file. Never throws, whatever the name.
bool is_file(const std::filesystem::path& path);

/// One spelling for all paths that lead to the same place, whether or not a file is there yet.
std::filesystem::path identity_of(const std::filesystem::path& path);

/// A file name as written on any system, as a path on this one.
std::filesystem::path portable_path(std::string name);

/// In lower case and without the dot.
std::string extension_of(const std::filesystem::path& path);

/// The text for an `errno` value.
std::string system_message(int code);

}  // namespace sgen
