#pragma once

#include <atomic>
#include <chrono>
#include <exception>
#include <optional>

namespace sgen {

/// When a call should give up. It then throws `Cancelled`, and leaves every file as it was.
struct Cancellation {
  /// Any thread may set this flag. It must outlive the call.
  const std::atomic<bool>* is_cancelled = nullptr;
  std::optional<std::chrono::steady_clock::time_point> deadline;

  bool is_possible() const { return is_cancelled != nullptr || deadline; }
  bool is_due() const {
    return (is_cancelled != nullptr && *is_cancelled) || (deadline && std::chrono::steady_clock::now() > *deadline);
  }
};

/// It is no `Error`, so that nothing takes it for a fault of the input.
class Cancelled : public std::exception {
 public:
  explicit Cancelled(bool has_timed_out) : is_timeout(has_timed_out) {}
  const char* what() const noexcept override { return is_timeout ? "the deadline has passed" : "cancelled"; }

  bool is_timeout;  ///< Whether it was the deadline that stopped the call, and not the flag.
};

}  // namespace sgen
