#include "syntax/advice.hpp"

#include <fmt/format.h>

#include <map>
#include <vector>

#include "base/text.hpp"

namespace sgen::syntax {
namespace {

using Table = std::map<std::string_view, std::string_view>;

std::string looked_up(const Table& table, std::string_view key) {
  const auto found = table.find(key);
  return found == table.end() ? "" : "; " + std::string(found->second);
}

// The tokens of a statement as far as it could be parsed.
class Prefix {
 public:
  Prefix(const Tokens& tokens, std::size_t start, std::size_t stop) {
    for (std::size_t at = tokens.skip(start); at < stop;) {
      Tokens::Token<std::string> token = tokens.any(at);
      at = tokens.skip(token.end);
      const std::string& text = texts_.emplace_back(std::move(token.value));
      if (text == "(" || text == "{" || text == "[") open_.push_back(texts_.size() - 1);
      if ((text != ")" && text != "}" && text != "]") || open_.empty()) continue;
      opened_at_[texts_.size() - 1] = open_.back();
      open_.pop_back();
    }
  }

  std::size_t size() const { return texts_.size(); }
  // An index that has wrapped around below zero gives an empty string too.
  std::string operator[](std::size_t index) const { return index < texts_.size() ? texts_[index] : ""; }
  bool is_within(std::string_view bracket) const { return !open_.empty() && texts_[open_.back()] == bracket; }
  std::size_t innermost_bracket() const { return open_.back(); }

  // The position of the name that the step before `end` starts with.
  std::size_t step_before(std::size_t end) const {
    const auto opening = opened_at_.find(end - 1);
    return (*this)[end - 1] == ")" && opening != opened_at_.end() ? opening->second - 1 : end - 1;
  }

