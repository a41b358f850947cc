#include "base/cancellation_scope.hpp"

#include <utility>

namespace sgen {
namespace {

thread_local const Cancellation* innermost = nullptr;

}  // namespace

CancellationScope::CancellationScope(const Cancellation* cancellation)
    : outer_(std::exchange(innermost, cancellation)) {}

CancellationScope::~CancellationScope() { innermost = outer_; }

const Cancellation* CancellationScope::current() { return innermost; }

void stop_if_cancelled() {
  if (innermost != nullptr && innermost->is_due())
    throw Cancelled(innermost->is_cancelled == nullptr || !*innermost->is_cancelled);
}

}  // namespace sgen
