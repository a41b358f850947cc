#pragma once

#include "field/sampler.hpp"

namespace sgen::field {

/// The surface of a field with every solid evaluated in every block. The tests and the benchmark hold the octree
/// against it.
inline Mesh sample_whole_grid(std::span<const Term> terms, std::span<const Step> steps, double cell) {
  const Field field(terms, steps, {});
  if (field.bounds().empty()) return {};
  Sampler sampler(field, field.bounds(), cell);
  for (std::uint32_t z = 0; z < sampler.spans()[2]; z += block_cells) {
    for (std::uint32_t y = 0; y < sampler.spans()[1]; y += block_cells) {
      for (std::uint32_t x = 0; x < sampler.spans()[0]; x += block_cells) sampler.add_block({x, y, z});
    }
  }
  return std::move(sampler).surface();
}

}  // namespace sgen::field
