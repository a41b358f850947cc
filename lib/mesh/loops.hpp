// Helpers for closed loops of corners, which may be points or the numbers of vertices.

#pragma once

#include <algorithm>
#include <functional>

namespace sgen {

/// Drops each corner that repeats the one before it, also across the loop's end.
template <class Corners, class Equal = std::equal_to<>>
void drop_repeats(Corners& loop, const Equal& are_equal = {}) {
  loop.erase(std::unique(loop.begin(), loop.end(), are_equal), loop.end());
  if (loop.size() > 1 && are_equal(loop.front(), loop.back())) loop.pop_back();
}

/// Makes the least corner the first, so that equal loops compare equal.
template <class Corners>
void start_at_least(Corners& loop) {
  std::rotate(loop.begin(), std::min_element(loop.begin(), loop.end()), loop.end());
}

}  // namespace sgen
