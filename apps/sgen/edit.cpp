#include <fcntl.h>
#include <spawn.h>
#include <unistd.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "editor/server.hpp"
#include "editor/tasks.hpp"
#include "options.hpp"

namespace sgen::app {
namespace {

// The server starts its workers with its own command line after this word.
constexpr std::string_view worker_word = "--as-worker";

constexpr const char* edit_examples = R"(Examples:
  sgen edit castle.rule --seed 7             opens the editor in the browser
  sgen edit new.rule --no-browser --port 8700   starts a file, and only prints the address)";

void open_browser(std::string address) {
  const char* const chosen = std::getenv("BROWSER");
  std::string program = chosen != nullptr && *chosen != '\0' ? chosen : "xdg-open";
  const std::array<char*, 3> arguments{program.data(), address.data(), nullptr};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);
  pid_t process = 0;
  if (posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ) != 0)
    show_summary("sgen: cannot start a browser; open the address yourself");
  posix_spawn_file_actions_destroy(&actions);
}

std::filesystem::path file_to_edit(const std::filesystem::path& typed) {
  std::filesystem::path file = identity_of(std::filesystem::absolute(typed).parent_path()) / typed.filename();
  std::error_code ignored;
  if (as_utf8(file) != file) throw Error("the editor needs a path in UTF-8; rename the file or its folder");
  if (!is_file(file) && (std::filesystem::exists(file, ignored) || extension_of(file) != "rule"))
    throw UsageError(quoted_name(typed.string()) + " is no rule file; name one, or a new one that ends in .rule");
  return file;
}

}  // namespace

int edit_command(const Words& words) {
  editor::Session session;
  Words paths;
  std::string format;
  int port = 0;
  bool opens_no_browser = false;
  Options options("sgen edit FILE.rule [OPTIONS]",
                  "Serves an editor for a rule file to the browser, and prints its address.", edit_examples);
  options.value(
      "--port", "N",
      [&port](const std::string& text) { port = static_cast<int>(parse_whole(text, "--port", 0, 65535)); },
      "The port on 127.0.0.1 (default 0, which takes a free one)");
  options.flag("--no-browser", opens_no_browser, "Do not start a browser");
  options.add_variant(session.variant);
  options.add_outputs(paths, format);
  options.path("--replay", "FILE", session.replay, "Go on from a trace, with its seed and attributes");
  options.add_generation(session.load, session.generate);
  const bool is_worker = !words.empty() && words[0] == worker_word;
  const std::optional<Words> operands = options.parse({words.begin() + (is_worker ? 1 : 0), words.end()});
  if (!operands) return done;

  session.file = file_to_edit(single_operand(*operands, "rule file"));
  if (paths.empty() && !format.empty()) paths.push_back(session.beside("." + lower_case(format)).filename());
  session.generate.outputs = outputs_for(paths, format);
  check_options(session.generate);
  for (std::filesystem::path& folder : session.load.search_folders) folder = identity_of(folder);
  if (!session.replay.empty()) session.replay = std::filesystem::absolute(session.replay);
  if (is_worker) editor::work_for_server(session);

  Words worker_words{"sgen", "edit", std::string(worker_word)};
  worker_words.insert(worker_words.end(), words.begin(), words.end());
  editor::serve(session, port, worker_words, [&](const std::string& address) {
    write_data(address + "\n");
    show_summary("sgen: the editor runs until Ctrl-C ends it");
    if (!opens_no_browser) open_browser(address);
  });
}

}  // namespace sgen::app
