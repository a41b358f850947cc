// Compiles a criterion with the ordinary expression compiler. The fields of the statistics take the place of
// attributes.

#include "sgen/criterion.hpp"

#include <fmt/format.h>

#include "api/statistics.hpp"
#include "base/decoding.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "syntax/parse.hpp"

namespace sgen {
namespace {

Value value_of(const Json& json) {
  if (json.is_boolean()) return Value::of_boolean(json);
  if (json.is_number()) return json.get<double>();
  if (!json.is_array()) return Value::of_text(json.is_string() ? json.get<std::string>() : "");
  std::vector<Value> items;
  for (const Json& item : json) items.push_back(value_of(item));
  return Value::of_list(std::move(items));
}

// The statistics leave these out for a model with one level and no collider.
void add_omitted_counts(Json& statistics) {
  if (!statistics.contains("lod_triangles"))
    statistics["lod_triangles"] = Json::array({statistics.value("triangles", Json())});
  if (!statistics.contains("collider_triangles")) statistics["collider_triangles"] = 0;
}

}  // namespace

class Criterion::Compiled {
 public:
  Compiled(const std::string& option, const std::string& text, const std::vector<AttributeInfo>& attributes);

 private:
  friend class Criterion;
  class ReportSum;
  struct Condition {
    ExpressionPointer whole, left, right;  // The sides are null unless it is a comparison.
    Operator symbol = Operator::both;
  };

  void add_conditions(const syntax::Expression& written, Compiler& compiler);
  std::vector<Value> values_in(const std::string& text) const;
  Value evaluate(const Expression& expression, const std::vector<Value>& values) const;

  std::string text_;
  Source source_;
  Globals globals_;
  std::vector<Json::json_pointer> paths_;  // There is one for each global but the last, which is `report`.
  ExpressionPointer whole_;
  std::vector<Condition> conditions_;
  std::size_t slots_ = 0;
  mutable std::mutex mutex_;
  mutable std::set<std::string> reports_asked_;
};

// A report that a model never makes has the sum 0.
class Criterion::Compiled::ReportSum final : public Callable {
 public:
  ReportSum(const Compiled& criterion, Json statistics) : criterion_(criterion), statistics_(std::move(statistics)) {}
  const Signature& signature() const override { return signature_; }
  Value call(const Context& /*context*/, Address /*address*/, Values& arguments) const override {
    if (!arguments[0].is_text()) wrong_kind(arguments[0], "name of report", "a string in double quotes");
    const std::lock_guard lock(criterion_.mutex_);
    criterion_.reports_asked_.insert(arguments[0].text());
    return statistics_.value(Json::json_pointer("/reports") / arguments[0].text() / "sum", 0.0);
  }

 private:
  const Compiled& criterion_;
  Json statistics_;
  Signature signature_{"report", {{"name"}}};
};

Criterion::Compiled::Compiled(const std::string& option, const std::string& text,
                              const std::vector<AttributeInfo>& attributes)
    : text_(as_utf8(text)), source_("<command line>", option + " " + text_) {
  const auto declare = [&](const std::string& name, const Json::json_pointer& path) {
    globals_.attributes[name].index = paths_.size();
    paths_.push_back(path);
  };
  Json blank = statistics_of(Measures());
  add_omitted_counts(blank);
  for (const auto& entry : blank.items()) {
    if (entry.value().is_object()) continue;
    for (const char* prefix : {"", "stats."}) declare(prefix + entry.key(), Json::json_pointer() / entry.key());
  }
  for (const std::string end : {"min", "max"}) declare("bounds." + end, Json::json_pointer("/bounds") / end);
  for (const AttributeInfo& attribute : attributes) {
    declare(attribute.name, Json::json_pointer("/attrs") / attribute.name);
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

void Criterion::Compiled::add_conditions(const syntax::Expression& written, Compiler& compiler) {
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

std::vector<Value> Criterion::Compiled::values_in(const std::string& text) const {
  Json statistics = Json::parse(text, nullptr, false);
  if (!statistics.is_object())
    throw Error("a criterion needs the statistics of a model; ask for them with wants_statistics");
  add_omitted_counts(statistics);
  std::vector<Value> values;
  for (const Json::json_pointer& path : paths_) values.push_back(value_of(statistics.value(path, Json())));
  values.push_back(Value::of_function(std::make_unique<ReportSum>(*this, std::move(statistics))));
  return values;
}

Value Criterion::Compiled::evaluate(const Expression& expression, const std::vector<Value>& values) const {
  Evaluator evaluator({}, {});
  Values locals(slots_);
  evaluator.context.attributes = values.data();
  evaluator.context.locals = locals.data();
  return evaluator.evaluate(expression);
}

Criterion::Criterion(const std::string& option, const std::string& text, const std::vector<AttributeInfo>& attributes)
    : compiled_(std::make_shared<Compiled>(option, text, attributes)) {}

const std::string& Criterion::text() const { return compiled_->text_; }

bool Criterion::is_one_equation() const {
  return compiled_->conditions_.size() == 1 && compiled_->conditions_[0].symbol == Operator::equal;
}

bool Criterion::holds(const std::string& statistics) const {
  return compiled_->whole_->located([&] {
    return as_boolean(compiled_->evaluate(*compiled_->whole_, compiled_->values_in(statistics)), "this condition");
  });
}

double Criterion::number(const std::string& statistics) const {
  return compiled_->whole_->located([&] {
    return as_number(compiled_->evaluate(*compiled_->whole_, compiled_->values_in(statistics)), "this goal");
  });
}

std::vector<Criterion::Margin> Criterion::margins(const std::string& statistics) const {
  const std::vector<Value> values = compiled_->values_in(statistics);
  std::vector<Margin> margins;
  for (const auto& [whole, left, right, symbol] : compiled_->conditions_) {
    const Expression& condition = *whole;
    const bool is_true =
        condition.located([&] { return as_boolean(compiled_->evaluate(condition, values), "this condition"); });
    Margin& margin = margins.emplace_back(Margin{.excess = is_true ? -1.0 : 1.0, .holds = is_true});
    const Value a = left ? compiled_->evaluate(*left, values) : Value();
    const Value b = left ? compiled_->evaluate(*right, values) : Value();
    if (!a.is_number() || !b.is_number()) continue;
    const bool is_lower_bound = symbol == Operator::greater || symbol == Operator::greater_or_equal;
    margin = {(a.number() - b.number()) * (is_lower_bound ? -1 : 1), b.number() != 0 ? std::abs(b.number()) : 1,
              symbol == Operator::equal, is_true};
  }
  return margins;
}

std::vector<Diagnostic> Criterion::hints_on_reports(const std::set<std::string>& made) const {
  const std::lock_guard lock(compiled_->mutex_);
  std::vector<Diagnostic> hints;
  for (const std::string& name : compiled_->reports_asked_) {
    if (made.contains(name)) continue;
    const std::string nearest = did_you_mean(name, {made.begin(), made.end()});
    hints.push_back(compiled_->source_.describe(
        compiled_->source_.text().find(in_double_quotes(name)), Severity::hint,
        fmt::format("no variant made the report {}, so it counted as 0{}", quoted_name(name),
                    nearest.empty() ? "; use a name that the rules give to report" : nearest)));
  }
  return hints;
}

}  // namespace sgen
