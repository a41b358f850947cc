#pragma once

#include <memory>
#include <set>

#include "sgen/grammar.hpp"

namespace sgen {

/// An expression of the rule language over a model's statistics, its attributes, and `report("name")`, as `--require`
/// takes it. An attribute hides a statistic of its name, which `stats.NAME` still reaches. Statistics are given as in
/// `Result`. Any thread may evaluate it, and all members throw `Error`.
class Criterion {
 public:
  /// `option` is what messages call it, such as "--require". `attributes` are those of the grammar.
  Criterion(const std::string& option, const std::string& text, const std::vector<AttributeInfo>& attributes);

  bool holds(const std::string& statistics) const;
  double number(const std::string& statistics) const;

  /// One of the conditions that it joins with `&&`, as a number for an optimiser.
  struct Margin {
    /// The left side less the right, turned so that it is positive where an inequality fails. Any other condition
    /// gives 1 where it fails, and -1 where it holds.
    double excess = 0;
    double scale = 1;  ///< The size of the right side.
    bool is_equation = false;
    bool holds = false;
  };
  std::vector<Margin> margins(const std::string& statistics) const;
  bool is_one_equation() const;

  const std::string& text() const;
  /// A hint for each report that it has asked for and that is not among those that any model has `made`.
  std::vector<Diagnostic> hints_on_reports(const std::set<std::string>& made) const;

 private:
  class Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace sgen
