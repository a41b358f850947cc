#pragma once

#include "commands.hpp"

namespace sgen::app {

/// `words` with the options of the TOML file that `--config` names put before them, so that those typed win.
/// Throws `Error` with the place in that file.
Words with_config(const Words& words, const Words& known_options);

/// The same with only the `wanted` options of a file that is written for another command.
Words with_some_of_config(const Words& words, const Words& wanted);

}  // namespace sgen::app
