#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/source.hpp"

// Finds the parts of a JSON text without building it, so that each part has a place and can be parsed by itself.

namespace sgen {

/// Throws `Error` at the first place where the text is not JSON, or nests too deep. `remedy` ends the message.
void require_json(const Source& source, std::size_t max_depth, std::string_view remedy);

// These take a value within such a text, without space around it.

std::vector<std::string_view> json_items(std::string_view array);
/// The last member of this name; nothing if there is none, or if the value is no object.
std::optional<std::string_view> json_member(std::string_view object, std::string_view name);

}  // namespace sgen
