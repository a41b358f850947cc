#pragma once

#include "commands.hpp"

namespace sgen::app {

/// `words` with the options of the TOML file that `--config` names put before them, so that those typed win.
/// Throws `Error` with the place in that file.
Words with_config(const Words& words, const std::vector<std::string>& known_options);

}  // namespace sgen::app
