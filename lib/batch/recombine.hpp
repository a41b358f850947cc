#pragma once

#include "batch/axes.hpp"

namespace sgen::batch {

/// The values that statistics files hold for each attribute that depends on no other. `seed` gets the first file's.
std::vector<Axis> recombine(const std::vector<std::filesystem::path>& states,
                            const std::vector<AttributeInfo>& attributes, std::uint64_t& seed);

}  // namespace sgen::batch
