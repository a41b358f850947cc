#include "syntax/primitives.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"

namespace sgen::syntax {

Place ParseState::next(const char* position) {
  // Many alternatives are tried at each token; the comment before it is skipped once.
  if (position != skipped_from_) furthest = tokens.skip(offset(position));
  skipped_from_ = position;
  return {&source_, furthest};
}

void ParseState::fail_expecting(const char* position, std::string_view wanted) {
  Place place = next(position);
  const std::string found =
      tokens.describe(place.offset) + advice_on_statement(tokens, statement_start, place.offset, is_operation);
  // What is missing at the end of a line is shown there, not at the start of the next statement.
  const bool is_punctuation = wanted.starts_with('\'');
  const bool is_at_end = place.offset == source_.text().size();
  if (is_at_end || (is_punctuation && source_.text().find('\n', offset(position)) < place.offset)) {
    place.offset = offset(position);
  }
  place.fail(fmt::format("expected {}, but found {}", wanted, found));
}

void ParseState::nest(const char* position) {
  // The outermost chain, argument and operand are levels too, but nobody would count them.
  constexpr std::size_t unseen_levels = 2;
  stop_if_cancelled(levels_entered_++);
  if (++depth <= max_nesting + unseen_levels) return;
  next(position).fail(fmt::format(
      "the text is nested more than {} deep here; move a part of it into a rule or function of its own", max_nesting));
}

}  // namespace sgen::syntax
