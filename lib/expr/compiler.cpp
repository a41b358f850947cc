#include "expr/compiler.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "syntax/tokens.hpp"

namespace sgen {
namespace {

// Names are looked up one by one, and a rule's variables are copied whenever its work is handed to another thread.
constexpr std::size_t max_locals = 1000;

// A longer computation is left to the derivation, whose budget covers the whole model.
constexpr Limits folding_limits{.max_steps = 1000};

bool are_constant(const nodes::Expressions& expressions) {
  return std::all_of(expressions.begin(), expressions.end(),
                     [](const auto& one) { return one->constant() != nullptr; });
}

const BuiltinValue* find_builtin_value(std::string_view name) {
  const auto& values = builtin_values();
  const auto found = std::find_if(values.begin(), values.end(), [&](const auto& value) { return value.name == name; });
  return found == values.end() ? nullptr : &*found;
}

}  // namespace

Signature signature_of(const std::string& name, const syntax::Parameters& parameters) {
  Signature signature{name};
  for (const syntax::Parameter& parameter : parameters) {
    signature.parameters.push_back({parameter.name.text, parameter.fallback != nullptr});
  }
  return signature;
}

Compiler::Compiler(const Globals& globals, Diagnostics& diagnostics, bool has_shape)
    : globals_(globals), diagnostics_(diagnostics), has_shape_(has_shape) {}

ExpressionPointer Compiler::compile(const syntax::Expression& expression, bool is_count) {
  ++steps_;
  try {
    if (const auto* call = std::get_if<syntax::Call>(&expression.form)) {
      return compile_form(expression.place, *call, is_count);
    }
    return std::visit([&](const auto& form) { return compile_form(expression.place, form); }, expression.form);
  } catch (const Fault& fault) {
    return refuse(expression.place, fault.what());
  }
}

nodes::Arguments Compiler::compile(const syntax::Arguments& arguments) {
  nodes::Arguments compiled;
  for (const syntax::Argument& argument : arguments) {
    compiled.values.push_back(compile(*argument.value));
    compiled.names.push_back(argument.name ? argument.name->text : "");
  }
  return compiled;
}

void Compiler::compile(const syntax::Lambda& definition, UserFunction& function) {
  constexpr std::size_t steps_to_call = 3;
  const Mark outside = mark();
  const std::size_t outer_slots = std::exchange(slots_, locals_.size());
  const std::size_t outer_steps = steps_;
  const bool outer_has_shape = std::exchange(has_shape_, true);
  restart_sites();
  declare(definition.parameters, function);
  function.body = compile_guarded(*definition.body);
  function.slots = std::exchange(slots_, outer_slots);
  function.steps = std::exchange(steps_, outer_steps) - outer_steps + function.slots + steps_to_call;
  has_shape_ = outer_has_shape;
  return_to(outside);
}

void Compiler::declare(const syntax::Parameters& parameters, Frame& frame) {
  frame.first_parameter = locals_.size();
  // All slots are taken first, so that a default's own variables overwrite no later argument.
  for (const syntax::Parameter& parameter : parameters) declare({"", parameter.name.place});
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const auto& [name, fallback] = parameters[i];
    frame.fallbacks.push_back(fallback ? compile_guarded(*fallback) : nullptr);
    const Local* const earlier = find_local(name.text);
    if (earlier != nullptr && earlier >= &locals_[frame.first_parameter]) {
      diagnostics_.error(name.place, fmt::format("two parameters are named {}; rename one", quoted_name(name.text)));
    }
    locals_[frame.first_parameter + i].name = name.text;
  }
}

std::size_t Compiler::declare(const syntax::Name& name, bool may_be_list) {
  if (locals_.size() >= max_locals) {
    name.place.fail(fmt::format("more than {} names are bound here at once; keep values in a list", max_locals));
  }
  locals_.push_back({name.text, may_be_list});
  slots_ = std::max(slots_, locals_.size());
  return locals_.size() - 1;
}

