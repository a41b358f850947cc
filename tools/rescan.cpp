// Derives a rule file for the benchmark, with the matches of each `assemble` found anew at every step.
// Usage: rescan FILE.rule STEPS

#include "sgen/generation.hpp"

int main(int count, char** words) {
  if (count != 3) return 2;
  const sgen::Steering steering{.rescans = true};
  const sgen::GenerateOptions options{.limits = {.max_steps = 100'000'000'000}};
  const sgen::Grammar grammar(words[1]);
  const sgen::Generation generation(grammar.loaded(), {0, {{"steps", words[2]}}}, options, nullptr, &steering);
  return generation.result().faces > 0 ? 0 : 1;
}
