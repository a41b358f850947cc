#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace sgen {

/// One rule for Make and Ninja, which says that `targets` depend on `inputs`.
/// Throws `Error` for a name that the format cannot hold.
std::string depfile_text(const std::vector<std::filesystem::path>& targets,
                         const std::vector<std::filesystem::path>& inputs);

}  // namespace sgen