std::uint64_t Compiler::take_reads() {
  std::uint64_t reads = 0;
  for (std::size_t slot = 0; slot < std::min<std::size_t>(locals_.size(), 64); ++slot) {
    if (std::exchange(locals_[slot].is_read, false)) reads |= std::uint64_t{1} << slot;
  }
  return reads;
}

void Compiler::return_to(Mark mark) {
  locals_.resize(mark.locals);
  next_site_ = mark.site;
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Literal& literal) {
  if (const auto* text = std::get_if<std::string>(&literal.value)) return nodes::constant(place, Value::of_text(*text));
  if (const auto* truth = std::get_if<bool>(&literal.value)) return nodes::constant(place, Value::of_boolean(*truth));
  return nodes::constant(place, std::get<double>(literal.value));
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Variable& variable) {
  const std::string& name = variable.name;
  if (Local* const local = find_local(name)) {
    local->is_read = true;
    ++local_reads_;
    return nodes::local(place, static_cast<std::size_t>(local - locals_.data()), local->may_be_list);
  }
  if (const auto found = globals_.attributes.find(name); found != globals_.attributes.end()) {
    globals_used_.insert(name);
    return nodes::attribute(place, found->second.index, found->second.may_be_list);
  }
  if (const auto found = globals_.functions.find(name); found != globals_.functions.end()) {
    globals_used_.insert(name);
    ++scope_reads_;
    // The pointer does not own the function, since a recursive function would then never be freed.
    return nodes::closure(place, {std::shared_ptr<void>(), found->second.get()}, {});
  }
  if (globals_.rewrites.contains(name)) return nodes::constant(place, Value::of_text(name));
  if (const BuiltinValue* const value = find_builtin_value(name)) return nodes::constant(place, value->read({}));
  if (const auto found = builtins().find(name); found != builtins().end()) {
    return nodes::constant(place, as_value(*found->second));
  }
  if (name == "scope") return refuse(place, "'scope' is no value by itself; take a member, such as scope.sx");
  if (name.starts_with('?') || name == "_") {
    return refuse(place,
                  fmt::format("{} can only be a whole argument, or an item of a list, in the pattern of a rewrite",
                              quoted_name(name)));
  }
  return refuse_name(place, name, "name");
}

