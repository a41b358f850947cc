// Where the files are that come with sgen, whether it is installed or runs in its build folder.

#pragma once

#include <filesystem>
#include <string>

namespace sgen {

std::filesystem::path folder_of_program();
const std::filesystem::path& standard_library();

/// Loads one of the shared objects that only some runs need, and never unloads it. If this gives null, `dlerror` says
/// why.
void* symbol_of_module(const std::string& module, const std::string& symbol);

}  // namespace sgen
