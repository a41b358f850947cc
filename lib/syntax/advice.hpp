#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "syntax/tokens.hpp"

// Recognises what people write who come from OpenSCAD, CGA or a general language, and says how sgen spells it. Each
// function gives the end of a message, starting with "; ", or an empty string.

namespace sgen::syntax {

using IsOperation = std::function<bool(const std::string&)>;

/// For a statement that starts at the offset `start`, and cannot go on with the token at `stop`.
std::string advice_on_statement(const Tokens& tokens, std::size_t start, std::size_t stop,
                                const IsOperation& is_operation);

/// For a name that is no operation of sgen's.
std::string advice_on_operation(std::string_view name);

/// For a handle that is an operation's name with capitals.
std::string advice_on_handle(const std::string& handle, const IsOperation& is_operation);

}  // namespace sgen::syntax
