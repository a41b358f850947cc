#include "console.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <utility>

#include "base/output_file.hpp"

namespace sgen::app {
namespace {

using Clock = std::chrono::steady_clock;

Clock::time_point next_progress = Clock::now() + std::chrono::milliseconds(500);
bool is_progress_shown = false;

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made("sgen", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%v");
    return made;
  }();
  return instance;
}

void log(spdlog::level::level_enum level, const std::string& line) {
  if (std::exchange(is_progress_shown, false)) std::fputs("\r\x1B[K", stderr);
  logger().log(level, line);
}

}  // namespace

void set_verbosity(Verbosity verbosity) {
  constexpr std::array levels{spdlog::level::err, spdlog::level::info, spdlog::level::debug};
  logger().set_level(levels[static_cast<std::size_t>(verbosity)]);
}

void show(const Diagnostic& diagnostic) {
  log(diagnostic.severity == Severity::error ? spdlog::level::err : spdlog::level::warn, to_string(diagnostic));
}

void show(const Error& error) {
  for (const Diagnostic& diagnostic : error.diagnostics()) show(diagnostic);
}

void show_error(const std::string& line) { log(spdlog::level::err, line); }

void show_summary(const std::string& line) { log(spdlog::level::info, line); }

void show_detail(const std::string& line) { log(spdlog::level::debug, line); }

bool is_terminal() {
  static const bool answer = ::isatty(STDERR_FILENO) != 0;
  return answer;
}

bool wants_progress() {
  return is_terminal() && logger().should_log(spdlog::level::info) && Clock::now() >= next_progress;
}

void show_progress(const std::string& line) {
  next_progress = Clock::now() + std::chrono::milliseconds(100);
  is_progress_shown = true;
  std::fputs(("\r" + line + "\x1B[K").c_str(), stderr);
}

void write_data(std::string_view text) {
  static OutputFile standard_output("-");
  standard_output.write(text);
}

}  // namespace sgen::app
