#pragma once

#include <atomic>
#include <chrono>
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

}  // namespace sgen
