#include "rewrite/pattern.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

using Term = Pattern::Term;

constexpr std::size_t max_names = std::numeric_limits<Names>::digits;
// Matching recurses once for each.
constexpr std::size_t max_elements = 100;

const std::string* name_in(const syntax::Expression& expression) {
  const auto* const variable = std::get_if<syntax::Variable>(&expression.form);
  return variable != nullptr ? &variable->name : nullptr;
}

// Whether it is `_` or `?name`, or a list with one somewhere in it.
bool is_open(const syntax::Expression& expression) {
  if (const auto* const list = std::get_if<syntax::List>(&expression.form)) {
    return std::any_of(list->items.begin(), list->items.end(), [](const auto& item) { return is_open(*item); });
  }
  const std::string* const name = name_in(expression);
  return name != nullptr && (*name == "_" || name->starts_with('?'));
}

bool is_boolean(std::string_view name) { return name == "union" || name == "difference" || name == "intersection"; }

class PatternCompiler {
 public:
  PatternCompiler(Compiler& compiler, const OperationTable& operations, Diagnostics& diagnostics)
      : compiler_(compiler), operations_(operations), diagnostics_(diagnostics) {}

  Pattern compile(const syntax::Rewrite& written) && {
    declare_names(written.pattern);
    pattern_.name_count = slots_.size();
    pattern_.slots = slots_;
    const auto* const braces = std::get_if<syntax::BracesLink>(&written.pattern.front().form);
    for (const syntax::Chain& object : braces != nullptr ? std::span(braces->chains) : std::span(&written.pattern, 1)) {
      pattern_.roles.push_back(pattern_.elements.size());
      add_object(object, Pattern::none, pattern_.reference, nullptr);
    }
    if (written.condition) pattern_.condition = compiler_.compile(*written.condition);
    return std::move(pattern_);
  }

 private:
  void declare_names(const syntax::Chain& chain) {
    for (const syntax::Link& link : chain) {
      if (const auto* const braces = std::get_if<syntax::BracesLink>(&link.form)) {
        for (const syntax::Chain& inner : braces->chains) declare_names(inner);
      } else if (const auto* const operation = std::get_if<syntax::OperationLink>(&link.form)) {
        for (const syntax::Argument& argument : operation->arguments) declare_names(*argument.value);
      }
    }
  }

  void declare_names(const syntax::Expression& expression) {
    if (const auto* const list = std::get_if<syntax::List>(&expression.form)) {
      for (const auto& item : list->items) declare_names(*item);
    }
    const std::string* const written = name_in(expression);
    if (written == nullptr || !written->starts_with('?')) return;
    const std::string name = written->substr(1);
    if (slots_.contains(name)) {
      diagnostics_.error(
          expression.place,
          fmt::format("{} is bound twice; write it without ? here, to ask for the same value", quoted_name(name)));
      return;
    }
    if (slots_.size() == max_names) {
      expression.place.fail(fmt::format("a pattern may bind {} names; write _ for those that are not used", max_names));
    }
    slots_[name] = compiler_.declare({name, expression.place});
  }

  // `moved` is the place of a Boolean that this object is the first solid of.
  void add_object(std::span<const syntax::Link> links, std::size_t parent, std::size_t base,
                  const syntax::Link* moved) {
    const syntax::Link* placing = moved;
    if (is_placed(links) && links.size() > 1) {
      placing = links.data();
      links = links.subspan(1);
      if (pattern_.reference == Pattern::none) {
        diagnostics_.error(placing->place,
                           "the first solid or label of a pattern is its reference, and takes no place; "
                           "remove this one, and place the others relative to it");
      }
    }
    const auto* const step = std::get_if<syntax::OperationLink>(&links[0].form);
    const auto* const braces = links.size() == 2 ? std::get_if<syntax::BracesLink>(&links[1].form) : nullptr;
    if (step == nullptr ||
        (is_boolean(step->name) ? braces == nullptr : links.size() > 1 || !is_matchable(step->name))) {
      return refuse_object(links[0], step);
    }
    const std::size_t index = pattern_.elements.size();
    if (index == max_elements) {
      links[0].place.fail(fmt::format("a pattern may have {} solids, labels and Booleans; match fewer", max_elements));
    }
    pattern_.elements.push_back({step->name, links[0].place, pattern_.roles.size() - 1, parent});
    pattern_.elements[index].arguments = terms_of(links[0]);
    if (braces == nullptr && pattern_.reference == Pattern::none) {
      pattern_.reference = index;
    } else if (braces == nullptr) {
      set_placing(index, base, placing);
    } else {
      add_parts(index, braces->chains, base, placing);
    }
  }

