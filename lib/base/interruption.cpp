#include "base/interruption.hpp"

#include <utility>

namespace sgen {
namespace {

thread_local const Interruption* innermost = nullptr;

}  // namespace

InterruptionScope::InterruptionScope(const Interruption* interruption)
    : outer_(std::exchange(innermost, interruption)) {}

InterruptionScope::~InterruptionScope() { innermost = outer_; }

const Interruption* InterruptionScope::current() { return innermost; }

void stop_if_interrupted() {
  if (innermost != nullptr && innermost->is_due())
    throw Interrupted{innermost->is_cancelled == nullptr || !*innermost->is_cancelled};
}

}  // namespace sgen
