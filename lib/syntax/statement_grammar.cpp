// Statements and chains. schemas/rule.ebnf says the same for people.

#include "syntax/parse.hpp"
#include "syntax/primitives.hpp"

namespace sgen::syntax {
namespace {

// Later errors are likely to be echoes of earlier ones.
constexpr std::size_t max_syntax_errors = 20;

constexpr auto name_text = [](auto& context) { x3::_val(context).name = std::move(x3::_attr(context).text); };

constexpr auto name_after_file = [](auto& context) {
  Include& include = x3::_val(context);
  include.name = {std::filesystem::path(include.file.text).stem().string(), include.file.place};
};

}  // namespace

constexpr x3::rule<struct ChainTag, Chain> chain = "chain";
constexpr x3::rule<struct BindingTag, Binding> binding = "binding";
constexpr x3::rule<struct OperationTag, OperationLink> operation = "operation";
constexpr x3::rule<struct HandleTag, HandleLink> handle = "handle";
constexpr x3::rule<struct ForTag, ForLink> for_step = "for_step";
constexpr x3::rule<struct LetTag, LetLink> let_step = "let_step";
constexpr x3::rule<struct BracesTag, BracesLink> braces = "braces";
constexpr x3::rule<struct IfTag, IfLink> if_end = "if_end";
constexpr x3::rule<struct StepTag, Link> step = "step";
constexpr x3::rule<struct EndTag, Link> end = "end";
constexpr x3::rule<struct BranchTag, Branch> branch = "branch";
constexpr x3::rule<struct RuleTag, Rule> rule = "rule";
constexpr x3::rule<struct ReplacementTag, Rule> replacement = "replacement";
constexpr x3::rule<struct RewriteTag, Rewrite> rewrite = "rewrite";
constexpr x3::rule<struct RootTag, Root> root = "root";
constexpr x3::rule<struct AttributeTag, Attribute> attribute = "attribute";
constexpr x3::rule<struct DefinitionTag, Lambda> definition = "definition";
constexpr x3::rule<struct FunctionTag, Function> function = "function";
constexpr x3::rule<struct IncludeTag, Include> include = "include";
constexpr x3::rule<struct StatementTag, File> statement = "statement";

constexpr auto arrow = symbol("-->");
constexpr auto equals = need(symbol("="), "'='");
constexpr auto opening = need(symbol("("), "'('");
constexpr auto needed_chain = need(chain, "an operation, a handle or '{'");
constexpr auto quoted = text_token(&Tokens::string);

// A name before one of these starts the next statement: the semicolon before it is what is missing.
constexpr auto starts_statement = arrow | symbol("=");

constexpr auto binding_def = needed_name[into(&Binding::name)] >> equals >> needed_value[into(&Binding::value)];

constexpr auto operation_def = small_name[name_text] >> -arguments[into(&OperationLink::arguments)];

constexpr auto handle_def = handle_name[name_text] >> -arguments[into(&HandleLink::arguments)] >> !starts_statement;

constexpr auto for_step_def = keyword("for") >> opening >> loop[into(&ForLink::loop)] >> closing;

constexpr auto let_step_def = keyword("let") >> opening >> binding[onto(&LetLink::bindings)] % symbol(",") >> closing;

constexpr auto braces_def = symbol("{") >> needed_chain[onto(&BracesLink::chains)] % (symbol("|") | symbol(",")) >>
                            need(symbol("}"), "'|' or '}'");

constexpr auto if_end_def = keyword("if") >> opening >> needed_value[into(&IfLink::condition)] >> closing >>
                            needed_chain[into(&IfLink::then)] >>
                            -(keyword("else") >> needed_chain[into(&IfLink::otherwise)]);

constexpr auto as_form = [](auto& context) {
  Link& link = x3::_val(context);
  link.form = std::move(x3::_attr(context));
  link.place = up_to_here(link.place, context);
};
constexpr auto step_def = here[into(&Link::place)] >> (operation[as_form] | for_step[as_form] | let_step[as_form]);
constexpr auto end_def = here[into(&Link::place)] >> (handle[as_form] | braces[as_form] | if_end[as_form]);

constexpr auto chain_def = nested((+step[append] >> -end[append]) | end[append]);

constexpr auto branch_def = here[into(&Branch::place)] >> symbol("[") >>
                            (keyword("else") | need(expression, "a weight or 'else'")[into(&Branch::weight)]) >>
                            need(symbol("]"), "']'") >> needed_chain[into(&Branch::chain)];

constexpr auto right_side = +(branch[onto(&Rule::branches)] >> -symbol(",")) | needed_chain[into(&Rule::chain)];

constexpr auto rule_def = handle_name[into(&Rule::handle)] >> -parameters[into(&Rule::parameters)] >>
                          need(arrow, "'-->' for a rule or '=' for a root") >> right_side;

constexpr auto replacement_def = need(symbol("==>"), "'==>' and the replacement") >> right_side;

constexpr auto rewrite_def =
    keyword("rewrite") >> needed_name[into(&Rewrite::name)] >> need(symbol(":"), "':' and a pattern") >>
    need(chain, "a solid, a label or '{'")[into(&Rewrite::pattern)] >>
    -(keyword("where") >> needed_value[into(&Rewrite::condition)]) >> replacement[into(&Rewrite::replacement)];

constexpr auto root_def = handle_name[into(&Root::handle)] >> symbol("=") >>
                          need(small_name, "a root such as rect(0, 0, 10, 10)")[into(&Root::operation)] >>
                          -arguments[into(&Root::arguments)];

constexpr auto attribute_def = keyword("attr") >> needed_name[into(&Attribute::name)] >> equals >>
                               needed_value[into(&Attribute::value)] >>
                               -(keyword("in") >> needed_value[into(&Attribute::domain)]);

constexpr auto definition_def = need(parameters, "'(' and the parameters")[into(&Lambda::parameters)] >> equals >>
                                needed_value[into(&Lambda::body)];

constexpr auto function_def =
    keyword("fn") >> needed_name[into(&Function::name)] >> definition[into(&Function::definition)];

constexpr auto include_def = keyword("include") >> opening >>
                             (quoted[into(&Include::file)] |
                              need(text_token(&Tokens::bare_file_name), "a file name")[into(&Include::file)]) >>
                             x3::eps[name_after_file] >>
                             -(symbol(",") >>
                               (quoted[into(&Include::name)] | text_token(&Tokens::word)[into(&Include::name)]) >>
                               need(!symbol("="), "a name for the include before its attributes")) >>
                             *(symbol(",") >> binding[onto(&Include::overrides)]) >> closing;

constexpr auto statement_def =
    symbol(";") |
    ((attribute[onto(&File::attributes)] | function[onto(&File::functions)] | include[onto(&File::includes)] |
      (keyword("import") >> need(quoted, "a file name in double quotes")[onto(&File::imports)]) |
      rewrite[onto(&File::rewrites)] | root[onto(&File::roots)] | rule[onto(&File::rules)]) >>
     need(symbol(";"), "';' to end the statement"));

BOOST_SPIRIT_DEFINE(chain, binding, operation, handle, for_step, let_step, braces, if_end, step, end, branch)
BOOST_SPIRIT_DEFINE(rule, replacement, rewrite, root, attribute, definition, function, include, statement)

namespace {

template <class Item>
void move_onto(std::vector<Item>& all, std::vector<Item>& more) {
  all.insert(all.end(), std::make_move_iterator(more.begin()), std::make_move_iterator(more.end()));
}

void add_statement(File& file, File& parsed) {
  move_onto(file.imports, parsed.imports);
  move_onto(file.includes, parsed.includes);
  move_onto(file.attributes, parsed.attributes);
  move_onto(file.functions, parsed.functions);
  move_onto(file.roots, parsed.roots);
  move_onto(file.rules, parsed.rules);
  move_onto(file.rewrites, parsed.rewrites);
}

}  // namespace

File parse_file(std::shared_ptr<const Source> source, const IsOperation& is_operation) {
  ParseState state(*source);
  if (is_operation) state.is_operation = is_operation;
  const ParseContext context(state);
  const std::size_t size = source->text().size();
  const auto needed_statement =
      need(statement, "a rule or root (whose handle starts with a capital), or attr, fn, include, import or rewrite");
  File file{.source = std::move(source)};
  std::vector<Diagnostic> errors;
  for (const char* first = state.position(0); errors.size() < max_syntax_errors;) {
    try {
      if (state.next(first).offset == size) break;
      state.statement_start = state.offset(first);
      File parsed;
      needed_statement.parse(first, state.position(size), context, x3::unused, parsed);
      add_statement(file, parsed);
    } catch (const Error& error) {
      errors.push_back(error.diagnostics().front());
      first = state.position(state.tokens.end_of_statement(std::max(state.furthest, state.offset(first))));
      state.depth = 0;
    }
  }
  if (!errors.empty()) throw Error(std::move(errors));
  return file;
}

ExpressionPointer parse_expression(const Source& source, std::size_t offset) {
  ParseState state(source);
  const ParseContext context(state);
  state.statement_start = offset;
  const char* first = state.position(offset);
  ExpressionPointer result;
  needed_value.parse(first, state.position(source.text().size()), context, x3::unused, result);
  if (state.next(first).offset != source.text().size()) state.fail_expecting(first, "the end of the value");
  return result;
}

}  // namespace sgen::syntax
