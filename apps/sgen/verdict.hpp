#pragma once

#include "batch/sweep.hpp"
#include "options.hpp"

// What `sweep` and `merge` share.

namespace sgen::app {

/// -o, --baseline and --junit.
void add_destination(Options& options, batch::Destination& destination);

/// Lists the changed variants on standard output, shows the summary, and returns the exit code.
int report(const batch::Verdict& verdict, const batch::Destination& destination);

}  // namespace sgen::app
