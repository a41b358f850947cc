// Long work polls for cancellation. What to poll is kept with the thread, so that it need not be passed through every
// geometric function, and the helpers in parallel.hpp hand it on to the threads that they use.

#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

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

/// Lets a range-based loop poll in the same way, as in `for (const Vec3& position : polled(positions))`.
template <class Range>
auto polled(Range& range) {
  using Position = decltype(range.begin());
  struct Iterator {
    decltype(auto) operator*() const { return *position; }
    void operator++() {
      ++position;
      stop_if_cancelled(++steps);
    }
    bool operator!=(const Iterator& other) const { return position != other.position; }

    Position position;
    std::size_t steps = 0;
  };
  struct Polled {
    Iterator begin() const { return {first}; }
    Iterator end() const { return {last}; }

    Position first, last;
  };
  return Polled{range.begin(), range.end()};
}

/// `std::sort`, which polls if the range is long.
template <class Range, class Less = std::less<>>
void polled_sort(Range& range, const Less& less = {}) {
  constexpr std::size_t few = 100'000;
  if (range.size() <= few || CancellationScope::current() == nullptr)
    return std::sort(range.begin(), range.end(), less);
  std::size_t comparisons = 0;
  std::sort(range.begin(), range.end(), [&](const auto& a, const auto& b) {
    stop_if_cancelled(++comparisons);
    return less(a, b);
  });
}

}  // namespace sgen
