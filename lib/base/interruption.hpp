#pragma once

#include <atomic>
#include <chrono>
#include <cstddef>
#include <optional>

namespace sgen {

/// Thrown where long work notices that it should stop. It is no `Error`, so nothing takes it for a fault of the input.
struct Interrupted {
  bool is_timeout = false;
};

/// When to stop some work.
struct Interruption {
  const std::atomic<bool>* is_cancelled = nullptr;
  std::optional<std::chrono::steady_clock::time_point> deadline;

  bool is_due() const {
    return (is_cancelled != nullptr && *is_cancelled) || (deadline && std::chrono::steady_clock::now() > *deadline);
  }
};

/// Makes an interruption hold for this thread while it lives, and for the parallel work that the thread starts.
class InterruptionScope {
 public:
  explicit InterruptionScope(const Interruption* interruption);
  ~InterruptionScope();
  InterruptionScope(const InterruptionScope&) = delete;
  InterruptionScope& operator=(const InterruptionScope&) = delete;

  static const Interruption* current();

 private:
  const Interruption* outer_;
};

/// Throws `Interrupted` if the current interruption says so. `parallel_each` calls it before each piece of work.
void stop_if_interrupted();

/// The same for a loop of small steps: it looks only at every 1,024th.
inline void stop_if_interrupted(std::size_t step) {
  if (step % 1024 == 1023) stop_if_interrupted();
}

}  // namespace sgen
