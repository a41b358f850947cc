// The search path for the files that a rule file names. The paths that were tried in vain are kept, for the error
// message and so that --watch notices when such a file appears.

#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/file_system.hpp"
#include "base/installation.hpp"

namespace sgen {

enum class FileKind : std::uint8_t { rules, mesh, image, map, font };

struct Search {
  std::optional<std::filesystem::path> found;
  /// The files that were looked for in vain, in order.
  std::vector<std::filesystem::path> tried;
  std::vector<std::filesystem::path> folders;

  /// That `name` is missing, with the nearest name that is there and the places tried.
  std::string failure(const std::string& name) const;
};

/// Looks for `name` beside each of the `naming_files`, in their models/ and textures/ folders, in the same two in their
/// parent folders, in `search_folders`, and last in the standard library. A map is looked for in the current folder
/// before that, since it is often named with -D. A font is also looked for where the system keeps the DejaVu family.
Search find_file(const std::string& name, FileKind kind, std::span<const std::filesystem::path> naming_files,
                 std::span<const std::filesystem::path> search_folders, const FileSystem& files);

/// The folders that `find_file` looks in for a relative name.
std::vector<std::filesystem::path> folders_to_search(FileKind kind, std::span<const std::filesystem::path> naming_files,
                                                     std::span<const std::filesystem::path> search_folders);

}  // namespace sgen
