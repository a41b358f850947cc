#include "batch/criterion.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "sgen/message_filter.hpp"
#include "syntax/parse.hpp"

namespace sgen::batch {
namespace {

Value value_of(const Json& json) {
  if (json.is_boolean()) return Value::of_boolean(json);
  if (json.is_number()) return json.get<double>();
  if (!json.is_array()) return Value::of_text(json.is_string() ? json.get<std::string>() : "");
  std::vector<Value> items;
  for (const Json& item : json) items.push_back(value_of(item));
  return Value::of_list(std::move(items));
}

}  // namespace

// A report that a model never makes has the sum 0.
class Criterion::ReportSum final : public Callable {
 public:
  ReportSum(const Criterion& criterion, const Json& statistics) : criterion_(criterion), statistics_(statistics) {}
  const Signature& signature() const override { return signature_; }
  Value call(const Context& /*context*/, Address /*address*/, Values& arguments) const override {
    if (!arguments[0].is_text()) wrong_kind(arguments[0], "name of report", "a string in double quotes");
    const std::lock_guard lock(criterion_.mutex_);
    criterion_.reports_asked_.insert(arguments[0].text());
    return statistics_.value(Json::json_pointer("/reports") / arguments[0].text() / "sum", 0.0);
  }

 private:
  const Criterion& criterion_;
  const Json& statistics_;
  Signature signature_{"report", {{"name"}}};
};

Criterion::Criterion(const std::string& option, const std::string& text, const Program& program)
    : text_(as_utf8(text)), source_("<command line>", option + " " + text_) {
  const auto declare = [&](const std::string& name, const Json::json_pointer& path) {
    globals_.attributes[name].index = paths_.size();
    paths_.push_back(path);
  };
  const Json blank = statistics_of(Measures());
  for (const auto& entry : blank.items()) {
    if (entry.value().is_object()) continue;
    for (const char* prefix : {"", "stats."}) declare(prefix + entry.key(), Json::json_pointer() / entry.key());
  }
  for (const std::string end : {"min", "max"}) declare("bounds." + end, Json::json_pointer("/bounds") / end);
  for (const Attribute& attribute : program.attributes.attributes()) {
    declare(attribute.name.text, Json::json_pointer("/attrs") / attribute.name.text);
  }
  globals_.attributes.try_emplace("report", Globals::Attribute{paths_.size()});

  const syntax::ExpressionPointer written = syntax::parse_expression(source_, option.size() + 1);
  Diagnostics diagnostics;
  Compiler compiler(globals_, diagnostics, false);
  whole_ = compiler.compile(*written);
  add_conditions(*written, compiler);
  slots_ = compiler.slots();
  if (diagnostics.error_count() > 0) throw Error(diagnostics.sorted());
}

void Criterion::add_conditions(const syntax::Expression& written, Compiler& compiler) {
  const auto* const series = std::get_if<syntax::Series>(&written.form);
  const Operator symbol = series != nullptr ? series->rest[0].symbol : Operator::power;
  if (symbol == Operator::both) {
    add_conditions(*series->first, compiler);
    for (const syntax::Term& term : series->rest) add_conditions(*term.operand, compiler);
    return;
  }
  Condition& condition = conditions_.emplace_back(Condition{compiler.compile(written)});
  if (symbol < Operator::less || symbol > Operator::equal || series->rest.size() != 1) return;
  condition.left = compiler.compile(*series->first);
  condition.right = compiler.compile(*series->rest[0].operand);
  condition.symbol = symbol;
}

std::vector<Value> Criterion::values_in(const Json& statistics) const {
  std::vector<Value> values;
  for (const Json::json_pointer& path : paths_) values.push_back(value_of(statistics.value(path, Json())));
  values.push_back(Value::of_function(std::make_unique<ReportSum>(*this, statistics)));
  return values;
}

Value Criterion::evaluate(const Expression& expression, const std::vector<Value>& values) const {
  Evaluator evaluator({}, {});
  Values locals(slots_);
  evaluator.context.attributes = values.data();
  evaluator.context.locals = locals.data();
  return evaluator.evaluate(expression);
}

bool Criterion::holds(const Json& statistics) const {
  return whole_->located([&] { return as_boolean(evaluate(*whole_, values_in(statistics)), "this condition"); });
}

double Criterion::number(const Json& statistics) const {
  return whole_->located([&] { return as_number(evaluate(*whole_, values_in(statistics)), "this goal"); });
}

std::vector<Criterion::Margin> Criterion::margins(const Json& statistics) const {
  const std::vector<Value> values = values_in(statistics);
  std::vector<Margin> margins;
  for (const auto& [whole, left, right, symbol] : conditions_) {
    const Expression& condition = *whole;
    const bool is_true = condition.located([&] { return as_boolean(evaluate(condition, values), "this condition"); });
    Margin& margin = margins.emplace_back(Margin{.excess = is_true ? -1.0 : 1.0, .holds = is_true});
    const Value a = left ? evaluate(*left, values) : Value();
    const Value b = left ? evaluate(*right, values) : Value();
    if (!a.is_number() || !b.is_number()) continue;
    const bool is_lower_bound = symbol == Operator::greater || symbol == Operator::greater_or_equal;
    margin = {(a.number() - b.number()) * (is_lower_bound ? -1 : 1), b.number() != 0 ? std::abs(b.number()) : 1,
              symbol == Operator::equal, is_true};
  }
  return margins;
}

std::vector<Diagnostic> Criterion::hints_on_reports(const std::set<std::string>& made) const {
  const std::lock_guard lock(mutex_);
  std::vector<Diagnostic> hints;
  for (const std::string& name : reports_asked_) {
    if (made.contains(name)) continue;
    const std::string nearest = did_you_mean(name, {made.begin(), made.end()});
    hints.push_back(
        source_.describe(source_.text().find(in_double_quotes(name)), Severity::hint,
                         fmt::format("no variant made the report {}, so it counted as 0{}", quoted_name(name),
                                     nearest.empty() ? "; use a name that the rules give to report" : nearest)));
  }
  return hints;
}

void gather_reports(const Json& statistics, std::set<std::string>& names) {
  if (statistics.is_null()) return;
  for (const auto& report : statistics["reports"].items()) names.insert(report.key());
}

void hint_at_unmade_reports(const Criterion& criterion, const std::set<std::string>& made,
                            const GenerateOptions& options) {
  std::vector<Diagnostic> refused;
  const Strictness strictness{options.is_strict, options.is_pedantic};
  for (const Diagnostic& hint : criterion.hints_on_reports(made)) {
    if (strictness.refuses(hint)) refused.push_back(strictness.applied_to(hint));
    if (!strictness.refuses(hint) && options.on_message) options.on_message(hint);
  }
  if (!refused.empty()) throw Error(std::move(refused));
}

}  // namespace sgen::batch
