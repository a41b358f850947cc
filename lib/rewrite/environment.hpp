#pragma once

#include "expr/expression.hpp"

namespace sgen::rewrite {

/// The work that is left to one `assemble`, in the steps of `--max-steps`.
class StepBudget {
 public:
  explicit StepBudget(std::uint64_t steps) : limit_(steps) {}
  /// Throws `Error` at `place` when it runs out.
  void spend(std::uint64_t steps, Place place) {
    if ((spent_ += steps) > limit_) refuse(place);
  }
  std::uint64_t spent() const { return spent_; }

 private:
  [[noreturn]] void refuse(Place place) const;
  std::uint64_t limit_;
  std::uint64_t spent_ = 0;
};

/// What the matching and the collision tests of one `assemble` share.
struct Environment {
  Evaluator& evaluator;
  StepBudget& budget;
  double tolerance = 0;
  Address address;
};

}  // namespace sgen::rewrite
