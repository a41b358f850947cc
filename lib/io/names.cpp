#include "io/names.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace sgen {

const std::string& UniqueNames::name(const void* thing, const std::string& wanted) {
  const auto [entry, is_new] = names_.try_emplace(thing, wanted);
  if (is_new) {
    while (!uses_.try_emplace(entry->second, 1).second) entry->second = wanted + "_" + std::to_string(++uses_[wanted]);
  }
  return entry->second;
}

std::string one_word(std::string_view text) {
  std::string word = printable(text);
  std::replace_if(
      word.begin(), word.end(), [](char letter) { return letter == ' ' || letter == '#' || letter == '\\'; }, '_');
  return word.empty() ? "unnamed" : word;
}

}  // namespace sgen
