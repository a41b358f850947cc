#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/source.hpp"

// Finds the parts of a JSON text without building it, so that each part has a place and can be parsed by itself.

namespace sgen {

/// Throws `Error` at the first place where the text is not JSON, or nests too deep. `remedy` ends the message.
void require_json(const Source& source, std::size_t max_depth, std::string_view remedy);

// These take a value within such a text, without space around it.

std::vector<std::string_view> json_items(std::string_view array);
/// Empty if there is no value, or it is no string.
std::string json_string(std::optional<std::string_view> value);

/// The members of an object. Any other value has none.
struct JsonMembers {
  explicit JsonMembers(std::string_view value);
  /// The last of this name.
  std::optional<std::string_view> operator[](std::string_view name) const;

  std::string_view text;
  std::vector<std::pair<std::string, std::string_view>> all;
};

}  // namespace sgen
