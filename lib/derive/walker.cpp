#include "derive/walker.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "check/chains.hpp"
#include "derive/tag_passes.hpp"
#include "derive/visit.hpp"
#include "surface/tiling.hpp"

namespace sgen {
namespace {

[[noreturn]] void refuse_depth(const Node& node, const Limits& limits) {
  node.place.fail(fmt::format(
      "the derivation is more than {} rules deep at {}; end the recursion with an if or a weight, or raise --max-depth",
      with_commas(limits.max_depth), quoted_name(node.handle->name)));
}

[[noreturn]] void refuse_shapes(const Node& node, const Limits& limits) {
  node.place.fail(fmt::format("the model has more than the limit of {} shapes; derive fewer, or raise --max-shapes",
                              with_commas(limits.max_shapes)));
}

std::uint64_t left_of(std::uint64_t limit, std::uint64_t spent) { return limit - std::min(limit, spent); }

}  // namespace

Walker::Walker(Model& model, const Instance& instance, const DeriveSettings& settings, bool records_tree)
    : model_(model),
      instance_(instance),
      settings_(settings),
      max_level_(settings.max_level),
      records_tree_(records_tree),
      marks_all_(settings.outermost != nullptr || settings.collected != nullptr),
      sought_(settings.collected),
      evaluator_(model.limits, Address::of_seed(model.seed)),
      memos_(instance.program->operation_count) {
  instance.open_to(evaluator_.context);
}

Outcome Walker::run(std::span<const Pending> task, const Totals& spent) {
  const Limits& limits = model_.limits;
  allowed_ = {left_of(limits.max_shapes, spent.shapes), left_of(limits.max_faces, spent.faces),
              left_of(max_model_steps(limits), spent.steps)};
  spent_ = spent;
  outcome_ = {std::make_shared<Batch>()};
  outcome_.batch->placements.reserve(expected_placements_);
  ++task_;
  work_ = 0;
  is_paused_ = false;
  warned_.clear();
  hinted_.clear();
  appearance_slots_.clear();
  // It takes a copy, since the error of a part is shared between threads.
  const auto stop_with = [&](auto error) {
    add_path(error);
    outcome_.error = std::make_exception_ptr(error);
  };
  try {
    for (const Pending& pending : task) resume(pending);
  } catch (const UnmetRequirement& unmet) {
    stop_with(unmet);
  } catch (const TagNotCollected& query) {
    stop_with(query);
  } catch (const Error& error) {
    stop_with(error);
  }
  outcome_.work = work_;
  // Tasks differ in size, and growing a batch costs more than a little spare room does.
  expected_placements_ = std::max(outcome_.batch->placements.size() * 9 / 8, expected_placements_ * 7 / 8);
  return std::move(outcome_);
}

void Walker::resume(const Pending& pending) {
  if (is_paused_) {
    outcome_.rest.push_back(pending);
    return;
  }
  native_depth_ = 0;
  path_.assign(pending.call_path.begin(), pending.call_path.end());
  Shape shape = pending.shape;
  Values locals(pending.locals.begin(), pending.locals.end());
  if (!pending.siblings) {
    derive(pending.node, shape, locals.data());
  } else if (pending.node->kind == Node::Kind::loop) {
    loop(*pending.node, shape, locals.data(), &pending);
  } else {
    operate(*pending.node, shape, locals.data(), pending.siblings->arguments, &pending);
  }
}

void Walker::derive(const Node* node, Shape& shape, Value* locals) {
  if (++native_depth_ > max_native_depth_) is_paused_ = true;
  while (node != nullptr) {
    if (sought_ != nullptr && !is_wanted(*node, shape)) [[unlikely]] {
      break;
    }
    if (is_paused_ || work_ > task_work) {
      put_off(*node, shape, locals);
      break;
    }
    spend(*node, node->steps);
    node = step(*node, shape, locals);
  }
  --native_depth_;
}

bool Walker::is_wanted(const Node& node, const Shape& shape) const {
  return sought_ == nullptr || sought_->is_ahead_of[node.index] ||
         (shape.tagging.collected_in && instance_.program->leads_to_solid[node.index]);
}

inline const Node* Walker::step(const Node& node, Shape& shape, Value* locals) {
  switch (node.kind) {
    case Node::Kind::operation:
      return node.constants ? operate(node, shape, locals, *node.constants, nullptr)
                            : bind_and_operate(node, shape, locals);
    case Node::Kind::choice: return choose(node, shape, locals);
    case Node::Kind::handle: call(node, shape, locals); return nullptr;
    case Node::Kind::loop: loop(node, shape, locals, nullptr); return nullptr;
    case Node::Kind::let: locals[node.slot] = evaluate(*node.arguments.values[0], shape, locals); return node.next;
    case Node::Kind::operand: mark(Mark::Kind::operand, node, shape); return node.next;
    case Node::Kind::close: mark(Mark::Kind::close, node, shape); return nullptr;
    case Node::Kind::fork:
      // Braces around one chain mean the same as none.
      if (node.children.size() == 1) return node.children[0];
      fork(node, shape, locals);
      return nullptr;
    case Node::Kind::condition: {
      const Expression& condition = *node.arguments.values[0];
      const Value truth = evaluate(condition, shape, locals);
      return node.children[condition.located([&] { return as_boolean(truth, "the condition of an if"); }) ? 0 : 1];
    }
  }
  return nullptr;
}

inline const Node* Walker::operate(const Node& node, Shape& shape, Value* locals, std::span<const Value> arguments,
                                   const Pending* resumed) {
  Visit visit(*this, node, shape, locals, arguments, resumed);
  try {
    node.operation->apply(visit);
  } catch (const Fault& fault) {
    node.place.fail(fault.what());
  }
  return visit.passes_on() ? node.next : nullptr;
}

const Node* Walker::bind_and_operate(const Node& node, Shape& shape, Value* locals) {
  Values values;
  for (const ExpressionPointer& argument : node.arguments.values) values.push_back(evaluate(*argument, shape, locals));
  try {
    if (std::string warning = node.operation->bind(values, node.arguments.names); !warning.empty()) {
      warn(node, std::move(warning));
    }
  } catch (const Fault& fault) {
    node.place.fail(fault.what());
  }
  spend(node, values.size());
  return operate(node, shape, locals, span_of(values), nullptr);
}

const Node* Walker::choose(const Node& node, const Shape& shape, Value* locals) {
  const double draw = shape.address.draw(node.site).fraction();
  if (!node.totals.empty()) {
    const auto passed =
        std::count_if(node.totals.begin(), node.totals.end(), [&](double total) { return draw >= total; });
    return passed < std::ssize(node.children) ? node.children[static_cast<std::size_t>(passed)] : nullptr;
  }
  const Node* chosen = nullptr;
  double total = 0;
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    const Expression* const weight = node.arguments.values[i].get();
    total =
        weight != nullptr ? weight->located([&] { return add_weight(total, evaluate(*weight, shape, locals)); }) : 1;
    if (chosen == nullptr && draw < total) chosen = node.children[i];
  }
  return chosen;
}

