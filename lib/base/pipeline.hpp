#pragma once

#include <functional>

namespace sgen {

/// Work that may run beside other work, and returns what must then be done in order.
using Job = std::function<std::function<void()>()>;

/// Runs the jobs that `next` gives, until it gives an empty one, a few for each thread at a time. Calls of `next` never
/// overlap each other, nor do the jobs' second halves.
void run_in_order(const std::function<Job()>& next);

}  // namespace sgen
