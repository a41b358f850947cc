#include <sstream>

#include "support/support.hpp"

namespace sgen::test {
namespace {

std::vector<fs::path> pages() {
  std::vector<fs::path> all = files_in(source_folder() / "docs", ".md");
  all.push_back(source_folder() / "README.md");
  return all;
}

Words code_blocks(const fs::path& page, const std::string& language) {
  const std::string text = read(page);
  const std::string fence = "```" + language + "\n";
  Words blocks;
  for (std::size_t at = text.find(fence); at != std::string::npos; at = text.find(fence, at)) {
    at += fence.size();
    blocks.push_back(text.substr(at, text.find("```", at) - at));
  }
  return blocks;
}

// A seed keeps its model. These hashes are the one thing that the tests take from sgen's own output.
TEST_CASE("every example and standard part builds without a warning or a hint, and keeps its geometry") {
  const std::string pinned = read(source_folder() / "tests/app/example_hashes.txt");
  for (const char* folder : {"grammars", "grammars/models", "grammars/std"}) {
    for (const fs::path& file : files_in(source_folder() / folder, ".rule")) {
      std::string line = file.lexically_relative(source_folder()).string();
      const Grammar grammar(file);
      for (const std::uint64_t seed : {0, 1, 7}) {
        const Json stats =
            Json::parse(grammar.generate({seed}, {.wants_statistics = true, .is_pedantic = true}).statistics);
        line += " " + stats["hash"].get<std::string>();
        if (file.stem() == "skyscrapers") CHECK(stats["triangles"] > 1'000'000);
      }
      CHECK_MESSAGE(pinned.find(line + "\n") != std::string::npos, "not pinned: ", line);
    }
  }
}

TEST_CASE("the rule files in the docs build without a warning or a hint") {
  const Scratch scratch;
  int count = 0;
  for (const fs::path& page : pages()) {
    for (const std::string& rules : code_blocks(page, "rule")) {
      INFO(rules);
      const Grammar grammar(scratch.write("example.rule", rules),
                            {{source_folder() / "grammars", source_folder() / "grammars/models"}});
      CHECK(grammar.generate({}, {.is_pedantic = true}).faces > 0);
      ++count;
    }
  }
  CHECK(count > 10);
}

TEST_CASE("the commands in the docs succeed") {
  const Scratch scratch;
  fs::create_directory_symlink(source_folder() / "grammars", scratch / "grammars");
  int count = 0;
  for (const fs::path& page : pages()) {
    for (const std::string& block : code_blocks(page, "sh")) {
      std::istringstream lines(block);
      for (std::string line; std::getline(lines, line);) {
        if (line.starts_with("build/sgen ")) line.erase(0, 6);
        if (!line.starts_with("sgen ")) continue;
        const Run run = scratch.shell(line.substr(0, line.find("  #")));
        CHECK_MESSAGE(run.code == 0, line, "\n", run.err);
        ++count;
      }
    }
  }
  CHECK(count > 5);
}

}  // namespace
}  // namespace sgen::test
