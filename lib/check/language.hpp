#pragma once

#include "check/program.hpp"

namespace sgen {

/// The parts of the language that the checker is given instead of knowing them: the operations, and what is special
/// about rewrites.
struct Language {
  const OperationTable& operations;
  /// Compiles the left side of a rewrite, and declares the names that it binds in the compiler of the right side.
  std::shared_ptr<const Pattern> (*compile_pattern)(const syntax::Rewrite&, Compiler&, const OperationTable&,
                                                    Diagnostics&);
  /// Makes the checks of rewrites that need the whole program.
  void (*check_rewrites)(const Program&, Diagnostics&);
};

}  // namespace sgen
