// Where the files are that come with sgen, whether it is installed or runs in its build folder.

#pragma once

#include <filesystem>

namespace sgen {

const std::filesystem::path& standard_library();

/// The shared objects that only some runs load.
const std::filesystem::path& module_folder();

}  // namespace sgen
