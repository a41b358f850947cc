#pragma once

#include <string>
#include <vector>

namespace sgen {

/// Where decoding had to take bytes for Windows-1252.
struct Guesses {
  std::vector<std::size_t> offsets;  ///< In the decoded text: the first such character of each line.
  bool is_mostly_utf8 = false;       ///< Whether they are stray bytes in what is otherwise UTF-8.
};

/// Turns a text file as people save it (UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, else
/// Windows-1252; any line ends) into UTF-8 with `\n` line ends.
std::string decode_text(std::string bytes, Guesses* guesses = nullptr);

/// Reads `bytes` as UTF-8 if they mostly are, and as Windows-1252 where they are not.
std::string as_utf8(std::string bytes);

}  // namespace sgen
