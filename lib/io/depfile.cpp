#include "io/depfile.hpp"

#include "base/diagnostic.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

std::string escaped(const std::filesystem::path& path) {
  std::string text;
  for (const char letter : path.string()) {
    if (letter == '\n' || letter == '\r' || letter == '\t') {
      throw Error("a depfile cannot hold the line break or tab in " + quoted_name(path.string()) + "; rename it");
    }
    if (letter == ' ' || letter == '#' || letter == ':') text += '\\';
    if (letter == '$') text += '$';
    text += letter;
  }
  return text;
}

}  // namespace

std::string depfile_text(const std::vector<std::filesystem::path>& targets,
                         const std::vector<std::filesystem::path>& inputs) {
  std::string text;
  for (const auto& target : targets) text += (text.empty() ? "" : " ") + escaped(target);
  text += ':';
  for (const auto& input : inputs) text += " \\\n  " + escaped(input);
  return text + '\n';
}

}  // namespace sgen
