#pragma once

#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace sgen::app {

enum ExitCode : int { done = 0, failed = 1, wrong_usage = 2, unmet = 3 };

/// A command line that cannot be carried out as it stands.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Words = std::vector<std::string>;

// One file each. They take the words after the command's name, and throw `UsageError` or `Error`.
int generate_command(const Words& words);
int check_command(const Words& words);
int attrs_command(const Words& words);
int tree_command(const Words& words);
int measure_command(const Words& words);
int sweep_command(const Words& words);
int merge_command(const Words& words);
int seek_command(const Words& words);
int edit_command(const Words& words);
int lsp_command(const Words& words);
int help_command(const Words& words);

/// Picks the command by the first word.
int run_command(const Words& words);

/// The names of the commands, for a hint.
std::vector<std::string_view> command_names();

/// Runs `work`, and turns what it throws into a message and an exit code.
int reporting_faults(const std::function<int()>& work);

}  // namespace sgen::app
