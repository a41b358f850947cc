#include "editor/introduction.hpp"

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "batch/arguments.hpp"
#include "editor/installation.hpp"
#include "editor/values.hpp"

namespace sgen::editor {
namespace {

// The first sentence of the comment at its top.
std::string summary_of(const std::filesystem::path& example) {
  const std::string text = decode_text(read_file(example, max_rule_file_bytes));
  if (!text.starts_with("//")) return "";
  return std::string(trim(std::string_view(text).substr(2, std::min(text.find(". "), text.find('\n')) - 2)));
}

std::vector<std::string> words_for(const Session& session) {
  std::vector<std::string> words = batch::arguments_for(session.generate);
  for (const std::filesystem::path& folder : session.load.search_folders) words.insert(words.end(), {"-I", folder});
  for (const auto& [option, limit] : {std::pair("--max-depth", &Limits::max_depth),
                                      {"--max-shapes", &Limits::max_shapes},
                                      {"--max-faces", &Limits::max_faces},
                                      {"--max-steps", &Limits::max_steps}}) {
    const std::uint64_t given = session.generate.limits.*limit;
    if (given != Limits().*limit) words.insert(words.end(), {option, std::to_string(given)});
  }
  return words;
}

}  // namespace

Json introduction_to(const Session& session) {
  Variant variant = session.variant;
  Json scripts;
  if (!session.replay.empty()) {
    scripts = Json::object();
    for (const auto& [key, script] : read_trace(session.replay, variant).scripts)
      scripts[key_text(key)] = to_page(script.decisions);
  }
  Json examples = Json::array();
  for (const std::filesystem::path& file : example_files())
    examples.push_back({{"name", file.stem()}, {"summary", summary_of(file)}});
  const std::vector<Output>& outputs = session.generate.outputs;
  return {{"file", session.file},
          {"seed", std::to_string(variant.seed)},
          {"settings", settings_of(variant)},
          {"scripts", scripts},
          {"replay", session.replay},
          {"words", words_for(session)},
          {"output", outputs.empty() ? session.beside(".glb").filename() : outputs[0].path},
          {"examples", examples}};
}

Json with_free_trace(Json introduction, const Session& session) {
  std::filesystem::path trace = session.beside(".trace.json");
  for (int number = 2; !stamp_of(trace).empty(); ++number)
    trace = session.beside(fmt::format("-{}.trace.json", number));
  introduction["trace"] = trace;
  return introduction;
}

}  // namespace sgen::editor
