#pragma once

#include "check/program.hpp"

namespace sgen::rewrite {

/// Reports each `keep` that names no object of its pattern. In a program without errors it also hints at each label
/// that a pattern looks for and that nothing can make.
void check_rewrites(const Program& program, Diagnostics& diagnostics);

}  // namespace sgen::rewrite
