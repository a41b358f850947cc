#pragma once

#include <string>

namespace sgen::editor {

/// The bytes of a file that held `original` and is now to hold `text`, which is UTF-8 with `\n` line ends. Lines that
/// have not changed keep their bytes, and new ones get the file's line ends. It keeps a byte-order mark and UTF-16.
std::string encoded_like(const std::string& original, const std::string& text);

}  // namespace sgen::editor
