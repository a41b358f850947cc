// Expressions. schemas/rule.ebnf says the same for people.

#include "syntax/primitives.hpp"

namespace sgen::syntax {
namespace {

template <class Form>
ExpressionPointer make(Place place, Form form) {
  return std::make_shared<Expression>(Expression{place, std::move(form)});
}

template <class Form>
struct Placed : Form {
  Place place;
};

constexpr auto finish = [](auto& context) {
  [&]<class Form>(Placed<Form>& placed) {
    const Place place = up_to_here(placed.place, context);
    x3::_val(context) = make<Form>(place, std::move(placed));
  }(x3::_attr(context));
};

constexpr auto finish_series = [](auto& context) {
  Series& series = x3::_attr(context);
  const Place place = up_to_here(series.first->place, context);
  x3::_val(context) = series.rest.empty() ? series.first : make(place, std::move(series));
};

constexpr auto add_operand = [](auto& context) { x3::_val(context).rest.back().operand = x3::_attr(context); };

constexpr auto finish_unary = [](auto& context) {
  const Term& term = x3::_attr(context);
  x3::_val(context) = make(up_to_here(term.place, context), Unary{term.symbol, term.operand});
};

// Each call, subscript or member deepens the tree, so it counts as nesting until the operand ends.
template <class Form, class Context, class Part>
void add_suffix(Context& context, Part part) {
  ExpressionPointer& value = x3::_val(context);
  state_of(context).nest(x3::_where(context).begin());
  value = make(up_to_here(value->place, context), Form{value, std::move(part)});
}
constexpr auto add_call = [](auto& context) { add_suffix<Call>(context, std::move(x3::_attr(context))); };
constexpr auto add_subscript = [](auto& context) { add_suffix<Subscript>(context, x3::_attr(context)); };
constexpr auto add_member = [](auto& context) { add_suffix<Member>(context, x3::_attr(context)); };

constexpr auto atom = token<ExpressionPointer>([](ParseState& state, Place place) {
  const auto found = [&](auto form, std::size_t end) {
    return token_if(true, make({place.source, place.offset, end}, std::move(form)), end);
  };
  if (const auto number = state.tokens.number(place.offset)) return found(Literal{number->value}, number->end);
  if (const auto text = state.tokens.string(place.offset)) return found(Literal{text->value}, text->end);
  const auto word = state.tokens.word(place.offset);
  if (word && (word->value == "true" || word->value == "false"))
    return found(Literal{word->value == "true"}, word->end);
  if (word && !is_reserved(word->value)) return found(Variable{word->value}, word->end);
  const auto mark = state.tokens.symbol(place.offset, "?");
  if (const auto bound = mark ? state.tokens.word(*mark) : std::nullopt; bound && !is_reserved(bound->value))
    return found(Variable{"?" + bound->value}, bound->end);
  return token_if(false, ExpressionPointer(), 0);
});

struct Brackets {
  Place place;
  std::vector<ExpressionPointer> items;
  std::optional<Binding> loop;
  ExpressionPointer condition;
};

constexpr auto finish_brackets = [](auto& context) {
  Brackets& brackets = x3::_attr(context);
  const Place place = up_to_here(brackets.place, context);
  x3::_val(context) = brackets.loop ? make(place, Comprehension{brackets.items[0], *brackets.loop, brackets.condition})
                                    : make(place, List{std::move(brackets.items)});
};

constexpr auto finish_conditional = [](auto& context) {
  Conditional& parts = x3::_attr(context);
  x3::_val(context) = parts.then ? make(up_to_here(parts.condition->place, context), parts) : parts.condition;
};

}  // namespace

constexpr x3::rule<struct ArgumentTag, Argument> argument = "argument";
constexpr x3::rule<struct ParameterTag, Parameter> parameter = "parameter";
constexpr x3::rule<struct BracketsTag, Brackets> brackets = "brackets";
constexpr x3::rule<struct LambdaTag, Placed<Lambda>> lambda = "lambda";
constexpr x3::rule<struct OperandTag, ExpressionPointer> operand = "operand";
constexpr x3::rule<struct PowerTag, Series> power = "power";
constexpr x3::rule<struct PrefixedTag, Term> prefixed = "prefixed";
constexpr x3::rule<struct UnaryTag, ExpressionPointer> unary = "unary";
constexpr x3::rule<struct ConditionalTag, Conditional> conditional = "conditional";

constexpr auto argument_def = (&(small_name >> symbol("=")) >> small_name[into(&Argument::name)] >> symbol("=") >>
                               needed_value[into(&Argument::value)]) |
                              expression[into(&Argument::value)];

constexpr auto arguments_def = symbol("(") >> -(argument[append] % symbol(",") >> -symbol(",")) >>
                               need(symbol(")"), "',' or ')'");

constexpr auto parameter_def = needed_name[into(&Parameter::name)] >>
                               -(symbol("=") >> needed_value[into(&Parameter::fallback)]);

constexpr auto parameters_def = symbol("(") >> -(!symbol(")") >> parameter[append] % symbol(",")) >>
                                need(symbol(")"), "',' or ')'");

constexpr auto loop_def = needed_name[into(&Binding::name)] >>
                          need(keyword("in"), "'in'") >> needed_value[into(&Binding::value)];

constexpr auto comprehension_tail = keyword("for") >> loop[into(&Brackets::loop)] >>
                                    -(keyword("if") >> needed_value[into(&Brackets::condition)]);

constexpr auto list_tail = *(symbol(",") >> expression[onto(&Brackets::items)]) >> -symbol(",");

constexpr auto brackets_def = here[into(&Brackets::place)] >> symbol("[") >>
                              -(expression[onto(&Brackets::items)] >> (comprehension_tail | list_tail)) >>
                              need(symbol("]"), "',' or ']'");

constexpr auto lambda_def = here[into(&Placed<Lambda>::place)] >> keyword("fn") >>
                            need(parameters, "'(' and the parameters")[into(&Lambda::parameters)] >>
                            needed_value[into(&Lambda::body)];

constexpr auto operand_def = (atom[take] | (symbol("(") >> needed_value[take] >> closing) | brackets[finish_brackets] |
                              lambda[finish]) >>
                             *(arguments[add_call] |
                               (symbol("[") >> needed_value[add_subscript] >> need(symbol("]"), "']'")) |
                               (symbol(".") >> need(small_name, "a member such as x")[add_member]));

// The exponent is a whole unary expression, which makes `^` bind from right to left and allows 2 ^ -1.
constexpr auto power_def = operand[into(&Series::first)] >> -(one_of({{"^", Operator::power}})[onto(&Series::rest)] >>
                                                              need(unary, "a value")[add_operand]);

// A share takes all that follows, so that ~2 * w is a share of twice w.
constexpr auto prefixed_def =
    (one_of({{"-", Operator::negate}, {"!", Operator::invert}})[take] >> need(unary, "a value")[into(&Term::operand)]) |
    (one_of({{"~", Operator::share}})[take] >> needed_value[into(&Term::operand)]);

constexpr auto unary_def = nested(-symbol("+") >> (prefixed[finish_unary] | power[finish_series]));

/// `tighter` operands joined by `symbols`.
template <class Tag, class Tighter, class Symbols>
constexpr auto series(const Tighter& tighter, const Symbols& symbols) {
  constexpr x3::rule<Tag, Series> terms = "terms";
  return (terms = tighter[into(&Series::first)] >>
                  *(symbols[onto(&Series::rest)] >> need(tighter, "a value")[add_operand]))[finish_series];
}

constexpr x3::rule<struct ProductTag, ExpressionPointer> product = "product";
constexpr x3::rule<struct SumTag, ExpressionPointer> sum = "sum";
constexpr x3::rule<struct RangeTag, ExpressionPointer> range = "range";
constexpr x3::rule<struct ComparisonTag, ExpressionPointer> comparison = "comparison";
constexpr x3::rule<struct ConjunctionTag, ExpressionPointer> conjunction = "conjunction";
constexpr x3::rule<struct DisjunctionTag, ExpressionPointer> disjunction = "disjunction";

constexpr auto product_def =
    series<struct Factors>(unary, one_of({{"*", Operator::times}, {"/", Operator::divide}, {"%", Operator::modulo}}));
constexpr auto sum_def = series<struct Summands>(product, one_of({{"+", Operator::plus}, {"-", Operator::minus}}));
constexpr auto range_def = series<struct Ends>(sum, one_of({{"..", Operator::range}}));
constexpr auto comparison_def = series<struct Sides>(range, one_of({{"<", Operator::less},
                                                                    {"<=", Operator::less_or_equal},
                                                                    {">", Operator::greater},
                                                                    {">=", Operator::greater_or_equal},
                                                                    {"==", Operator::equal},
                                                                    {"!=", Operator::not_equal}}));
constexpr auto conjunction_def = series<struct Conjuncts>(comparison, one_of({{"&&", Operator::both}}));
constexpr auto disjunction_def = series<struct Disjuncts>(conjunction, one_of({{"||", Operator::either}}));

constexpr auto conditional_def = disjunction[into(&Conditional::condition)] >>
                                 -(symbol("?") >> nested(needed_value[into(&Conditional::then)] >>
                                                         need(symbol(":"), "':' and the other value") >>
                                                         needed_value[into(&Conditional::otherwise)]));

constexpr auto expression_def = conditional[finish_conditional];

BOOST_SPIRIT_DEFINE(argument, arguments, parameter, parameters, loop, brackets, lambda, operand, power, prefixed, unary)
BOOST_SPIRIT_DEFINE(product, sum, range, comparison, conjunction, disjunction, conditional, expression)

BOOST_SPIRIT_INSTANTIATE(ExpressionRule, const char*, ParseContext)
BOOST_SPIRIT_INSTANTIATE(ArgumentsRule, const char*, ParseContext)
BOOST_SPIRIT_INSTANTIATE(ParametersRule, const char*, ParseContext)
BOOST_SPIRIT_INSTANTIATE(LoopRule, const char*, ParseContext)

}  // namespace sgen::syntax
