#pragma once

#include <cstdint>
#include <string>

#include "base/diagnostic.hpp"

// Standard error, for people. Standard output carries only data.

namespace sgen::app {

enum class Verbosity : std::uint8_t { errors_only, normal, verbose };
void set_verbosity(Verbosity verbosity);

void show(const Diagnostic& diagnostic);
void show(const Error& error);
void show_error(const std::string& line);
void show_summary(const std::string& line);
void show_detail(const std::string& line);

bool is_terminal();

/// A line that the next one replaces. Only a terminal gets it, a few times a second, and not for a short run.
bool wants_progress();
void show_progress(const std::string& line);

/// Writes to standard output. Throws `Error` if that fails.
void write_data(std::string_view text);

}  // namespace sgen::app