ExpressionPointer Compiler::compile_attribute_name(const syntax::Expression& expression, const std::string& user) {
  const auto* const variable = std::get_if<syntax::Variable>(&expression.form);
  if (variable == nullptr) {
    return refuse(expression.place,
                  fmt::format("{0} takes the name of an attribute and nothing else, as in {0}(width)", user));
  }
  const std::string& name = variable->name;
  if (find_local(name) != nullptr) {
    return refuse(expression.place, fmt::format("{} is a local name here, and {} needs an attribute; name the "
                                                "attribute that its value comes from",
                                                quoted_name(name), user));
  }
  if (!globals_.attributes.contains(name)) {
    const std::string nearest = did_you_mean(name, names_in(globals_.attributes));
    return refuse(expression.place, fmt::format("there is no attribute {}{}", quoted_name(name),
                                                nearest.empty() ? "; declare it with attr" : nearest));
  }
  globals_used_.insert(name);
  return nodes::constant(expression.place, Value::of_text(name));
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::List& list) {
  nodes::Expressions items;
  for (const syntax::ExpressionPointer& item : list.items) items.push_back(compile(*item));
  if (!are_constant(items)) return nodes::list(place, std::move(items));
  std::vector<Value> values;
  for (const ExpressionPointer& item : items) values.push_back(*item->constant());
  return nodes::constant(place, Value::of_list(std::move(values)));
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Comprehension& comprehension) {
  nodes::Loop loop{.list = compile(*comprehension.loop.value)};
  loop.site = take_site();
  loop.slot = declare(comprehension.loop.name);
  const std::size_t steps_before = steps_;
  if (comprehension.condition) loop.condition = compile_guarded(*comprehension.condition);
  loop.item = compile_guarded(*comprehension.item);
  loop.steps = steps_ - steps_before;
  locals_.pop_back();
  return nodes::comprehension(place, std::move(loop));
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Lambda& lambda) {
  auto function = std::make_shared<UserFunction>();
  function->signature = signature_of("fn", lambda.parameters);
  std::vector<bool> were_read;
  for (Local& local : locals_) were_read.push_back(std::exchange(local.is_read, false));
  compile(lambda, *function);
  std::vector<std::size_t> captures;
  for (std::size_t slot = 0; slot < locals_.size(); ++slot) {
    if (locals_[slot].is_read) captures.push_back(slot);
    locals_[slot].is_read = locals_[slot].is_read || were_read[slot];
  }
  return nodes::closure(place, std::move(function), std::move(captures));
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Call& call, bool is_count) {
  const auto* const variable = std::get_if<syntax::Variable>(&call.callee->form);
  if (variable == nullptr || find_local(variable->name) != nullptr || globals_.attributes.contains(variable->name)) {
    ExpressionPointer callee = compile(*call.callee);
    nodes::Arguments arguments = compile(call.arguments);
    ++scope_reads_;
    return nodes::call(std::move(callee), std::move(arguments), take_site());
  }
  const std::string& name = variable->name;
  nodes::Arguments arguments = compile(call.arguments);
  if (const auto found = globals_.functions.find(name); found != globals_.functions.end()) {
    globals_used_.insert(name);
    ++scope_reads_;
    return nodes::call(place, *found->second, std::move(arguments), take_site());
  }
  const auto found = builtins().find(name);
  if (found == builtins().end()) return refuse_name(place, name, "function");
  const Builtin& builtin = is_count && name == "rand" ? whole_rand() : *found->second;
  if (builtin.nature == Builtin::Nature::query) {
    ++scope_reads_;
    const Value* const tag =
        !arguments.values.empty() && arguments.names[0].empty() ? arguments.values[0]->constant() : nullptr;
    if (tag != nullptr && tag->is_text()) tags_asked_.push_back({tag->text(), place});
  }
  const bool is_constant = builtin.nature == Builtin::Nature::pure && are_constant(arguments.values);
  const std::uint32_t site = builtin.nature == Builtin::Nature::random ? take_site() : 0;
  return fold(nodes::call(place, builtin, std::move(arguments), site), is_constant);
}

ExpressionPointer Compiler::compile_form(Place /*place*/, const syntax::Subscript& subscript) {
  ExpressionPointer list = compile(*subscript.list);
  ExpressionPointer index = compile(*subscript.index);
  const bool is_constant = list->constant() != nullptr && index->constant() != nullptr;
  return fold(nodes::subscript(std::move(list), std::move(index)), is_constant);
}

ExpressionPointer Compiler::compile_form(Place /*place*/, const syntax::Member& member) {
  const auto* const variable = std::get_if<syntax::Variable>(&member.owner->form);
  if (variable != nullptr && variable->name == "scope" && !is_users("scope")) return compile_scope_fact(member.name);
  if (variable != nullptr && !is_users(variable->name) &&
      globals_.attributes.contains(variable->name + "." + member.name.text)) {
    return compile_form(member.name.place, syntax::Variable{variable->name + "." + member.name.text});
  }
  ExpressionPointer owner = compile(*member.owner);
  const auto& [name, place] = member.name;
  if (name != "x" && name != "y" && name != "z") {
    return refuse(place, fmt::format("a list has no member {}; it has x, y and z", quoted_name(name)));
  }
  const bool is_constant = owner->constant() != nullptr;
  return fold(nodes::subscript(std::move(owner), nodes::constant(place, name[0] - 'x')), is_constant);
}

ExpressionPointer Compiler::compile_form(Place place, const syntax::Unary& unary) {
  ExpressionPointer operand = compile(*unary.operand);
  const bool is_constant = operand->constant() != nullptr;
  return fold(nodes::unary(place, unary.symbol, std::move(operand)), is_constant);
}

