// Prints, for the benchmark, the seconds that a winding tunnel takes as a field, and then with its whole grid sampled.

#include <fmt/format.h>

#include <chrono>
#include <deque>

#include "base/angles.hpp"
#include "field/field.hpp"
#include "mesh/primitives.hpp"
#include "whole_grid.hpp"

int main() {
  using namespace sgen;
  const Mesh ball = make_sphere({});
  std::deque<Placement> solids;
  std::vector<Term> terms(1);
  for (int i = 0; i < 50; ++i) {
    const Transform where{{1.5 * i, 20 * sine_cosine(4 * i).sine, 8 * sine_cosine(7 * i).sine}};
    terms.push_back({.solid = &solids.emplace_back(Placement{&ball, where.scaled({1.5, 1.5, 1.5})})});
  }
  const std::vector<field::Step> steps(terms.size());
  const auto print_seconds = [](const auto& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    fmt::print("{}\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  };
  print_seconds([&] { field::evaluate(terms, steps, {.cell = 0.1}); });
  print_seconds([&] { field::sample_whole_grid(terms, steps, 0.1); });
}
