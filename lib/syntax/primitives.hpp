#pragma once

// The Spirit X3 parsers that the grammar is made of. Spirit's own skipper, `double_` and character classes are not
// used: they round wrongly, take the `1.` of `1..5` and assert on non-ASCII bytes.
//
// Each parser skips blanks before its token and consumes nothing on failure. So the position always stands at the end
// of the last token, which is where a missing semicolon belongs.

#include <boost/spirit/home/x3.hpp>

#include "syntax/advice.hpp"
#include "syntax/tokens.hpp"
#include "syntax/tree.hpp"

namespace sgen::syntax {

namespace x3 = boost::spirit::x3;

class ParseState {
 public:
  explicit ParseState(const Source& source) : tokens(source), source_(source) {}

  std::size_t offset(const char* position) const { return static_cast<std::size_t>(position - source_.text().data()); }
  const char* position(std::size_t offset) const { return source_.text().data() + offset; }
  /// The place of the next token.
  Place next(const char* position);
  [[noreturn]] void fail_expecting(const char* position, std::string_view wanted);
  void nest(const char* position);

  Tokens tokens;
  IsOperation is_operation = [](const std::string&) { return false; };
  std::size_t statement_start = 0;
  std::size_t depth = 0;
  std::size_t furthest = 0;  ///< The start of the latest token that was looked at.

 private:
  const Source& source_;
  const char* skipped_from_ = nullptr;
  std::size_t levels_entered_ = 0;
};

struct StateTag;
using ParseContext = x3::context<StateTag, ParseState, x3::unused_type>;

template <class Context>
ParseState& state_of(const Context& context) {
  return x3::get<StateTag>(context);
}

/// `start`, extended to the end of what the parser of a semantic action has just matched.
template <class Context>
Place up_to_here(Place start, const Context& context) {
  return {start.source, start.offset, state_of(context).offset(x3::_where(context).begin())};
}

/// A token parser. `read(state, place)` gives a `Tokens::Token` or nothing.
template <class Attribute, class Read>
struct TokenParser : x3::parser<TokenParser<Attribute, Read>> {
  using attribute_type = Attribute;
  static constexpr bool has_attribute = !std::is_same_v<Attribute, x3::unused_type>;
  Read read;

  constexpr explicit TokenParser(Read reader) : read(reader) {}

  template <class Context, class RuleContext, class Out>
  bool parse(const char*& first, const char* /*last*/, const Context& context, RuleContext&, Out& out) const {
    ParseState& state = state_of(context);
    auto token = read(state, state.next(first));
    if (!token) return false;
    first = state.position(token->end);
    if constexpr (has_attribute) x3::traits::move_to(std::move(token->value), out);
    return true;
  }
};

template <class Attribute, class Read>
constexpr auto token(Read read) {
  return TokenParser<Attribute, Read>(read);
}

template <class T>
std::optional<Tokens::Token<T>> token_if(bool found, T value, std::size_t end) {
  return found ? std::optional(Tokens::Token<T>{std::move(value), end}) : std::nullopt;
}

constexpr auto symbol(std::string_view spelling) {
  return token<x3::unused_type>([spelling](ParseState& state, Place place) {
    const auto end = state.tokens.symbol(place.offset, spelling);
    return token_if(end.has_value(), true, end.value_or(0));
  });
}

constexpr auto keyword(std::string_view spelling) {
  return token<x3::unused_type>([spelling](ParseState& state, Place place) {
    const auto word =
        state.tokens.may_start_with(place.offset, spelling[0]) ? state.tokens.word(place.offset) : std::nullopt;
    return word && word->value == spelling ? word : std::nullopt;
  });
}

/// One of several operators, as a `Term` that still lacks its operand.
template <std::size_t count>
constexpr auto one_of(const std::pair<std::string_view, Operator> (&symbols)[count]) {
  return token<Term>([symbols = std::to_array(symbols)](ParseState& state, Place place) {
    for (const auto& [spelling, meaning] : symbols) {
      if (const auto end = state.tokens.symbol(place.offset, spelling))
        return token_if(true, Term{meaning, place}, *end);
    }
    return token_if(false, Term(), 0);
  });
}

/// A word that is not reserved, and starts with a capital or does not.
constexpr auto identifier(bool is_capital) {
  return token<Name>([is_capital](ParseState& state, Place place) {
    auto word = state.tokens.word(place.offset).value_or(Tokens::Token<std::string>());
    const bool fits = !word.value.empty() && !is_reserved(word.value) && starts_with_capital(word.value) == is_capital;
    return token_if(fits, Name{std::move(word.value), {place.source, place.offset, word.end}}, word.end);
  });
}

/// The text that a function of `Tokens` reads, with its place.
constexpr auto text_token(std::optional<Tokens::Token<std::string>> (Tokens::*read)(std::size_t) const) {
  return token<Name>([read](ParseState& state, Place place) {
    auto text = (state.tokens.*read)(place.offset);
    return text ? token_if(true, Name{std::move(text->value), {place.source, place.offset, text->end}}, text->end)
                : std::nullopt;
  });
}

/// Fails the parse, saying what was wanted, where its subject does not match.
template <class Subject>
struct Required : x3::unary_parser<Subject, Required<Subject>> {
  static constexpr bool is_pass_through_unary = true;
  std::string_view wanted;

