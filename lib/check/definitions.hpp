#pragma once

#include "base/source.hpp"
#include "load/library.hpp"

namespace sgen {

/// What a file defines, together with what it imports and does not replace. Imported ones come first.
struct Definitions {
  std::vector<const syntax::Attribute*> attributes;
  std::vector<const syntax::Function*> functions;
  std::vector<const syntax::Include*> includes;
  std::vector<const syntax::Rule*> rules;
  std::vector<const syntax::Rewrite*> rewrites;
};

/// Reports names that are defined twice, and goes on. Throws `Error` if an import cannot be read.
Definitions gather_definitions(const syntax::File& file, Library& library, Diagnostics& diagnostics);

}  // namespace sgen
