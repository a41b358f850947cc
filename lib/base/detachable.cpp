#include "base/detachable.hpp"

#include <cstdlib>
#include <future>
#include <list>
#include <mutex>

#include "base/cancellation_scope.hpp"

namespace sgen {
namespace {

// Keeps a thread that nobody waits for any more. The destructor of its future waits for it.
void keep_until_done(std::future<void> running) {
  static std::mutex mutex;
  static std::list<std::future<void>> abandoned;
  const std::lock_guard lock(mutex);
  abandoned.remove_if(
      [](const auto& one) { return one.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
  abandoned.push_back(std::move(running));
}

}  // namespace

void run_detachable(std::function<void()> work) {
  if (CancellationScope::current() == nullptr) return work();
  // The caller's flag may be gone before the thread is, so the thread gets one of its own.
  const auto is_abandoned = std::make_shared<std::atomic<bool>>(false);
  std::future<void> running = std::async(std::launch::async, [is_abandoned, work = std::move(work)]() mutable {
    const Cancellation own{is_abandoned.get()};
    const CancellationScope scope(own);
    std::exchange(work, nullptr)();
  });
  try {
    while (running.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) stop_if_cancelled();
  } catch (const Cancelled&) {
    *is_abandoned = true;
    keep_until_done(std::move(running));
    throw;
  }
  running.get();
}

}  // namespace sgen
