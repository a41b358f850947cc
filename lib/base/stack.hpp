#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace sgen {

/// The present position on the native stack. It decreases as calls nest.
inline std::uintptr_t stack_position() { return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)); }

/// Runs `work` to its end on a stack of at least `bytes`, and passes on what it throws.
/// Throws `std::bad_alloc` if there is no memory for that stack.
void run_with_stack(std::size_t bytes, const std::function<void()>& work);

}  // namespace sgen
