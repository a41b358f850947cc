#pragma once

#include <set>
#include <string>

#include "check/program.hpp"

namespace sgen {

/// Whether a handle is one of those that are meant to derive nothing.
inline bool means_nothing(const std::string& handle) {
  return handle == "Nothing" || handle == "Empty" || handle == "Nil";
}

/// Adds a hint for each likely mistake that shows in the text of the `reached` rules of a program without errors.
void add_hints(const Program& program, const std::set<const Rule*>& reached, Diagnostics& diagnostics);

}  // namespace sgen
