#pragma once

#include <string>

#include "base/text.hpp"

namespace sgen::app {

/// `text` as a Graphviz string that shows it letter for letter.
inline std::string dot_string(std::string_view text) {
  std::string result = "\"";
  for (const char letter : printable(text)) {
    if (letter == '"' || letter == '\\') result += '\\';
    result += letter == '&' ? "&amp;" : std::string(1, letter);
  }
  return result + '"';
}

}  // namespace sgen::app