inline void Walker::call(const Node& node, Shape& shape, Value* locals) {
  if (node.arguments.values.empty()) return fire_rules(node, shape, {});
  Values arguments;
  for (const ExpressionPointer& argument : node.arguments.values)
    arguments.push_back(evaluate(*argument, shape, locals));
  fire_rules(node, shape, span_of(arguments));
}

void Walker::fire_rules(const Node& node, Shape& shape, std::span<const Value> arguments) {
  // A root starts one below zero, so that its own rules see a depth of 0.
  if (++shape.depth > model_.limits.max_depth) refuse_depth(node, model_.limits);
  path_.push_back(node.handle);
  const std::vector<const Rule*>& rules = node.handle->rules;
  if (enter(node, shape) && !rules.empty()) {
    for (std::size_t index = 0; index + 1 < rules.size(); ++index) {
      Shape copy = shape;
      fire(node, index, copy, arguments);
    }
    if (const Rule& last = *rules.back(); last.slots == 0) {
      shape.address = shape.address.child(last.key);
      trace(node.handle->name, last, shape);
      derive(last.body, shape, nullptr);  // the commonest case, without the cost of a frame
    } else {
      fire(node, rules.size() - 1, shape, arguments);
    }
  }
  path_.pop_back();
}

void Walker::fire(const Node& node, std::size_t index, Shape& shape, std::span<const Value> arguments) {
  const Rule& rule = *node.handle->rules[index];
  shape.address = shape.address.child(rule.key);
  trace(node.handle->name, rule, shape);
  Values locals(rule.slots);
  for (std::size_t i = 0; i < arguments.size(); ++i) locals[node.parameter_slots[index][i]] = arguments[i];
  if (rule.has_defaults) {
    look_at(shape, locals.data());
    evaluator_.run([&](Context& context) { rule.fill_defaults(context); });
    spend(node, std::exchange(evaluator_.steps_spent, 0));
  }
  derive(rule.body, shape, locals.data());
}

