#pragma once

#include "check/language.hpp"
#include "load/library.hpp"

namespace sgen {

/// Resolves every name in `file`, and loads the files that it names. Throws `Error` with all errors and warnings if
/// there is any error.
std::unique_ptr<Program> check(const syntax::File& file, Library& library, const Language& language);

}  // namespace sgen
