#include "batch/search.hpp"

#include <nlopt.h>

#include <algorithm>
#include <boost/math/tools/toms748_solve.hpp>
#include <memory>
#include <numeric>

#include "batch/hypercube.hpp"

namespace sgen::batch {
namespace {

double violation_of(const Reading& reading) {
  return std::accumulate(reading.constraints.begin(), reading.constraints.end(), 0.0,
                         [](double sum, double excess) { return sum + std::max(0.0, excess); });
}

struct Seen {
  Position position;
  Reading reading;
};

struct NoModel {};

void close_in(const Seen& below, const Seen& above, const Probe& probe) {
  const auto along = [&](double share) {
    Position position = below.position;
    for (std::size_t i = 0; i < position.size(); ++i) position[i] += share * (above.position[i] - position[i]);
    const std::optional<Reading> reading = probe(position);
    if (!reading) throw NoModel();
    return reading->value;
  };
  std::uintmax_t steps = 60;
  try {
    boost::math::tools::toms748_solve(
        along, 0.0, 1.0, below.reading.value, above.reading.value, [](double a, double b) { return b - a < 1e-12; },
        steps);
  } catch (const NoModel&) {
    return;  // another bracket may avoid the gap
  }
}

// Tries the few nearest pairs of points on opposite sides of zero, those within the constraints first.
void close_in_on_any(const std::vector<Seen>& seen, const Probe& probe) {
  std::vector<std::tuple<double, double, const Seen*, const Seen*>> brackets;
  for (const Seen& below : seen) {
    for (const Seen& above : seen) {
      if (below.reading.value >= 0 || above.reading.value <= 0) continue;
      double distance = 0;
      for (std::size_t i = 0; i < below.position.size(); ++i)
        distance += std::abs(below.position[i] - above.position[i]);
      brackets.emplace_back(violation_of(below.reading) + violation_of(above.reading), distance, &below, &above);
    }
  }
  std::sort(brackets.begin(), brackets.end());
  brackets.resize(std::min<std::size_t>(brackets.size(), 3));
  for (const auto& [violation, distance, below, above] : brackets) close_in(*below, *above, probe);
}

// NLopt is C, so what a probe throws waits until it has returned.
class Minimizer {
 public:
  Minimizer(std::size_t dimensions, const Probe& probe) : probe_(probe), best_(dimensions, 0.5) {}

  void run(std::size_t evaluations) {
    optimize(NLOPT_GN_DIRECT_L, std::min(evaluations / 2, 60 * best_.size()), 0);
    if (!best_reading_) return;
    // COBYLA may stall; starting again with a smaller step gets it going.
    for (const double step : {0.1, 0.01, 0.001}) optimize(NLOPT_LN_COBYLA, evaluations / 6, step);
  }

 private:
  void optimize(nlopt_algorithm algorithm, std::size_t evaluations, double step) {
    const std::unique_ptr<nlopt_opt_s, void (*)(nlopt_opt)> solver(
        nlopt_create(algorithm, static_cast<unsigned>(best_.size())), nlopt_destroy);
    solver_ = solver.get();
    is_local_ = step > 0;
    nlopt_set_lower_bounds1(solver_, 0);
    nlopt_set_upper_bounds1(solver_, 1);
    nlopt_set_maxeval(solver_, static_cast<int>(std::clamp<std::size_t>(evaluations, 1, 1'000'000)));
    nlopt_set_min_objective(solver_, objective, this);
    if (is_local_) {
      nlopt_set_initial_step1(solver_, step);
      nlopt_set_xtol_abs1(solver_, 1e-9);
      nlopt_add_inequality_mconstraint(solver_, static_cast<unsigned>(best_reading_->constraints.size()), constraints,
                                       this, nullptr);
    }
    Position position = best_;
    double least = 0;
    nlopt_optimize(solver_, position.data(), &least);
    if (thrown_) std::rethrow_exception(thrown_);
  }

  std::optional<Reading> read(const double* coordinates) {
    const Position position(coordinates, coordinates + best_.size());
    try {
      std::optional<Reading> reading = thrown_ ? std::nullopt : probe_(position);
      const auto rank = [](const Reading& one) { return std::pair(violation_of(one), one.value); };
      if (reading && !best_reading_) scale_ = std::abs(reading->value) > 0 ? std::abs(reading->value) : 1;
      if (reading && (!best_reading_ || rank(*reading) < rank(*best_reading_)))
        std::tie(best_, best_reading_) = std::pair(position, reading);
      return reading;
    } catch (...) {
      thrown_ = std::current_exception();
      nlopt_force_stop(solver_);
      return std::nullopt;
    }
  }

  static double objective(unsigned /*count*/, const double* coordinates, double* /*gradient*/, void* data) {
    auto& self = *static_cast<Minimizer*>(data);
    const std::optional<Reading> reading = self.read(coordinates);
    constexpr double penalty = 100;
    if (!reading) return self.best_reading_ ? self.best_reading_->value / self.scale_ + penalty : penalty * penalty;
    return reading->value / self.scale_ + (self.is_local_ ? 0 : penalty * violation_of(*reading));
  }

  static void constraints(unsigned count, double* excesses, unsigned /*dimensions*/, const double* coordinates,
                          double* /*gradient*/, void* data) {
    const std::optional<Reading> reading = static_cast<Minimizer*>(data)->read(coordinates);
    // COBYLA ends on a boundary from either side; this puts it just within.
    constexpr double safety = 1e-8;
    for (unsigned i = 0; i < count; ++i) excesses[i] = reading ? reading->constraints[i] + safety : 1;
  }

  const Probe& probe_;
  Position best_;
  std::optional<Reading> best_reading_;
  double scale_ = 1;
  nlopt_opt solver_ = nullptr;
  bool is_local_ = false;
  std::exception_ptr thrown_;
};

}  // namespace

void find_zero(std::size_t dimensions, std::size_t evaluations, const Probe& probe) {
  std::vector<Seen> seen;
  const Probe noting = [&](const Position& position) {
    std::optional<Reading> reading = probe(position);
    if (reading) seen.push_back({position, *reading});
    return reading;
  };
  // The far corners bracket any measure that only grows or only shrinks.
  for (const double end : {0.0, 1.0}) noting(Position(dimensions, end));
  close_in_on_any(seen, probe);
  constexpr std::uint64_t fine = 1'000'000;
  for (const auto& point :
       latin_hypercube(std::vector(dimensions, fine), std::min(16 * dimensions, evaluations / 4 + 1))) {
    Position position;
    for (const std::uint64_t index : point) position.push_back(static_cast<double>(index) / fine);
    noting(position);
  }
  close_in_on_any(seen, probe);
  // The zero may lie in a narrow dip or behind a constraint. If there is none, this finds the nearest point.
  find_minimum(dimensions, evaluations * 3 / 4, [&](const Position& position) {
    std::optional<Reading> reading = noting(position);
    if (reading) reading->value = std::abs(reading->value);
    return reading;
  });
  close_in_on_any(seen, probe);
}

void find_minimum(std::size_t dimensions, std::size_t evaluations, const Probe& probe) {
  Minimizer(dimensions, probe).run(evaluations);
}

}  // namespace sgen::batch
