#include "base/stack.hpp"

#include <pthread.h>

#include <exception>
#include <new>

#include "base/cancellation_scope.hpp"

namespace sgen {

void run_with_stack(std::size_t bytes, const std::function<void()>& work) {
  struct Call {
    const std::function<void()>& work;
    std::exception_ptr thrown;
    const Cancellation* cancellation;
  } call{work, nullptr, CancellationScope::current()};
  const auto start = [](void* argument) -> void* {
    Call& started = *static_cast<Call*>(argument);
    const CancellationScope scope(started.cancellation);
    try {
      started.work();
    } catch (...) {
      started.thrown = std::current_exception();
    }
    return nullptr;
  };

  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_t thread{};
  const bool started =
      pthread_attr_setstacksize(&attributes, bytes) == 0 && pthread_create(&thread, &attributes, start, &call) == 0;
  pthread_attr_destroy(&attributes);
  if (!started) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (call.thrown) std::rethrow_exception(call.thrown);
}

}  // namespace sgen
