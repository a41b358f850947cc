// Finds the files that come with the editor, in an installed prefix or in a build folder.

#pragma once

#include <filesystem>
#include <vector>

#include "editor/http.hpp"

namespace sgen::editor {

/// The folder of the bundled page. Throws `Error` if it has not been built.
std::filesystem::path page_folder();

/// Loads the HTTP module. Throws `Error`.
decltype(&sgen_serve_http) load_http_module();

std::filesystem::path examples_folder();
/// The rule files in it, sorted.
std::vector<std::filesystem::path> example_files();
/// The one of this name, without its extension. Throws `Error`.
std::filesystem::path example_named(const std::string& name);

}  // namespace sgen::editor
