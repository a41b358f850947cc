#include "io/depfile.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/random.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

std::string escaped(const fs::path& path) {
  std::string text;
  for (const char letter : path.string()) {
    if (letter == '\n' || letter == '\r' || letter == '\t') {
      throw Error("a depfile cannot hold the line break or tab in " + quoted_name(path.string()) + "; rename it");
    }
    if (letter == ' ' || letter == '#' || letter == ':') text += '\\';
    if (letter == ';') text += R"(\\\)";  // Make looks for it before expanding a line, and again after.
    if (letter == '$') text += '$';
    text += letter;
  }
  return text;
}

// Make and Ninja have no common spelling for these characters, and Ninja before 1.12 has none at all for some.
bool is_unspellable(const fs::path& path) {
  return path.native().find_first_of("\"%&'*;<=>?\\^`|") != std::string::npos;
}

// A symbolic link to `input` with a plain name, in a folder beside the depfile. Both programs look through it.
// Where none can be made, this gives `input` itself.
fs::path plain_alias(const fs::path& input, const fs::path& depfile) {
  std::error_code problem;
  const fs::path target = fs::absolute(input, problem);
  const fs::path folder =
      is_unspellable(depfile.filename()) ? depfile.parent_path() / "sgen.links" : fs::path(depfile).concat(".links");
  fs::path alias = folder / fmt::format("{:016x}", hash_text(target.string()));
  if (is_unspellable(alias)) return input;
  fs::create_directories(folder, problem);
  fs::create_symlink(target, alias, problem);
  return fs::read_symlink(alias, problem) == target ? alias : input;
}

}  // namespace

void write_depfile(OutputFile& file, const std::vector<fs::path>& targets, const std::vector<fs::path>& inputs) {
  std::string text, empty_rules;
  for (const fs::path& target : targets) text += (text.empty() ? "" : " ") + escaped(target);
  text += ':';
  for (const fs::path& input : inputs) {
    const std::string name =
        escaped(is_unspellable(input) && !file.is_stream() ? plain_alias(input, file.path()) : input);
    text += " \\\n  " + name;
    if (&input != inputs.data()) empty_rules += name + ":\n";
  }
  file.write(text + '\n' + empty_rules);
}

}  // namespace sgen
