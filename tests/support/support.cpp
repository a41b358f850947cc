#include "support/support.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <thread>

namespace sgen::test {

fs::path source_folder() { return SGEN_SOURCE; }

std::string read(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension) {
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (entry.path().extension() == extension) files.push_back(entry.path());
  }
  std::sort(files.begin(), files.end());
  REQUIRE(!files.empty());
  return files;
}

Scratch::Scratch() {
  std::string name = (fs::temp_directory_path() / "sgen-test-XXXXXX").string();
  REQUIRE(::mkdtemp(name.data()) != nullptr);
  root_ = name;
  fs::create_directory(root_ / "work");
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

fs::path Scratch::write(const fs::path& name, const std::string& bytes) const {
  fs::path path = *this / name;
  fs::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

Words Scratch::list(const fs::path& folder) const {
  Words names;
  for (const fs::directory_entry& entry : fs::directory_iterator(*this / folder))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

pid_t Scratch::start(const Words& arguments, const std::string& setup) const {
  const std::string script = fmt::format(
      "cd \"$1/work\"; exec >../$$.out 2>../$$.err </dev/null; PATH=\"$2:$PATH\"; shift 2\n{}\nexec sgen \"$@\"",
      setup);
  Words words{"sh", "-c", script, "sh", root_.string(), fs::path(SGEN_BINARY).parent_path().string()};
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  pid_t process = 0;
  REQUIRE(::posix_spawnp(&process, "sh", nullptr, nullptr, pointers.data(), environ) == 0);
  return process;
}

Run Scratch::finish(pid_t process) const {
  int status = 0;
  ::waitpid(process, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          test::read(root_ / fmt::format("{}.out", process)), test::read(root_ / fmt::format("{}.err", process))};
}

bool Scratch::await(const std::function<bool()>& is_ready) {
  for (int tries = 0; tries < 30'000; ++tries) {
    if (is_ready()) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return false;
}

std::string Built::log() const {
  std::string text;
  for (const Diagnostic& message : messages) text += to_string(message) + "\n";
  return text;
}

Built build_file(const fs::path& file, const Variant& variant, GenerateOptions options) {
  const Scratch scratch;
  Built built;
  options.outputs.push_back({scratch / "model.obj"});
  options.wants_statistics = true;
  options.on_message = [&](const Diagnostic& message) { built.messages.push_back(message); };
  built.stats = Json::parse(Grammar(file).generate(variant, options).statistics);
  built.obj = scratch.read("model.obj");
  built.mtl = scratch.read("model.mtl");
  return built;
}

Built build(const std::string& rules, const Variant& variant, const GenerateOptions& options) {
  const Scratch scratch;
  return build_file(scratch.write("test.rule", rules), variant, options);
}

Built build_chain(const std::string& chain, const Variant& variant) {
  return build("Site = origin();\nSite --> " + chain + ";", variant);
}

std::string error_in(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "no error";
}

std::string error_of(const std::string& rules, const Variant& variant, const GenerateOptions& options) {
  return error_in([&] { build(rules, variant, options); });
}

std::string error_of_chain(const std::string& chain) {
  return error_in([&] { build_chain(chain); });
}

void check_bounds(const Built& built, const std::array<double, 6>& wanted) {
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    CAPTURE(i);
    CHECK(built.stats["bounds"][i < 3 ? "min" : "max"][i % 3].get<double>() == about(wanted[i]));
  }
}

int rounds(int usual) {
  const char* const wanted = std::getenv("SGEN_ROUNDS");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

}  // namespace sgen::test
