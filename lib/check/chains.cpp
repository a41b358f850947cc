#include "check/chains.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "syntax/advice.hpp"

namespace sgen {
namespace {

using Kind = Operation::Kind;

bool is_name(ParameterType type) { return type >= ParameterType::mesh && type <= ParameterType::tagged; }

}  // namespace

double add_weight(double total, const Value& weight) {
  if (!weight.is_number() || weight.number() < 0) {
    wrong_kind(weight, "a weight",
               weight.is_boolean() ? "a number (a condition goes in an if)" : "a number from 0 to 1");
  }
  total += weight.number();
  if (total > 1 + 1e-9) {
    throw Fault(
        fmt::format("the weights add up to {:.10g} here, which is more than 1; lower them, or end with [else]", total));
  }
  return total;
}

ChainCompiler::ChainCompiler(Program& program, Rule& rule, const Language& language, Diagnostics& diagnostics,
                             bool has_shape)
    : program_(program),
      rule_(rule),
      language_(language),
      operations_(language.operations),
      diagnostics_(diagnostics),
      compiler_(program.attributes.globals(), diagnostics, has_shape) {}

References ChainCompiler::compile(const syntax::Rule& written) {
  compiler_.declare(written.parameters, rule_);
  rule_.has_defaults = std::any_of(written.parameters.begin(), written.parameters.end(),
                                   [](const syntax::Parameter& parameter) { return parameter.fallback != nullptr; });
  rule_.body = written.branches.empty() ? compile_chain(written.chain) : compile_choice(written.branches);
  rule_.slots = compiler_.slots();
  return finish();
}

References ChainCompiler::compile(const syntax::Root& written) {
  Node& start = compile_operation(written.operation.place, written.operation.text, written.arguments, true);
  start.next = &compile_handle(written.handle.place, written.handle.text, {});
  start.children = {start.next};
  rule_.body = &start;
  rule_.slots = compiler_.slots();
  return finish();
}

References ChainCompiler::compile(const syntax::Rewrite& written, Rewrite& rewrite) {
  compiler_.is_in_rewrite = true;
  rewrite.pattern = language_.compile_pattern(written, compiler_, operations_, diagnostics_);
  compiler_.restart_sites();
  return compile(written.replacement);
}

References ChainCompiler::finish() {
  for (const auto& [name, place] : compiler_.tags_asked())
    references_.names.push_back({ParameterType::tagged, name, place});
  return std::move(references_);
}

Node& ChainCompiler::add_node(Node::Kind kind, Place place) {
  stop_if_cancelled(program_.nodes.size());
  return program_.nodes.emplace_back(
      Node{.kind = kind, .index = static_cast<std::uint32_t>(program_.nodes.size()), .rule = &rule_, .place = place});
}

void ChainCompiler::add_argument(Node& node, const syntax::Expression& expression, bool is_count) {
  const std::size_t steps_before = compiler_.steps();
  const std::size_t scope_reads = compiler_.scope_reads(), local_reads = compiler_.local_reads();
  node.arguments.values.push_back(compiler_.compile(expression, is_count));
  node.reads_scope = node.reads_scope || compiler_.scope_reads() > scope_reads;
  node.reads_locals = node.reads_locals || compiler_.local_reads() > local_reads;
  if (node.arguments.values.back()->constant() == nullptr) {
    node.steps += static_cast<std::uint32_t>(compiler_.steps() - steps_before);
  }
}

const Node* ChainCompiler::compile_choice(const std::vector<syntax::Branch>& branches) {
  Node& node = add_node(Node::Kind::choice, branches.front().place);
  node.site = compiler_.take_site();
  double total = 0;
  for (const syntax::Branch& branch : branches) {
    if (!branch.weight) {
      if (&branch != &branches.back())
        diagnostics_.error(branch.place, "[else] must be the last branch; move it there");
      node.arguments.values.emplace_back();
      node.totals.push_back(1);
      continue;
    }
    add_argument(node, *branch.weight);
    try {
      if (const Value* const weight = node.arguments.values.back()->constant()) {
        node.totals.push_back(total = add_weight(total, *weight));
      }
    } catch (const Fault& fault) {
      diagnostics_.error(branch.weight->place, fault.what());
      total = 0;
    }
  }
  if (node.totals.size() < branches.size()) node.totals.clear();
  node.steps += static_cast<std::uint32_t>(branches.size());
  for (const syntax::Branch& branch : branches) node.children.push_back(compile_chain(branch.chain));
  return &node;
}

// Each chain leaves the compiler as it found it, so that an edit to one chain moves no draw in its siblings.
const Node* ChainCompiler::compile_chain(const syntax::Chain& chain) {
  const Compiler::Mark start = compiler_.mark();
  const Node* first = nullptr;
  Node* last = nullptr;
  const auto append = [&](Node& node) {
    (last != nullptr ? last->next : first) = &node;
    const bool deals = last != nullptr && last->operation != nullptr && last->operation->kind == Kind::split;
    if (deals && last->children.empty()) last->children = {&node};
    last = &node;
  };
  std::vector<Node*> folds;
  for (const syntax::Link& link : chain) {
    if (const auto* operation = std::get_if<syntax::OperationLink>(&link.form)) {
      append(compile_operation(link.place, operation->name, operation->arguments, false));
      check_successor(*last, &link == &chain.back() ? nullptr : &link + 1);
      if (last->operation != nullptr && last->operation->kind == Kind::fold) folds.push_back(last);
    } else if (const auto* loop = std::get_if<syntax::ForLink>(&link.form)) {
      append(compile_binding(Node::Kind::loop, loop->loop));
    } else if (const auto* let = std::get_if<syntax::LetLink>(&link.form)) {
      for (const syntax::Binding& binding : let->bindings) append(compile_binding(Node::Kind::let, binding));
    } else {
      Node& end = compile_end(link);
      const bool is_dealt = last != nullptr && last->operation != nullptr && last->operation->kind == Kind::split;
      if (is_dealt && end.kind == Node::Kind::fork) last->children = end.children;
      append(end);
    }
  }
  if (last != nullptr && (last->kind == Node::Kind::let || last->kind == Node::Kind::loop)) {
    diagnostics_.warn(chain.back().place, "nothing follows this step, so it derives nothing; add a successor");
  }
  for (Node* fold : folds) enclose_successors(*fold);
  compiler_.return_to(start);
  return first;
}

// What follows a fold becomes a fork: each successor after a mark of its own, and last the mark that closes the fold.
void ChainCompiler::enclose_successors(Node& fold) {
  Node& fork = add_node(Node::Kind::fork, fold.place);
  const bool has_braces = fold.next != nullptr && fold.next->kind == Node::Kind::fork;
  for (const Node* successor : has_braces ? fold.next->children : std::vector{fold.next}) {
    Node& operand = add_node(Node::Kind::operand, fold.place);
    operand.next = successor;
    fork.children.push_back(&operand);
  }
  fork.children.push_back(&add_node(Node::Kind::close, fold.place));
  fold.next = &fork;
}

Node& ChainCompiler::compile_end(const syntax::Link& link) {
  if (const auto* handle = std::get_if<syntax::HandleLink>(&link.form)) {
    return compile_handle(link.place, handle->name, handle->arguments);
  }
  if (const auto* braces = std::get_if<syntax::BracesLink>(&link.form)) {
    Node& node = add_node(Node::Kind::fork, link.place);
    for (const syntax::Chain& chain : braces->chains) node.children.push_back(compile_chain(chain));
    return node;
  }
  const auto& test = std::get<syntax::IfLink>(link.form);
  Node& node = add_node(Node::Kind::condition, test.condition->place);
  add_argument(node, *test.condition);
  try {
    if (const Value* const known = node.arguments.values[0]->constant()) as_boolean(*known, "the condition of an if");
  } catch (const Fault& fault) {
    diagnostics_.error(node.place, fault.what());
  }
  ++compiler_.guards;
  node.children = {compile_chain(test.then), compile_chain(test.otherwise)};
  --compiler_.guards;
  return node;
}

Node& ChainCompiler::compile_handle(Place place, const std::string& name, const syntax::Arguments& arguments) {
  Node& node = add_node(Node::Kind::handle, place);
  node.handle = &program_.handles.try_emplace(name, Handle{name}).first->second;
  for (const syntax::Argument& argument : arguments) {
    add_argument(node, *argument.value);
    node.arguments.names.push_back(argument.name ? argument.name->text : "");
  }
  references_.calls.push_back(&node);
  try {
    for (const Rule* rule : node.handle->rules) {
      if (arguments.empty() && rule->signature.parameters.empty()) continue;
      std::vector<std::uint32_t> slots = rule->signature.match(node.arguments.names);
      if (!arguments.empty()) node.parameter_slots.push_back(std::move(slots));
    }
  } catch (const Fault& fault) {
    diagnostics_.error(place, fault.what());
  }
  return node;
}

Node& ChainCompiler::compile_binding(Node::Kind kind, const syntax::Binding& binding) {
  Node& node = add_node(kind, binding.value->place);
  add_argument(node, *binding.value);
  const Expression& value = *node.arguments.values[0];
  if (kind == Node::Kind::loop && !value.may_be_list()) {
    diagnostics_.error(node.place, "what follows 'in' must be a list, such as 1..n or range(n)");
  }
  node.slot =
      static_cast<std::uint32_t>(compiler_.declare(binding.name, kind == Node::Kind::loop || value.may_be_list()));
  return node;
}

const Operation* ChainCompiler::find_operation(Place place, const std::string& name, bool is_root) {
  const auto found = operations_.find(name);
  if (found != operations_.end() && (found->second->kind == Kind::root) == is_root) return found->second;
  if (diagnostics_.is_full(Severity::error)) return nullptr;
  std::string message;
  if (found == operations_.end()) {
    std::string hint = syntax::advice_on_operation(name);
    if (hint.empty()) hint = did_you_mean(name, names_in(operations_));
    if (hint.empty()) hint = did_you_mean(name, names_in(program_.handles));
    message = fmt::format("unknown operation {}{}", quoted_name(name), hint.empty() ? "; 'sgen help' lists all" : hint);
  } else if (is_root) {
    message = fmt::format("{} cannot start a root; write --> in place of = to make this a rule", quoted_name(name));
  } else {
    message =
        fmt::format("{} only starts a root; write it as Lot = {};", quoted_name(name), found->second->entry.example);
  }
  diagnostics_.error(place, message);
  return nullptr;
}

Node& ChainCompiler::compile_operation(Place place, const std::string& name, const syntax::Arguments& arguments,
                                       bool is_root) {
  Node& node = add_node(Node::Kind::operation, place);
  const Operation* const operation = node.operation = find_operation(place, name, is_root);
  node.number = program_.operation_count++;
  std::vector<std::string>& names = node.arguments.names;
  for (const syntax::Argument& argument : arguments) names.push_back(argument.name ? argument.name->text : "");

  std::vector<std::uint32_t> slots;
  try {
    if (operation != nullptr) slots = operation->signature.match(names, true);
  } catch (const Fault&) {
    slots.clear();  // reported below, after the faults within the arguments
  }
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const ParameterType type = slots.empty() ? ParameterType::any : operation->type(slots[i]);
    if (type == ParameterType::attribute) {
      node.arguments.values.push_back(compiler_.compile_attribute_name(*arguments[i].value, name));
    } else {
      add_argument(node, *arguments[i].value, is_whole(type));
    }
  }
  if (operation == nullptr) return node;
  try {
    check_arguments(node);
  } catch (const Fault& fault) {
    diagnostics_.error(place, fault.what());
  }
  if (std::all_of(names.begin(), names.end(), [](const std::string& one) { return one.empty(); })) names.clear();
  if (operation->options.draws == Operation::Draws::some) node.site = compiler_.take_site();
  if (operation->options.draws == Operation::Draws::restart) compiler_.restart_sites();
  return node;
}

