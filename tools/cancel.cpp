// Cancels a run at twenty moments that are spread over its length, and prints the most seconds that it took to stop.
// Usage: cancel FILE.rule OUTPUT [NAME=VALUE...]

#include <algorithm>
#include <iostream>

#include "sgen/sgen.hpp"

int main(int count, char** words) {
  using Clock = std::chrono::steady_clock;
  if (count < 3) return 2;
  sgen::Variant variant;
  for (const std::string& setting : std::vector<std::string>(words + 3, words + count))
    variant.attributes.emplace_back(setting.substr(0, setting.find('=')), setting.substr(setting.find('=') + 1));
  const std::filesystem::path output = words[2];
  const sgen::Format format = sgen::format_named(output.extension().string().substr(1)).value_or(sgen::Format::obj);

  // Returns the time at which the run has ended and all its memory is given back.
  const auto run_until = [&](Clock::time_point deadline) {
    const sgen::Cancellation cancellation{.deadline = deadline};
    try {
      const sgen::Grammar grammar(words[1], {.cancellation = cancellation});
      grammar.draft(variant, {.outputs = {{output, format}}, .wants_statistics = true, .cancellation = cancellation})
          .finish();
    } catch (const sgen::Cancelled&) {
      // This is what is being measured.
    }
    return Clock::now();
  };
  const Clock::time_point start = Clock::now();
  const Clock::duration whole = run_until(Clock::time_point::max()) - start;
  constexpr int moments = 20;
  Clock::duration longest{};
  for (int moment = 0; moment < moments; ++moment) {
    const Clock::time_point deadline = Clock::now() + whole * moment / moments;
    longest = std::max(longest, run_until(deadline) - deadline);
  }
  std::cout << std::chrono::duration<double>(longest).count() << '\n';
}