 private:
  std::vector<std::string> texts_;
  std::vector<std::size_t> open_;
  std::map<std::size_t, std::size_t> opened_at_;
};

// Whether a rule or a root starts here: a handle, perhaps its parameters, and then an arrow or an equals sign.
bool starts_statement(const Tokens& tokens, std::size_t at) {
  int depth = 0;
  for (Tokens::Token<std::string> token = tokens.any(at); !token.value.empty() && token.value != ";";) {
    token = tokens.any(tokens.skip(token.end));
    if (depth == 0 && token.value != "(") return token.value == "-->" || token.value == "=";
    depth += token.value == "(" ? 1 : token.value == ")" ? -1 : 0;
  }
  return false;
}

// CGA gives the sizes or the selectors of a split within its braces.
std::string advice_on_cga_split(const Prefix& prefix, const std::string& found) {
  if (!prefix.is_within("{")) return "";
  const std::size_t step = prefix.step_before(prefix.innermost_bracket());
  if (prefix[step] == "comp" && found == ":")
    return "; write comp{Top | Side}: the first chain gets the top, and the others the sides";
  static const Table axes{{"x", "x"}, {"y", "z"}, {"z", "y"}};
  const auto axis = axes.find(prefix[step + 2]);
  if (prefix[step] != "split" || prefix[step + 3] != ")" || axis == axes.end()) return "";
  return fmt::format(
      "; sizes come before the braces, as in divide_{0}(3, ~1){{A | B}}, or repeat_{0}(3) A to repeat, and z is up",
      axis->second);
}

std::string advice_on_first_word(const std::string& word, const IsOperation& is_operation) {
  static const Table statements{
      {"module", "write a rule in place of a module, as in Tower(h) --> box(1, 1, h);"},
      {"function", "write fn, as in fn twice(x) = 2 * x;"},
      {"def", "write fn, as in fn twice(x) = 2 * x;"},
      {"const", "write attr, as in attr height = 3;"},
      {"var", "write attr, as in attr height = 3;"},
      {"use", "write import \"file.rule\";"},
      {"version", "leave this line out"},
      {"@", "there are no annotations; give an attribute its range with in, and start from a root"},
      {"$", "give each round solid its own count, as in sphere(1, segments = 64)"}};
  const std::string foreign = advice_on_operation(word);
  if (foreign.empty() && !is_operation(word)) return looked_up(statements, word);
  return "; operations stand in a rule, as in Site = origin(); Site --> box(1, 1, 1)" + foreign;
}

std::string advice_within_expression(const Prefix& prefix, const std::string& found) {
  static const Table operators{{"and", "write && for and"},
                               {"AND", "write && for and"},
                               {"&", "write && for and"},
                               {"or", "write || for or"},
                               {"OR", "write || for or"},
                               {"mod", "write % for a remainder"},
                               {"if", "a choice of values is written condition ? a : b"}};
  const std::string last = prefix[prefix.size() - 1];
  if (last == "not") return "; write ! for not";
  if (last == "*" && found == "*") return "; write ^ for a power";
  if (last == "<" && found == ">") return "; write != for unequal";
  if (prefix.is_within("[") && found == ":") return "; a range is written a..b, or range(a, b, step)";
  if (prefix.is_within("(") && prefix[prefix.innermost_bracket() - 1] == "if") {
    if (found == "=") return "; write == to compare";
    if (found == "|") return "; write || for or";
  }
  return looked_up(operators, found);
}

std::string advice_within_chain(const Prefix& prefix, const std::string& found, const IsOperation& is_operation) {
  const std::string step = prefix[prefix.step_before(prefix.size())];
  if (found == "|" && !prefix.is_within("{")) return "; several chains stand in braces, as in { box() | pyramid() }";
  if (found == ";" && prefix.is_within("{"))
    return "; the chains in braces are separated by |, as in union{ box() | sphere() }";
  if (found == ":" || step == "case" || found == "%" || (step == "-->" && found == "0")) {
    return "; write if (condition) A else B for a case, and [0.3] A, [else] B for chance";
  }
  const bool is_step = found == "{" || (!is_reserved(found) && found != "0" &&
                                        found.find_first_of("()[]{},;:?.|=<>+-*/%^!~\"") == std::string::npos);
  if (found.empty() || !(is_step || found == "if" || found == "for" || found == "let")) return "";
  if (step == "}") return "; braces end a chain, so put what follows into each of their chains";
  if (!starts_with_capital(step)) return "";
  std::string advice = advice_on_handle(step, is_operation);
  if (!advice.empty()) return advice;
  return fmt::format("; a handle ends its chain, so to give the shape to both write {{ {} | {} }}", step,
                     starts_with_capital(found) ? found : "...");
}

}  // namespace

std::string advice_on_statement(const Tokens& tokens, std::size_t start, std::size_t stop,
                                const IsOperation& is_operation) try {
  const Prefix prefix(tokens, start, stop);
  const Tokens::Token<std::string> found = tokens.any(stop);
  if (prefix.size() == 0) {
    const bool is_assignment = tokens.word(stop) && tokens.symbol(tokens.skip(found.end), "=");
    return is_assignment ? fmt::format("; write attr {} = ... to name a value", found.value)
                         : advice_on_first_word(found.value, is_operation);
  }
  if (starts_with_capital(found.value) && starts_statement(tokens, stop)) return "";  // only the semicolon is missing
  if (std::string advice = advice_on_cga_split(prefix, found.value); !advice.empty()) return advice;
  const bool is_in_chain =
      (starts_with_capital(prefix[0]) || prefix[0] == "rewrite") && !prefix.is_within("(") && !prefix.is_within("[");
  if (!is_in_chain) return advice_within_expression(prefix, found.value);
  return prefix.size() > 1 ? advice_within_chain(prefix, found.value, is_operation) : "";
} catch (const Error&) {
  return "";  // The text ahead has a fault of its own, which is reported in its turn.
}

std::string advice_on_operation(std::string_view name) {
  static const Table foreign{// OpenSCAD
                             {"cube", "write box(l, w, h)"},
                             {"square", "a flat shape is a profile, as in prism(rectangle(w, h), 1)"},
                             {"circle", "a flat shape is a profile, as in prism(ngon(32, r), 1)"},
                             {"linear_extrude", "write prism(profile, h)"},
                             {"rotate_extrude", "write revolve(profile)"},
                             {"polyhedron", "write loft(rings), or part(\"file.obj\") for a mesh"},
                             {"mirror", "write mirror_x, mirror_y or mirror_z"},
                             {"echo", "write print(...)"},
                             {"assert", "write require(condition, \"message\")"},
                             // CGA
                             {"s", "write resize(x, y, z) for lengths or scale(x, y, z) for factors, with z up"},
                             {"t", "write move(x, y, z) for lengths or translate(x, y, z) for factors, with z up"},
                             {"r", "write rotate_x, rotate_y or rotate_z, with z up"},
                             {"i", "write insert(\"file.obj\")"},
                             {"primitiveCube", "write box()"},
                             {"primitiveCylinder", "write cylinder()"},
                             {"primitiveCone", "write cone()"},
                             {"primitiveSphere", "write sphere()"},
                             {"roofPyramid", "write pyramid()"},
                             {"setback", "write inset(d)"},
                             {"offset", "write inset(d)"},
                             {"setupProjection", "write texture(file, w, h), which needs no projection"},
                             {"projectUV", "write texture(file, w, h), which needs no projection"}};
  return looked_up(foreign, name);
}

std::string advice_on_handle(const std::string& handle, const IsOperation& is_operation) {
  if (handle == "NIL") return "; write Nil";
  const std::string small = lower_case(handle);
  return is_operation(small) ? fmt::format("; an operation is written in small letters, as {}", quoted_name(small))
                             : "";
}

}  // namespace sgen::syntax
