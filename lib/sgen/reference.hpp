#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The manual of operations and functions, made from their tables.

namespace sgen {

/// The entries under `name`, as plain text; nothing if there is none.
std::optional<std::string> help_for(std::string_view name);

/// All names, by family.
std::string help_index();
std::vector<std::string_view> help_names();

/// The content of docs/reference.md.
std::string reference_page();

}  // namespace sgen
