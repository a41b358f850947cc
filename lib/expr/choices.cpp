#include "expr/choices.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace sgen {

std::size_t choice_of(const Value& value, std::string_view what, std::initializer_list<std::string_view> words) {
  if (value.is_none()) return 0;
  const auto* const found = value.is_text() ? std::find(words.begin(), words.end(), value.text()) : words.end();
  if (found != words.end()) return static_cast<std::size_t>(found - words.begin());
  wrong_kind(value, what,
             fmt::format(R"("{}" or "{}")", fmt::join(words.begin(), words.end() - 1, R"(", ")"), words.end()[-1]));
}

}  // namespace sgen
