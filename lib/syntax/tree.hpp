#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "base/source.hpp"

// The syntax tree. What the text may repeat without limit (terms of a sum, steps of a chain) is a flat list, so the
// tree is no deeper than the text's nesting, which the parser limits.

namespace sgen::syntax {

struct Name {
  std::string text;
  Place place;
};

struct Expression;
using ExpressionPointer = std::shared_ptr<const Expression>;

struct Argument {
  std::optional<Name> name;
  ExpressionPointer value;
};
using Arguments = std::vector<Argument>;

struct Parameter {
  Name name;
  ExpressionPointer fallback;  ///< May be null.
};
using Parameters = std::vector<Parameter>;

struct Binding {
  Name name;
  ExpressionPointer value;
};

enum class Operator : std::uint8_t {
  power,
  times,
  divide,
  modulo,
  plus,
  minus,
  range,
  less,
  less_or_equal,
  greater,
  greater_or_equal,
  equal,
  not_equal,
  both,
  either,
  negate,
  invert,
  share,
};

struct Literal {
  std::variant<double, bool, std::string> value;
};
struct Variable {
  std::string name;  ///< With its `?`, where a pattern binds it.
};
struct List {
  std::vector<ExpressionPointer> items;
};
struct Comprehension {
  ExpressionPointer item;
  Binding loop;
  ExpressionPointer condition;  ///< May be null.
};
struct Lambda {
  Parameters parameters;
  ExpressionPointer body;
};
struct Call {
  ExpressionPointer callee;
  Arguments arguments;
};
struct Subscript {
  ExpressionPointer list;
  ExpressionPointer index;
};
struct Member {
  ExpressionPointer owner;
  Name name;
};
struct Unary {
  Operator symbol;
  ExpressionPointer operand;
};
struct Term {
  Operator symbol;
  Place place;
  ExpressionPointer operand;
};
/// Operators of one precedence, applied from left to right.
struct Series {
  ExpressionPointer first;
  std::vector<Term> rest;
};
struct Conditional {
  ExpressionPointer condition;
  ExpressionPointer then;
  ExpressionPointer otherwise;
};

struct Expression {
  Place place;
  std::variant<Literal, Variable, List, Comprehension, Lambda, Call, Subscript, Member, Unary, Series, Conditional>
      form;
};

struct Link;
/// Steps, of which only the last may be a handle, braces or an `if`.
using Chain = std::vector<Link>;

struct OperationLink {
  std::string name;
  Arguments arguments;
};
struct HandleLink {
  std::string name;
  Arguments arguments;
};
struct ForLink {
  Binding loop;
};
struct LetLink {
  std::vector<Binding> bindings;
};
struct BracesLink {
  std::vector<Chain> chains;
};
struct IfLink {
  ExpressionPointer condition;
  Chain then;
  Chain otherwise;  ///< May be empty.
};

struct Link {
  Place place;
  std::variant<OperationLink, HandleLink, ForLink, LetLink, BracesLink, IfLink> form;
};

struct Branch {
  Place place;
  ExpressionPointer weight;  ///< Null for `[else]`.
  Chain chain;
};

struct Rule {
  Name handle;
  Parameters parameters;
  Chain chain;                   ///< Empty in a stochastic rule.
  std::vector<Branch> branches;  ///< Empty in any other.
};

struct Rewrite {
  Name name;
  Chain pattern;
  ExpressionPointer condition;  ///< May be null.
  Rule replacement;             ///< With no handle.
};

struct Root {
  Name handle;
  Name operation;
  Arguments arguments;
};

struct Attribute {
  Name name;
  ExpressionPointer value;
  ExpressionPointer domain;  ///< May be null.
};

struct Function {
  Name name;
  Lambda definition;
};

struct Include {
  Name file;
  Name name;
  std::vector<Binding> overrides;
};

struct File {
  std::shared_ptr<const Source> source;
  std::vector<Name> imports;
  std::vector<Include> includes;
  std::vector<Attribute> attributes;
  std::vector<Function> functions;
  std::vector<Root> roots;
  std::vector<Rule> rules;
  std::vector<Rewrite> rewrites;
};

}  // namespace sgen::syntax
