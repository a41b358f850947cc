#pragma once

#include <mutex>
#include <set>

#include "sgen/loaded.hpp"
#include "sgen/sgen.hpp"
#include "sgen/statistics.hpp"

namespace sgen::batch {

/// An expression from the command line over a model's statistics, its attributes, and `report("name")`. An attribute
/// hides a statistic of its name, which `stats.NAME` still reaches. Any thread may evaluate it. All throw `Error`.
class Criterion {
 public:
  /// `option` is what messages call it, such as "--require".
  Criterion(const std::string& option, const std::string& text, const Program& program);

  bool holds(const Json& statistics) const;
  double number(const Json& statistics) const;

  /// One of the conditions that it joins with `&&`, as a number for an optimiser.
  struct Margin {
    /// Left side less right, turned so that it is positive where an inequality fails. 1 or -1 for any other condition.
    double excess = 0;
    double scale = 1;  ///< The size of the right side.
    bool is_equation = false;
    bool holds = false;
  };
  std::vector<Margin> margins(const Json& statistics) const;
  bool is_one_equation() const { return conditions_.size() == 1 && conditions_[0].symbol == Operator::equal; }

  const std::string& text() const { return text_; }
  /// A hint for each report that it has asked for and that is not among those that any model has `made`.
  std::vector<Diagnostic> hints_on_reports(const std::set<std::string>& made) const;

 private:
  class ReportSum;
  struct Condition {
    ExpressionPointer whole, left, right;  // the sides are null unless it is a comparison
    Operator symbol = Operator::both;
  };

  void add_conditions(const syntax::Expression& written, Compiler& compiler);
  std::vector<Value> values_in(const Json& statistics) const;
  Value evaluate(const Expression& expression, const std::vector<Value>& values) const;

  std::string text_;
  Source source_;
  Globals globals_;
  std::vector<Json::json_pointer> paths_;  // for each global but the last, which is `report`
  ExpressionPointer whole_;
  std::vector<Condition> conditions_;
  std::size_t slots_ = 0;
  mutable std::mutex mutex_;
  mutable std::set<std::string> reports_asked_;
};

/// Adds the names of the reports in a model's statistics, which may be null.
void gather_reports(const Json& statistics, std::set<std::string>& names);

/// Passes a criterion's hints on reports to `on_message`. Throws `Error` with them instead if the run is pedantic.
void hint_at_unmade_reports(const Criterion& criterion, const std::set<std::string>& made,
                            const GenerateOptions& options);

}  // namespace sgen::batch
