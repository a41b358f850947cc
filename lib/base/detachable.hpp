// A call into another library cannot poll for cancellation. Where a run can be cancelled, such a call is made on a
// thread of its own, and a cancelled caller stops waiting for it. The thread then ends by itself, and the program waits
// for it only when it exits.

#pragma once

#include <functional>
#include <memory>
#include <utility>

namespace sgen {

/// Runs `work` and passes on what it throws. `work` may outlive the call, so it must own all that it touches.
void run_detachable(std::function<void()> work);

/// The same for work that has a result.
template <class Work>
auto detachable(Work work) {
  const auto result = std::make_shared<decltype(work())>();
  run_detachable([result, work = std::move(work)] { *result = work(); });
  return std::move(*result);
}

}  // namespace sgen
