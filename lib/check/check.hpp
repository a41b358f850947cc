// The second stage: from a syntax tree to a `Program`. It gathers the definitions of the file and its imports, compiles
// each rule, and loads the files that reachable rules name. It goes on after an error, so that one run reports them
// all.

#pragma once

#include "check/language.hpp"
#include "load/library.hpp"

namespace sgen {

/// Resolves every name in `file`, and loads the files that it names. Throws `Error` with all errors and warnings if
/// there is any error.
std::unique_ptr<Program> check(const syntax::File& file, Library& library, const Language& language);

}  // namespace sgen