ExpressionPointer Compiler::compile_form(Place /*place*/, const syntax::Series& series) {
  ExpressionPointer first = compile(*series.first);
  bool is_constant = first->constant() != nullptr;
  std::vector<nodes::Term> rest;
  for (const auto& [symbol, place, operand] : series.rest) {
    const bool may_be_skipped = symbol == Operator::both || symbol == Operator::either;
    rest.push_back({symbol, place, may_be_skipped ? compile_guarded(*operand) : compile(*operand)});
    is_constant = is_constant && rest.back().operand->constant() != nullptr;
  }
  return fold(nodes::series(std::move(first), std::move(rest)), is_constant);
}

ExpressionPointer Compiler::compile_form(Place /*place*/, const syntax::Conditional& conditional) {
  ExpressionPointer condition = compile(*conditional.condition);
  ExpressionPointer then = compile_guarded(*conditional.then);
  ExpressionPointer otherwise = compile_guarded(*conditional.otherwise);
  if (const Value* const known = condition->constant(); known != nullptr && known->is_boolean()) {
    return known->truth() ? std::move(then) : std::move(otherwise);
  }
  return nodes::conditional(std::move(condition), std::move(then), std::move(otherwise));
}

ExpressionPointer Compiler::compile_guarded(const syntax::Expression& expression) {
  ++guards;
  ExpressionPointer compiled = compile(expression);
  --guards;
  return compiled;
}

ExpressionPointer Compiler::compile_scope_fact(const syntax::Name& name) {
  const std::string full_name = "scope." + name.text;
  const BuiltinValue* const fact = find_builtin_value(full_name);
  if (fact == nullptr) {
    std::vector<std::string_view> known;
    for (const BuiltinValue& value : builtin_values()) {
      if (value.name.starts_with("scope.")) known.push_back(value.name);
    }
    return refuse(name.place,
                  fmt::format("unknown name {}; there are {}", quoted_name(full_name), fmt::join(known, ", ")));
  }
  if (!has_shape_) return refuse(name.place, "no shape arrives here, so there is no scope; read it in a rule");
  ++scope_reads_;
  return nodes::scope_fact(name.place, *fact);
}

ExpressionPointer Compiler::fold(ExpressionPointer expression, bool has_constant_parts) {
  if (!has_constant_parts) return expression;
  Evaluator evaluator(folding_limits, {});
  try {
    return nodes::constant(expression->place, evaluator.evaluate(*expression));
  } catch (const Error& error) {
    if (guards == 0 && !evaluator.is_over_budget()) diagnostics_.add(error);
    return expression;
  }
}

ExpressionPointer Compiler::refuse(Place place, std::string message) {
  diagnostics_.error(place, std::move(message));
  return nodes::faulty(place);
}

ExpressionPointer Compiler::refuse_name(Place place, const std::string& name, std::string_view kind) {
  if (diagnostics_.is_full(Severity::error)) return nodes::faulty(place);
  std::vector<std::string_view> known{"pi", "scope", "true", "false"};
  for (const Local& local : locals_) known.push_back(local.name);
  for (const auto& names : {names_in(globals_.attributes), names_in(globals_.functions), names_in(builtins())}) {
    known.insert(known.end(), names.begin(), names.end());
  }
  known.insert(known.end(), globals_.rewrites.begin(), globals_.rewrites.end());
  std::string hint = is_in_rewrite && name.size() < 3 ? "" : did_you_mean(name, known);
  if (hint.empty() && is_in_rewrite && kind == "name") hint = fmt::format("; bind it in the pattern as ?{}", name);
  if (hint.empty() && syntax::starts_with_capital(name)) hint = "; a handle is no value, and text needs double quotes";
  if (hint.empty())
    hint = kind == "function" ? "; define it with fn" : "; define it with attr, or quote it if it is text";
  return refuse(place, fmt::format("unknown {} {}{}", kind, quoted_name(name), hint));
}

Compiler::Local* Compiler::find_local(const std::string& name) {
  const auto found = std::find_if(locals_.rbegin(), locals_.rend(), [&](const Local& one) { return one.name == name; });
  return found == locals_.rend() ? nullptr : &*found;
}

bool Compiler::is_users(const std::string& name) {
  return find_local(name) != nullptr || globals_.attributes.contains(name) || globals_.functions.contains(name);
}

}  // namespace sgen