void ChainCompiler::check_arguments(Node& node) {
  const Operation& operation = *node.operation;
  const auto& [values, names] = node.arguments;
  bool may_spread = false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    may_spread = may_spread || (names[i].empty() && operation.spreads(i) && values[i]->may_be_list());
  }
  const std::vector<std::uint32_t> slots = operation.signature.match(names, may_spread);
  if (!may_spread) operation.require_all_or_none(slots);
  const std::optional<std::uint32_t> smoothing = operation.options.may_be_smooth_by;
  node.may_be_smooth =
      operation.options.may_be_smooth || (smoothing && std::count(slots.begin(), slots.end(), *smoothing) > 0);
  node.has_sizes = operation.together.empty() || std::count(slots.begin(), slots.end(), operation.together[0]) > 0;

  Values constants;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Value* const constant = values[i]->constant();
    if (constant != nullptr) constants.push_back(*constant);
    if (constant != nullptr && (!may_spread || !names[i].empty())) operation.accept(slots[i], constants.back());
    if (const ParameterType type = operation.type(slots[i]); is_name(type)) {
      const bool is_known = constant != nullptr && constant->is_text();
      references_.names.push_back({type, is_known ? std::optional(constant->text()) : std::nullopt, node.place, &node});
    }
  }
  if (constants.size() < values.size()) return;
  if (std::string warning = operation.bind(constants, names); !warning.empty()) {
    diagnostics_.warn(node.place, std::move(warning));
  }
  node.constants.emplace(constants.begin(), constants.end());
}

void ChainCompiler::check_successor(Node& node, const syntax::Link* successor) {
  if (node.operation == nullptr) return;
  const Kind kind = node.operation->kind;
  const std::string name = quoted_name(node.operation->signature.name);
  if (successor == nullptr && (kind == Kind::change || kind == Kind::split || kind == Kind::fold)) {
    diagnostics_.warn(node.place, fmt::format("nothing follows {}, so it derives nothing; add a successor", name));
  }
  if (successor != nullptr && kind == Kind::terminal) {
    diagnostics_.warn(successor->place,
                      fmt::format("{} is a terminal and passes no shape on, so this never runs; to give both the "
                                  "shape, write {{ a | b }}",
                                  name));
  }
}

}  // namespace sgen
