// Evaluating the attributes of one model, with their domains and overrides.

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/decoding.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "expr/attributes.hpp"
#include "syntax/parse.hpp"

namespace sgen {
namespace {

Domain evaluate_domain(const Attribute& attribute, Evaluator& evaluator) {
  Domain domain;
  if (attribute.low) {
    const auto end = [&](const Expression& expression) {
      return expression.located([&] { return as_number(evaluator.evaluate(expression), "each end of an interval"); });
    };
    domain.interval = {end(*attribute.low), end(*attribute.high)};
  } else if (attribute.allowed) {
    domain.allowed = evaluator.evaluate(*attribute.allowed);
    attribute.allowed->located([&] { as_list(domain.allowed, "a domain that is not an interval such as 2..12"); });
  }
  return domain;
}

// The text as an expression that names nothing but built-ins. Throws `Error`.
Value evaluate_typed(const Override& change, Evaluator& evaluator) {
  const syntax::ExpressionPointer written = syntax::parse_expression(*change.place.source, change.text_offset);
  const Globals no_globals;
  Diagnostics diagnostics;
  Compiler compiler(no_globals, diagnostics, false);
  const std::shared_ptr<const Expression> compiled = compiler.compile(*written);
  if (diagnostics.error_count() > 0) throw Error(diagnostics.sorted());
  evaluator.kept.push_back(compiled);  // the value may be a function that points into it
  Values locals(compiler.slots());
  evaluator.context.locals = locals.data();
  return evaluator.evaluate(*compiled);
}

std::string_view kind_wanted(const Value& usual) {
  switch (usual.kind()) {
    case Value::Kind::number: return "a number";
    case Value::Kind::boolean: return "true or false";
    case Value::Kind::list: return "a list, such as [1, 2]";
    case Value::Kind::function: return "a function, such as fn(t) t * t";
    default: return "a share, such as ~1";
  }
}

// The shell removes the quotes from a typed string. So whether the text is a string or an expression is decided by the
// kind of value that it replaces.
Value read_typed(const Override& change, const Value& usual, const Domain& domain, Evaluator& evaluator) {
  Value plain = Value::of_text(change.place.source->text().substr(change.text_offset));
  if (domain.is_given() && domain.contains(plain)) return plain;
  Value value;
  try {
    value = evaluate_typed(change, evaluator);
  } catch (const Error&) {
    // A mere word is answered below, with the kind of value that is wanted.
    const bool is_formula = plain.text().find_first_of("([/*^") != std::string::npos;
    if (is_formula && !usual.is_text() && !usual.is_none()) throw;
    value = plain;
  }
  if (usual.is_none() || (domain.allowed.is_list() && domain.contains(value))) return value;
  if (usual.is_text()) return value.is_text() ? value : plain;
  if (usual.is_boolean() && (value == 0.0 || value == 1.0)) return Value::of_boolean(value.truth());
  if (value.kind() != usual.kind()) {
    Place{change.place.source, change.text_offset}.fail(fmt::format(
        "the attribute {} takes {}, but is given {}", quoted_name(change.name), kind_wanted(usual), describe(value)));
  }
  return value;
}

[[noreturn]] void refuse_outside(const Attribute& attribute, const Value& value, const Domain& domain, Place place) {
  std::vector<std::string_view> choices;
  if (value.is_text() && domain.allowed.is_list()) {
    for (const Value& choice : domain.allowed.items()) {
      if (choice.is_text()) choices.push_back(choice.text());
    }
  }
  Diagnostic diagnostic = attribute.name.place.describe(
      Severity::error, fmt::format("the attribute {} must be in {}, but is {}, which is outside that domain{}",
                                   quoted_name(attribute.name.text), domain.text(), describe(value),
                                   choices.empty() ? "" : did_you_mean(value.text(), choices)));
  if (place.source != nullptr) diagnostic.notes.push_back("the value is set at " + place.brief());
  throw Error(diagnostic);
}

}  // namespace

bool Domain::contains(const Value& value) const {
  if (interval) return value.is_number() && value.number() >= interval->first && value.number() <= interval->second;
  return !allowed.is_list() ||
         std::find(allowed.items().begin(), allowed.items().end(), value) != allowed.items().end();
}

std::string Domain::text() const {
  if (interval) return to_literal(interval->first) + ".." + to_literal(interval->second);
  return allowed.weight() <= 1000 ? to_literal(allowed) : describe(allowed);
}

Override typed_override(const std::string& name, const std::string& text, std::shared_ptr<const Source>& source) {
  const std::string start = "-D " + as_utf8(name) + "=";
  source = std::make_shared<Source>("<command line>", start + as_utf8(text));
  return {.name = name, .place = {source.get(), 3}, .text_offset = start.size()};
}

AttributeValues AttributeGraph::evaluate(std::span<const Override> overrides, Address address, Evaluator& evaluator,
                                         bool is_lenient) const {
  const std::size_t count = attributes_.size();
  std::vector<const Override*> changes(count);
  for (const Override& change : overrides) changes[index_of(change.name, change.place)] = &change;

  AttributeValues result{std::vector<Value>(count), std::vector<Domain>(count), std::vector<bool>(count)};
  evaluator.context.attributes = result.values.data();
  evaluator.context.shape = nullptr;
  for (const std::size_t index : order_) {
    stop_if_cancelled();
    const Attribute& attribute = attributes_[index];
    const Override* const change = changes[index];
    Values locals(attribute.slots);
    evaluator.context.locals = locals.data();
    evaluator.context.address = address.named(attribute.name.text);
    Domain& domain = result.domains[index];
    try {
      domain = evaluate_domain(attribute, evaluator);
    } catch (const Error&) {
      if (!is_lenient) throw;
    }

    Value value = change != nullptr ? change->value : Value();
    try {
      if (value.is_none()) value = evaluator.evaluate(*attribute.value);
    } catch (const Error&) {
      if (change == nullptr && !is_lenient) throw;  // an override may well be what avoids the fault
    }
    if (change != nullptr && change->value.is_none()) value = read_typed(*change, value, domain, evaluator);
    if (!domain.contains(value) && !(is_lenient && change == nullptr))
      refuse_outside(attribute, value, domain, change != nullptr ? change->place : Place());
    const Limits& limits = evaluator.context.budget->limits;
    if (evaluator.steps_spent > max_model_steps(limits)) attribute.name.place.fail(model_steps_refusal(limits));
    result.values[index] = std::move(value);
    result.is_overridden[index] = change != nullptr;
  }
  return result;
}

}  // namespace sgen
