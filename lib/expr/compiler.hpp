// Compiles the syntax tree of an expression into a tree of `Expression` nodes. It resolves names to slots, folds
// constants, and numbers the random draws, so that each has an address that no edit elsewhere changes.

#pragma once

#include <map>
#include <set>

#include "expr/nodes.hpp"
#include "syntax/tree.hpp"

namespace sgen {

/// The attributes and functions that a file's expressions can name.
struct Globals {
  struct Attribute {
    std::size_t index = 0;
    bool may_be_list = true;
  };
  std::map<std::string, Attribute> attributes;
  std::map<std::string, std::shared_ptr<UserFunction>> functions;
  /// As a value, each is its name.
  std::set<std::string> rewrites;
};

/// Compiles the expressions of one rule, function or attribute. It reports faults and goes on.
class Compiler {
 public:
  /// What the branches of a chain each start from.
  struct Mark {
    std::size_t locals = 0;
    std::uint32_t site = 0;
  };

  /// `has_shape` says whether `scope` may be read.
  Compiler(const Globals& globals, Diagnostics& diagnostics, bool has_shape);

  /// With `is_count`, a `rand` that is the whole expression draws a whole number.
  ExpressionPointer compile(const syntax::Expression& expression, bool is_count = false);
  nodes::Arguments compile(const syntax::Arguments& arguments);
  /// The name of the attribute that `expression` is, as a constant string. `user` is the operation that takes it.
  ExpressionPointer compile_attribute_name(const syntax::Expression& expression, const std::string& user);
  /// `function.signature` must be set already, so that calls elsewhere can be checked in any order.
  void compile(const syntax::Lambda& definition, UserFunction& function);

  /// Makes the parameters local variables, and compiles their defaults into `frame`.
  void declare(const syntax::Parameters& parameters, Frame& frame);
  /// Returns the slot of the new local variable.
  std::size_t declare(const syntax::Name& name, bool may_be_list = true);

  Mark mark() const { return {locals_.size(), next_site_}; }
  void return_to(Mark mark);
  std::uint32_t take_site() { return next_site_++; }
  void restart_sites() { next_site_ = 0; }

  /// Which of the first 64 local variables have been read since the last call, one bit for each.
  std::uint64_t take_reads();

  std::size_t slots() const { return slots_; }
  /// A running count, whose growth tells what a piece of code costs to run once.
  std::size_t steps() const { return steps_; }
  /// Running counts of what the code compiled so far reads. A call of the user's function may read the scope.
  std::size_t scope_reads() const { return scope_reads_; }
  std::size_t local_reads() const { return local_reads_; }
  /// The tags that the queries compiled so far name by a constant.
  const std::vector<syntax::Name>& tags_asked() const { return tags_asked_; }
  /// The attributes and functions named so far.
  const std::set<std::string>& globals_used() const { return globals_used_; }

  /// While above zero the code may never run, so a constant that fails to evaluate is left to fail there.
  int guards = 0;
  /// Where a name that is unknown is most likely one that the pattern should bind.
  bool is_in_rewrite = false;

 private:
  struct Local {
    std::string name;
    bool may_be_list = true;
    bool is_read = false;
  };

  ExpressionPointer compile_form(Place place, const syntax::Literal& literal);
  ExpressionPointer compile_form(Place place, const syntax::Variable& variable);
  ExpressionPointer compile_form(Place place, const syntax::List& list);
  ExpressionPointer compile_form(Place place, const syntax::Comprehension& comprehension);
  ExpressionPointer compile_form(Place place, const syntax::Lambda& lambda);
  ExpressionPointer compile_form(Place place, const syntax::Call& call, bool is_count = false);
  ExpressionPointer compile_form(Place place, const syntax::Subscript& subscript);
  ExpressionPointer compile_form(Place place, const syntax::Member& member);
  ExpressionPointer compile_form(Place place, const syntax::Unary& unary);
  ExpressionPointer compile_form(Place place, const syntax::Series& series);
  ExpressionPointer compile_form(Place place, const syntax::Conditional& conditional);

  ExpressionPointer compile_guarded(const syntax::Expression& expression);
  ExpressionPointer compile_scope_fact(const syntax::Name& name);
  ExpressionPointer fold(ExpressionPointer expression, bool has_constant_parts);
  ExpressionPointer refuse(Place place, std::string message);
  ExpressionPointer refuse_name(Place place, const std::string& name, std::string_view kind);
  Local* find_local(const std::string& name);
  bool is_users(const std::string& name);

  const Globals& globals_;
  Diagnostics& diagnostics_;
  bool has_shape_;
  std::vector<Local> locals_;
  std::size_t slots_ = 0;
  std::size_t steps_ = 0;
  std::size_t scope_reads_ = 0;
  std::size_t local_reads_ = 0;
  std::uint32_t next_site_ = 0;
  std::set<std::string> globals_used_;
  std::vector<syntax::Name> tags_asked_;
};

Signature signature_of(const std::string& name, const syntax::Parameters& parameters);

}  // namespace sgen