void Walker::fork(const Node& node, Shape& shape, Value* locals) {
  for (std::size_t i = 0; i < node.children.size(); ++i) {
    Shape copy = shape;
    copy.address = shape.address.child(i);
    derive(node.children[i], copy, locals);
  }
}

void Walker::loop(const Node& node, const Shape& shape, Value* locals, const Pending* resumed) {
  const Expression& source = *node.arguments.values[0];
  const Value list = resumed != nullptr ? resumed->siblings->arguments[0] : evaluate(source, shape, locals);
  const std::span<const Value> items = source.located([&] { return std::span(as_list(list, "what follows 'in'")); });
  if (node.next == nullptr) return;
  derive_siblings(node, shape, locals, {&list, 1}, items.size(), resumed, [&](std::size_t i, Shape& child) {
    locals[node.slot] = items[i];
    child.address = child.address.child(i);
    return node.next;
  });
}

void Walker::note_entry(const Node& node, const Shape& shape) {
  if (outcome_.totals.shapes > allowed_.shapes) refuse_shapes(node, model_.limits);
  const std::string_view name = node.handle != nullptr      ? std::string_view(node.handle->name)
                                : node.operation != nullptr ? std::string_view(node.operation->signature.name)
                                                            : "for";
  outcome_.journal.tree.push_back({shape.level, name, shape.scope, shape.material});
}

Pending& Walker::put_off(const Node& node, const Shape& shape, const Value* locals) {
  is_paused_ = true;
  Pending& pending = outcome_.rest.emplace_back(Pending{&node, shape, {locals, locals + node.rule->slots}});
  if (path_.size() <= CallPath::static_capacity) {
    pending.call_path.assign(path_.begin(), path_.end());
  } else {
    pending.call_path = {path_[0], path_[1], path_[2], path_[3], nullptr};
    pending.call_path.insert(pending.call_path.end(), path_.end() - (CallPath::static_capacity - 5), path_.end());
  }
  return pending;
}

void Walker::look_at(const Shape& shape, Value* locals) {
  evaluator_.context.shape = &shape;
  evaluator_.context.locals = locals;
  evaluator_.context.address = shape.address;
}

Value Walker::evaluate(const Expression& expression, const Shape& shape, Value* locals) {
  look_at(shape, locals);
  Value value = evaluator_.evaluate(expression);
  work_ += evaluator_.steps_spent;
  outcome_.totals.steps += std::exchange(evaluator_.steps_spent, 0);
  return value;
}

void Walker::refuse_steps(const Node& node) const { node.place.fail(model_steps_refusal(model_.limits)); }

Mark& Walker::mark(Mark::Kind kind, const Node& node, const Shape& shape) {
  return outcome_.marks.emplace_back(Mark{kind, shape.role.value_or(Role::add), outcome_.batch->placements.size(),
                                          &node, shape.group, shape.traits, shape.tagging});
}

void Walker::add_label(Mark label) {
  if (assembles_) {
    outcome_.marks.push_back(std::move(label));
    return;
  }
  const std::vector<Value>& arguments = label.description->arguments;
  const Transform& frame = label.description->frame;
  outcome_.journal.labels.push_back({arguments[0].text(), arguments[1].is_none() ? "" : to_text(arguments[1]),
                                     label.cell ? label.cell->fit(frame) : frame, label.group});
}

void Walker::warn(const Node& node, std::string message) {
  if (warned_.insert(&node).second) {
    outcome_.journal.messages.push_back(node.place.describe(Severity::warning, std::move(message)));
  }
}

void Walker::hint(const Node& node, const std::function<std::string()>& message) {
  if (hinted_.insert(&node).second) outcome_.journal.messages.push_back(node.place.describe(Severity::hint, message()));
}

// An exception leaves `path_` as it was where the fault arose.
void Walker::add_path(Error& error) const {
  if (path_.empty()) return;
  constexpr std::size_t head = 4;
  constexpr std::size_t tail = CallPath::static_capacity - head - 1;
  std::vector<std::string_view> names;
  for (std::size_t i = 0; i < path_.size(); ++i) {
    const bool is_skipped = path_[i] == nullptr || (path_.size() > CallPath::static_capacity && i == head);
    if (i <= head || i + tail >= path_.size()) names.push_back(is_skipped ? "..." : std::string_view(path_[i]->name));
  }
  error.add_note(fmt::format("while deriving {}", fmt::join(names, " > ")));
}

}  // namespace sgen
