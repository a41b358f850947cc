#pragma once

#include "syntax/tree.hpp"

namespace sgen::syntax {

/// Throws `Error` with the first fault of each faulty statement.
File parse_file(std::shared_ptr<const Source> source);

/// Parses all of the text from `offset` on as one expression. Throws `Error`.
ExpressionPointer parse_expression(const Source& source, std::size_t offset);

}  // namespace sgen::syntax
