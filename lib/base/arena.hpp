#pragma once

#include <cstddef>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace sgen {

/// Memory that is all given back at once. It asks the system for huge pages, since faulting in tens of megabytes a
/// small page at a time takes longer than filling them. Any thread may call it.
class Arena {
 public:
  /// Not initialised.
  template <class Plain>
  std::span<Plain> allocate(std::size_t count) {
    return {static_cast<Plain*>(allocate_bytes(count * sizeof(Plain))), count};
  }

 private:
  void* allocate_bytes(std::size_t size);

  std::mutex mutex_;
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  void* next_ = nullptr;
  std::size_t room_ = 0;
};

}  // namespace sgen
