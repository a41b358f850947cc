// Compiling and ordering the attributes. attribute_values.cpp evaluates them.

#include "expr/attributes.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

Attribute compile_attribute(const syntax::Attribute& written, Compiler& compiler) {
  Attribute attribute{written.name, compiler.compile(*written.value)};
  if (written.domain) {
    const auto* const series = std::get_if<syntax::Series>(&written.domain->form);
    if (series != nullptr && series->rest.size() == 1 && series->rest[0].symbol == Operator::range) {
      attribute.low = compiler.compile(*series->first);
      attribute.high = compiler.compile(*series->rest[0].operand);
    } else {
      attribute.allowed = compiler.compile(*written.domain);
    }
  }
  attribute.slots = compiler.slots();
  return attribute;
}

}  // namespace

void AttributeGraph::compile(const std::vector<const syntax::Attribute*>& attributes,
                             const std::vector<const syntax::Function*>& functions, Diagnostics& diagnostics) {
  for (std::size_t i = 0; i < attributes.size(); ++i) globals_.attributes[attributes[i]->name.text].index = i;
  for (const syntax::Function* written : functions) {
    auto& function = globals_.functions[written->name.text] = std::make_shared<UserFunction>();
    function->signature = signature_of(written->name.text, written->definition.parameters);
  }

  std::map<std::string, std::set<std::string>> used_by_functions;
  for (const syntax::Function* written : functions) {
    Compiler compiler(globals_, diagnostics, true);
    compiler.compile(written->definition, *globals_.functions[written->name.text]);
    used_by_functions[written->name.text] = compiler.globals_used();
  }
  std::vector<std::set<std::string>> used_by_attributes;
  for (const syntax::Attribute* written : attributes) {
    Compiler compiler(globals_, diagnostics, false);
    attributes_.push_back(compile_attribute(*written, compiler));
    used_by_attributes.push_back(compiler.globals_used());
  }

  link(used_by_attributes, used_by_functions);
  sort(diagnostics);
  for (const std::size_t index : order_) {
    const Attribute& attribute = attributes_[index];
    globals_.attributes[attribute.name.text].may_be_list = attribute.value->may_be_list();
  }
}

void AttributeGraph::link(const std::vector<std::set<std::string>>& used_by_attributes,
                          const std::map<std::string, std::set<std::string>>& used_by_functions) {
  for (std::size_t index = 0; index < attributes_.size(); ++index) {
    std::set<std::string_view> seen(used_by_attributes[index].begin(), used_by_attributes[index].end());
    std::vector<std::string_view> open(seen.begin(), seen.end());
    std::vector<std::size_t>& dependencies = attributes_[index].dependencies;
    while (!open.empty()) {
      const std::string name(open.back());
      open.pop_back();
      const auto function = used_by_functions.find(name);
      if (function == used_by_functions.end()) {
        dependencies.push_back(globals_.attributes.at(name).index);
        continue;
      }
      for (const std::string& next : function->second) {
        if (seen.insert(next).second) open.emplace_back(next);
      }
    }
    std::sort(dependencies.begin(), dependencies.end());
  }
}

// Depth first, with a stack of its own: a chain of attributes may be as long as the file.
void AttributeGraph::sort(Diagnostics& diagnostics) {
  enum class State : std::uint8_t { unseen, open, done };
  std::vector<State> states(attributes_.size());
  std::vector<std::pair<std::size_t, std::size_t>> path;  // an attribute, and its next dependency

  const auto report_cycle = [&](std::size_t start) {
    if (diagnostics.is_full(Severity::error)) return;
    std::vector<std::string> names;
    for (const auto& [index, next] : path) {
      if (index == start || !names.empty()) names.push_back(attributes_[index].name.text);
    }
    names.push_back(names.front());
    diagnostics.error(
        attributes_[start].name.place,
        fmt::format("attributes depend on each other in a cycle: {}; give one a value of its own", arrow_chain(names)));
  };
  const auto enter = [&](std::size_t index) {
    if (states[index] == State::open) report_cycle(index);
    if (states[index] != State::unseen) return;
    states[index] = State::open;
    path.emplace_back(index, 0);
  };

  for (std::size_t start = 0; start < attributes_.size(); ++start) {
    enter(start);
    while (!path.empty()) {
      const std::size_t index = path.back().first;
      const std::size_t next = path.back().second++;
      if (next < attributes_[index].dependencies.size()) {
        enter(attributes_[index].dependencies[next]);
      } else {
        states[index] = State::done;
        order_.push_back(index);
        path.pop_back();
      }
    }
  }
}

std::size_t AttributeGraph::index_of(const std::string& name, Place place) const {
  if (const auto found = globals_.attributes.find(name); found != globals_.attributes.end()) return found->second.index;
  place.fail(attribute_refusal(name, names_in(globals_.attributes)));
}

std::string attribute_refusal(const std::string& name, const std::vector<std::string_view>& known) {
  const std::string hint = did_you_mean(name, known);
  return fmt::format("unknown attribute {}{}", quoted_name(name),
                     hint.empty() ? "; 'sgen attrs FILE' lists those that the file has" : hint);
}

}  // namespace sgen
