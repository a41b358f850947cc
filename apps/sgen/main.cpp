#include <fmt/format.h>

#include <csignal>
#include <map>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "batch/axes.hpp"
#include "commands.hpp"
#include "console.hpp"
#include "memory.hpp"

namespace sgen::app {
namespace {

const std::map<std::string_view, int (*)(const Words&)> commands{
    {"check", check_command}, {"attrs", attrs_command}, {"tree", tree_command}, {"measure", measure_command},
    {"sweep", sweep_command}, {"merge", merge_command}, {"seek", seek_command}, {"edit", edit_command},
    {"lsp", lsp_command},     {"help", help_command}};

int refuse_usage(const std::exception& error) {
  show_error(fmt::format("sgen: error: {}\nRun 'sgen --help' for the usage.", printable(error.what())));
  return wrong_usage;
}

void prepare_process() {
  // A closed pipe or a file size limit is then a failed write, with a message.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  prepare_memory();
}

}  // namespace

int run_command(const Words& words) {
  const auto command = words.empty() ? commands.end() : commands.find(words[0]);
  return command == commands.end() ? generate_command(words) : command->second({words.begin() + 1, words.end()});
}

std::vector<std::string_view> command_names() { return names_in(commands); }

int reporting_faults(const std::function<int()>& work) {
  try {
    return work();
  } catch (const UsageError& error) {
    return refuse_usage(error);
  } catch (const batch::BadRequest& error) {
    return refuse_usage(error);
  } catch (const UnmetRequirement& error) {
    show(error);
    return unmet;
  } catch (const Error& error) {
    show(error);
  } catch (const std::bad_alloc&) {
    show_error(out_of_memory);
  } catch (const std::exception& error) {
    show_error("sgen: error: " + printable(error.what()));
  }
  return failed;
}

}  // namespace sgen::app

int main(int count, char** values) {
  using namespace sgen::app;
  prepare_process();
  return reporting_faults([&] { return run_command({values + 1, values + count}); });
}
