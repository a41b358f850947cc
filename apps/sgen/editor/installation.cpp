#include "editor/installation.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "base/files.hpp"
#include "base/installation.hpp"
#include "base/text.hpp"
#include "sgen/sgen.hpp"

namespace sgen::editor {
namespace {

namespace fs = std::filesystem;

fs::path beside_program(const fs::path& when_built, const fs::path& when_installed) {
  const fs::path folder = folder_of_program();
  return (is_file(folder / when_built) ? folder / when_built : folder / when_installed).lexically_normal();
}

}  // namespace

fs::path page_folder() {
  const fs::path index = beside_program("sgen-editor/index.html", SGEN_PAGE_FROM_BINARY "/index.html");
  if (!is_file(index))
    throw Error("the editor's page has not been built, which takes Node.js; run scripts/setup --editor in the source");
  return index.parent_path();
}

decltype(&sgen_serve_http) load_http_module() {
  void* const serve = symbol_of_module("http", "sgen_serve_http");
  if (serve == nullptr)
    throw Error(fmt::format("cannot load the editor's server ({}); install cpp-httplib, or sgen again", dlerror()));
  return reinterpret_cast<decltype(&sgen_serve_http)>(serve);
}

fs::path examples_folder() {
  const fs::path above = identity_of(standard_library()).parent_path();
  std::error_code ignored;
  return fs::is_directory(above / "examples", ignored) ? above / "examples" : above;
}

std::vector<fs::path> example_files() {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(examples_folder(), ignored)) {
    if (entry.path().extension() == ".rule") files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  return files;
}

fs::path example_named(const std::string& name) {
  for (const fs::path& file : example_files()) {
    if (file.stem() == name) return file;
  }
  throw Error("there is no example " + quoted_name(name));
}

}  // namespace sgen::editor