  // A Boolean is located by its first solid. Only if that solid has a `place` of its own within the Boolean does the
  // frame of the Boolean itself count.
  void add_parts(std::size_t index, std::span<const syntax::Chain> parts, std::size_t base,
                 const syntax::Link* placing) {
    pattern_.elements[index].part_count = parts.size();
    if (placing != nullptr && starts_placed(parts[0])) {
      set_placing(index, base, std::exchange(placing, nullptr));
      base = index;
    }
    add_object(parts[0], index, base, placing);
    if (placing != nullptr || base == Pattern::none) {
      base = index;
      while (base + 1 < pattern_.elements.size() && pattern_.elements[base].part_count > 0) ++base;
    }
    for (const syntax::Chain& part : parts.subspan(1)) add_object(part, index, base, nullptr);
  }

  static bool is_placed(std::span<const syntax::Link> links) {
    const auto* const step = std::get_if<syntax::OperationLink>(&links[0].form);
    return step != nullptr && step->name == "place";
  }
  static bool starts_placed(const syntax::Chain& chain) {
    const auto* const braces = std::get_if<syntax::BracesLink>(&chain.back().form);
    return is_placed(chain) || (braces != nullptr && starts_placed(braces->chains[0]));
  }

  bool is_matchable(const std::string& name) const {
    const auto found = operations_.find(name);
    return found != operations_.end() && found->second->options.is_matchable;
  }

  void refuse_object(const syntax::Link& link, const syntax::OperationLink* step) {
    std::string hint =
        step != nullptr && !operations_.contains(step->name) ? did_you_mean(step->name, names_in(operations_)) : "";
    if (hint.empty()) hint = "; separate objects with |, and move or turn one with a single place(...) before it";
    diagnostics_.error(
        link.place,
        "an object of a pattern is a solid, a label, or a union, difference or intersection of solids in braces" +
            hint);
  }

  void set_placing(std::size_t index, std::size_t base, const syntax::Link* placing) {
    std::vector<Term> terms = placing != nullptr ? terms_of(*placing) : std::vector<Term>(6);
    // Unlike other options, an angle that is left out is 0.
    for (Term& term : terms) {
      if (term.name.empty())
        term = {.kind = Term::Kind::value, .value = nodes::constant(pattern_.elements[index].place, 0.0)};
      term.name = "place";
    }
    pattern_.elements[index].placing = std::move(terms);
    pattern_.elements[index].base = base;
  }

  std::vector<Term> terms_of(const syntax::Link& link) {
    const auto& step = std::get<syntax::OperationLink>(link.form);
    const Operation& operation = *operations_.at(step.name);
    std::vector<Term> terms(operation.types.size());
    std::vector<std::string> names;
    for (const syntax::Argument& argument : step.arguments) names.push_back(argument.name ? argument.name->text : "");
    try {
      const std::vector<std::uint32_t> slots = operation.signature.match(names);
      operation.require_all_or_none(slots);
      for (std::size_t i = 0; i < slots.size(); ++i) {
        const std::string& name = operation.signature.parameters[slots[i]].name;
        Term& term = terms[slots[i]] = term_of(*step.arguments[i].value, name);
        term.is_profile = name == "profile";
        if (term.value && term.value->constant() != nullptr) {
          Value constant = *term.value->constant();
          operation.accept(slots[i], constant);
        }
      }
    } catch (const Fault& fault) {
      diagnostics_.error(link.place, fault.what());
    }
    return terms;
  }

  Term term_of(const syntax::Expression& expression, const std::string& parameter) {
    Term term{.name = parameter};
    if (!is_open(expression)) {
      compiler_.take_reads();
      term.kind = Term::Kind::value;
      term.value = compiler_.compile(expression);
      term.needs = compiler_.take_reads();
    } else if (const auto* const list = std::get_if<syntax::List>(&expression.form)) {
      term.kind = Term::Kind::list;
      for (const auto& item : list->items) term.items.push_back(term_of(*item, parameter));
    } else if (const std::string& name = *name_in(expression); name != "_") {
      term.kind = Term::Kind::binder;
      term.slot = slots_.at(name.substr(1));
    }
    return term;
  }

  Compiler& compiler_;
  const OperationTable& operations_;
  Diagnostics& diagnostics_;
  Pattern pattern_;
  std::map<std::string, std::size_t> slots_;
};

}  // namespace

std::shared_ptr<const Pattern> compile_pattern(const syntax::Rewrite& written, Compiler& compiler,
                                               const OperationTable& operations, Diagnostics& diagnostics) {
  return std::make_shared<Pattern>(PatternCompiler(compiler, operations, diagnostics).compile(written));
}

std::string keep_refusal(std::size_t number, std::size_t count) {
  if (count == 0) return "there is no match to keep here; use keep on the right side of a rewrite";
  return fmt::format("keep({}) names no object, since the pattern has {}; count them from 1", number,
                     counted(count, "object"));
}

}  // namespace sgen
