#pragma once

#include <cstdint>
#include <vector>

namespace sgen::batch {

/// `count` different points of a grid with these `sizes`, in lexicographic order, that are spread as evenly as can be
/// along every dimension: a Latin hypercube. It is always the same. The grid must have more points than `count`.
std::vector<std::vector<std::uint64_t>> latin_hypercube(const std::vector<std::uint64_t>& sizes, std::uint64_t count);

}  // namespace sgen::batch