  constexpr Required(const Subject& inner, std::string_view what)
      : x3::unary_parser<Subject, Required>(inner), wanted(what) {}

  template <class Context, class RuleContext, class Out>
  bool parse(const char*& first, const char* last, const Context& context, RuleContext& rule, Out& out) const {
    if (!this->subject.parse(first, last, context, rule, out)) state_of(context).fail_expecting(first, wanted);
    return true;
  }
};

template <class Subject>
constexpr auto need(const Subject& parser, std::string_view wanted) {
  return Required<Subject>(parser, wanted);
}

/// Counts its subject as one level of nesting, since Spirit would recurse until the stack ends.
template <class Subject>
struct Nested : x3::unary_parser<Subject, Nested<Subject>> {
  static constexpr bool is_pass_through_unary = true;

  constexpr explicit Nested(const Subject& inner) : x3::unary_parser<Subject, Nested>(inner) {}

  template <class Context, class RuleContext, class Out>
  bool parse(const char*& first, const char* last, const Context& context, RuleContext& rule, Out& out) const {
    ParseState& state = state_of(context);
    const std::size_t depth = state.depth;
    state.nest(first);
    const bool matched = this->subject.parse(first, last, context, rule, out);
    state.depth = depth;
    return matched;
  }
};

template <class Subject>
constexpr auto nested(const Subject& parser) {
  return Nested<Subject>(parser);
}

// Semantic actions. The tree is built by these rather than by attribute propagation, which costs minutes to compile.

inline constexpr auto take = [](auto& context) { x3::_val(context) = std::move(x3::_attr(context)); };
inline constexpr auto append = [](auto& context) { x3::_val(context).push_back(std::move(x3::_attr(context))); };

template <class Member>
constexpr auto into(Member member) {
  return [member](auto& context) { x3::_val(context).*member = std::move(x3::_attr(context)); };
}

template <class Member>
constexpr auto onto(Member member) {
  return [member](auto& context) { (x3::_val(context).*member).push_back(std::move(x3::_attr(context))); };
}

/// Matches nothing, and gives the place of the next token.
inline constexpr auto here = token<Place>([](ParseState&, Place place) { return token_if(true, place, place.offset); });

// The rules that the two halves of the grammar share; expression_grammar.cpp defines them.
using ExpressionRule = x3::rule<struct ExpressionTag, ExpressionPointer>;
using ArgumentsRule = x3::rule<struct ArgumentsTag, Arguments>;
using ParametersRule = x3::rule<struct ParametersTag, Parameters>;
using LoopRule = x3::rule<struct LoopTag, Binding>;
BOOST_SPIRIT_DECLARE(ExpressionRule, ArgumentsRule, ParametersRule, LoopRule)
inline constexpr ExpressionRule expression = "expression";
inline constexpr ArgumentsRule arguments = "arguments";
inline constexpr ParametersRule parameters = "parameters";
inline constexpr LoopRule loop = "loop";

inline constexpr auto handle_name = identifier(true);
inline constexpr auto small_name = identifier(false);
inline constexpr auto needed_name = need(small_name, "a name that starts with a small letter");
inline constexpr auto needed_value = need(expression, "a value");
inline constexpr auto closing = need(symbol(")"), "')'");

}  // namespace sgen::syntax
