#include "base/arena.hpp"

#include <sys/mman.h>

#include <algorithm>

namespace sgen {

void* Arena::do_allocate(std::size_t size, std::size_t alignment) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const std::lock_guard lock(mutex_);
  if (std::align(alignment, size, next_, room_) == nullptr) {
    const std::size_t wanted = std::max(size, huge_page << std::min<std::size_t>(blocks_.size(), 4));
    // The room changes only after the allocation, since other threads go on using the old block if that fails.
    next_ = blocks_.emplace_back(std::make_unique_for_overwrite<std::byte[]>(wanted + huge_page)).get();
    room_ = wanted + huge_page;
    std::align(huge_page, wanted, next_, room_);
#ifdef MADV_HUGEPAGE
    // A small model would spend longer on clearing one huge page than on faulting in the small ones that it needs.
    if (blocks_.size() > 1) ::madvise(next_, wanted, MADV_HUGEPAGE);
#endif
  }
  void* const result = next_;
  next_ = static_cast<std::byte*>(next_) + size;
  room_ -= size;
  return result;
}

}  // namespace sgen
