#pragma once

#include "check/chains.hpp"

namespace sgen {

/// Fills `Program::tags` from the steps that give a tag, and reports each name that is asked about and never given.
/// `uses` are those of the reachable rules. `dormant` are the names that imported rules would give if they were used.
/// Such a tag is known and has no solids, so that a file can be imported for some of its rules.
void check_tags(Program& program, std::span<const References::Named> uses, const std::set<std::string>& dormant,
                Diagnostics& diagnostics);

/// The message for a name that is not among the program's tags.
std::string unknown_tag_refusal(const Program& program, const std::string& name);

}  // namespace sgen
