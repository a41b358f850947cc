// Attributes are the named parameters of a rule file. Each may read others, so they form a graph that is evaluated in
// topological order, once for each model. The user may override any of them, and those that depend on it follow.

#pragma once

#include <optional>

#include "expr/compiler.hpp"

namespace sgen {

struct Attribute {
  syntax::Name name;
  ExpressionPointer value;
  ExpressionPointer allowed;    ///< A list of the values that it may take, or null.
  ExpressionPointer low, high;  ///< The ends of the interval that it lies in, or null.
  std::size_t slots = 0;
  /// The attributes that it reads, itself or through functions.
  std::vector<std::size_t> dependencies;
};

/// An attribute's domain in one model.
struct Domain {
  std::optional<std::pair<double, double>> interval;
  Value allowed;  ///< A list, or of kind `none`.

  bool is_given() const { return interval || allowed.is_list(); }
  bool contains(const Value& value) const;
  std::string text() const;
};

/// A replacement for an attribute's value.
struct Override {
  std::string name;
  Place place;
  Value value;
  /// Where `value` is of kind `none`, the source of `place` holds it as typed, from this offset on.
  std::size_t text_offset = 0;
};

/// An override from `name=text` as typed on a command line. `source` receives the text that its places point into.
Override typed_override(const std::string& name, const std::string& text, std::shared_ptr<const Source>& source);

/// The attributes of one model, in the order of `AttributeGraph::attributes`. Functions among the values point into
/// `values`, so it is never resized.
struct AttributeValues {
  std::vector<Value> values;
  std::vector<Domain> domains;
  std::vector<bool> is_overridden;
};

/// A file's attributes and functions, with the order in which the attributes can be evaluated.
class AttributeGraph {
 public:
  /// All names must differ. Reports faults, cycles among them, and goes on.
  void compile(const std::vector<const syntax::Attribute*>& attributes,
               const std::vector<const syntax::Function*>& functions, Diagnostics& diagnostics);

  /// Call it before `compile`.
  void declare_rewrite(const std::string& name) { globals_.rewrites.insert(name); }

  const Globals& globals() const { return globals_; }
  const std::vector<Attribute>& attributes() const { return attributes_; }

  /// The index of an attribute that is to be overridden. Throws `Error` at `place` if there is none of that name.
  std::size_t index_of(const std::string& name, Place place) const;

  /// Each attribute draws below `address`, by its name. Throws `Error`; if `is_lenient`, only for an override, and
  /// any other attribute that fails gets no value.
  AttributeValues evaluate(std::span<const Override> overrides, Address address, Evaluator& evaluator,
                           bool is_lenient) const;

 private:
  void link(const std::vector<std::set<std::string>>& used_by_attributes,
            const std::map<std::string, std::set<std::string>>& used_by_functions);
  void sort(Diagnostics& diagnostics);

  Globals globals_;
  std::vector<Attribute> attributes_;
  std::vector<std::size_t> order_;
};

/// The message for a name that is none of the `known` attributes.
std::string attribute_refusal(const std::string& name, const std::vector<std::string_view>& known);

}  // namespace sgen
