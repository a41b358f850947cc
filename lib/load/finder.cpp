#include "load/finder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/files.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> spellings_of(const fs::path& name, FileKind kind) {
  const std::string extension = extension_of(name);
  const auto with = [&](std::string_view suffix) { return fs::path(name).concat(suffix); };
  if (kind == FileKind::mesh && extension == "obj") return {name, fs::path(name).replace_extension(".rule")};
  if (kind == FileKind::mesh && extension.empty()) return {with(".obj"), with(".rule")};
  if (kind == FileKind::rules && extension.empty()) return {name, with(".rule")};
  return {name};
}

}  // namespace

std::string Search::failure(const std::string& name) const {
  constexpr std::size_t most_listed = 5000;
  std::vector<std::string> present;
  std::vector<std::string> places;
  for (const fs::path& folder : folders) {
    const fs::path shown = folder.empty() ? "." : folder;
    places.push_back(shown.string());
    std::error_code problem;
    for (fs::directory_iterator entry(shown, problem);
         entry != fs::directory_iterator() && present.size() < most_listed; entry.increment(problem)) {
      fs::path file = entry->path().filename();
      if (file.extension() == ".rule" && extension_of(name) != "rule")
        file.replace_extension(fs::path(name).extension());
      present.push_back(file.string());
    }
  }
  std::sort(present.begin(), present.end());
  const std::string hint = name == "DejaVuSans.ttf" ? "; install the package fonts-dejavu-core"
                                                    : did_you_mean(name, {present.begin(), present.end()});
  return fmt::format("cannot find {}{} (tried {})", quoted_name(name),
                     hint.empty() ? "; put it beside the rule file, or name its folder with -I" : hint,
                     fmt::join(places, ", "));
}

std::vector<fs::path> folders_to_search(FileKind kind, std::span<const fs::path> naming_files,
                                        std::span<const fs::path> search_folders) {
  std::vector<fs::path> folders;
  const auto add = [&](const fs::path& folder) {
    if (std::find(folders.begin(), folders.end(), folder) == folders.end()) folders.push_back(folder);
  };
  for (const fs::path& file : naming_files) {
    const fs::path here = file.parent_path();
    for (const fs::path& folder :
         {here, here / "models", here / "textures", here / ".." / "models", here / ".." / "textures"})
      add(folder);
  }
  std::for_each(search_folders.begin(), search_folders.end(), add);
  if (kind == FileKind::map) add("");
  add(standard_library());
  if (kind == FileKind::font) {
    for (const char* folder : {"truetype/dejavu", "dejavu-sans-fonts", "dejavu", "TTF"})
      add(fs::path("/usr/share/fonts") / folder);
  }
  return folders;
}

Search find_file(const std::string& name, FileKind kind, std::span<const fs::path> naming_files,
                 std::span<const fs::path> search_folders, const FileSystem& files) {
  const fs::path written = portable_path(name);
  Search search{.folders = written.is_absolute() ? std::vector{written.parent_path()}
                                                 : folders_to_search(kind, naming_files, search_folders)};
  for (const fs::path& folder : search.folders) {
    for (const fs::path& spelling : spellings_of(written, kind)) {
      if (files.has(folder / spelling)) {
        search.found = folder / spelling;
        return search;
      }
      search.tried.push_back(folder / spelling);
    }
  }
  return search;
}

}  // namespace sgen
