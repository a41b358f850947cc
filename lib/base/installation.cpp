#include "base/installation.hpp"

#include <dlfcn.h>

#include <string_view>

namespace sgen {
namespace {

// This code may be in a shared library, within a program that lies anywhere.
std::filesystem::path installed_at(const char* from_binary, const char* from_library) {
  static const char anchor = 0;
  Dl_info holder{};
  const bool is_shared =
      dladdr(&anchor, &holder) != 0 && std::string_view(holder.dli_fname).find("libsgen.so") != std::string_view::npos;
  std::error_code ignored;
  return is_shared ? std::filesystem::canonical(holder.dli_fname, ignored).parent_path() / from_library
                   : folder_of_program() / from_binary;
}

// If none is there, it is the first.
std::filesystem::path first_folder_of(std::initializer_list<std::filesystem::path> places) {
  std::error_code ignored;
  for (const std::filesystem::path& place : places) {
    if (std::filesystem::is_directory(place, ignored)) return place.lexically_normal();
  }
  return places.begin()->lexically_normal();
}

}  // namespace

std::filesystem::path folder_of_program() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

const std::filesystem::path& standard_library() {
  static const std::filesystem::path folder =
      first_folder_of({installed_at(SGEN_STD_FROM_BINARY, SGEN_STD_FROM_LIBRARY), SGEN_STD_IN_SOURCE,
                       folder_of_program() / "sgen-std"});
  return folder;
}

void* symbol_of_module(const std::string& module, const std::string& symbol) {
  static const std::filesystem::path folder = first_folder_of(
      {folder_of_program() / "sgen-modules", installed_at(SGEN_MODULES_FROM_BINARY, "sgen"), SGEN_MODULES_IN_BUILD});
  void* const loaded = ::dlopen((folder / (module + ".so")).c_str(), RTLD_LAZY | RTLD_LOCAL);
  return loaded != nullptr ? ::dlsym(loaded, symbol.c_str()) : nullptr;
}

}  // namespace sgen
