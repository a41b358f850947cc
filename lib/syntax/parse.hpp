#pragma once

#include "syntax/advice.hpp"
#include "syntax/tree.hpp"

namespace sgen::syntax {

/// Throws `Error` with the first fault of each faulty statement. `is_operation` serves only to word those.
File parse_file(std::shared_ptr<const Source> source, const IsOperation& is_operation = nullptr);

/// Parses all of the text from `offset` on as one expression. Throws `Error`.
ExpressionPointer parse_expression(const Source& source, std::size_t offset);

}  // namespace sgen::syntax
