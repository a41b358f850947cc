#include <fmt/format.h>

#include <algorithm>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "console.hpp"
#include "options.hpp"
#include "sgen/reference.hpp"

namespace sgen::app {

int help_command(const Words& words) {
  bool wants_page = false;
  Options options("sgen help [NAME]", "Prints the reference entry of an operation or function, or lists them all.",
                  "Example:\n  sgen help divide_x");
  options.flag("--markdown", wants_page, "Print the whole reference page");
  const std::optional<Words> operands = options.parse(words);
  if (!operands) return done;
  if (wants_page || operands->empty()) {
    write_data(wants_page ? reference_page() : help_index());
    return done;
  }
  const std::string& name = single_operand(*operands, "name");
  if (const std::optional<std::string> entry = help_for(name)) {
    write_data(*entry);
    return done;
  }
  const std::vector<std::string_view> commands = command_names();
  if (std::find(commands.begin(), commands.end(), name) != commands.end()) return run_command({name, "--help"});
  const std::string hint = did_you_mean(name, help_names());
  throw UsageError(fmt::format("no operation or function is named {}{}", quoted_name(name),
                               hint.empty() ? "; 'sgen help' lists all" : hint));
}

}  // namespace sgen::app
