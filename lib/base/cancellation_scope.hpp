// Long work polls for cancellation. What to poll is kept with the thread, so that it need not be passed through every
// geometric function, and the helpers in parallel.hpp hand it on to the threads that they use.

#pragma once

#include <cstddef>

#include "base/cancellation.hpp"

namespace sgen {

/// Makes a cancellation hold for this thread while it lives, and for the parallel work that the thread starts.
class CancellationScope {
 public:
  explicit CancellationScope(const Cancellation* cancellation);
  /// Leaves the current one in force if `cancellation` can never be due.
  explicit CancellationScope(const Cancellation& cancellation)
      : CancellationScope(cancellation.is_possible() ? &cancellation : current()) {}
  ~CancellationScope();
  CancellationScope(const CancellationScope&) = delete;
  CancellationScope& operator=(const CancellationScope&) = delete;

  static const Cancellation* current();

 private:
  const Cancellation* outer_;
};

/// Throws `Cancelled` if the current cancellation says so. `parallel_each` calls it before each piece of work.
void stop_if_cancelled();

/// The same for a loop of small steps: it looks only at every 1,024th.
inline void stop_if_cancelled(std::size_t step) {
  if (step % 1024 == 1023) stop_if_cancelled();
}

}  // namespace sgen
