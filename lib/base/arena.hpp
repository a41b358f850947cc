#pragma once

#include <cstddef>
#include <memory>
#include <memory_resource>
#include <mutex>
#include <vector>

namespace sgen {

/// Memory that is all given back at once. It asks the system for huge pages, since faulting in tens of megabytes a
/// small page at a time takes longer than filling them. Any thread may call it.
class Arena final : public std::pmr::memory_resource {
  void* do_allocate(std::size_t size, std::size_t alignment) override;
  void do_deallocate(void* /*memory*/, std::size_t /*size*/, std::size_t /*alignment*/) override {}
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::mutex mutex_;
  std::vector<std::unique_ptr<std::byte[]>> blocks_;
  void* next_ = nullptr;
  std::size_t room_ = 0;
};

}  // namespace sgen
