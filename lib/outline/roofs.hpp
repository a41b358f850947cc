// Roofs over any outline. A hip roof is the straight skeleton with each node raised by its distance from the border. A
// gable roof is a hip roof whose triangular ends are stood upright.

#pragma once

#include <optional>

#include "mesh/builder.hpp"
#include "mesh/profile.hpp"

namespace sgen::outline {

enum class Roof : std::uint8_t { hip, gable, shed };

/// A closed roof whose eaves lie in z = 0, `overhang` beyond the region, and which rises by `slope` for each unit of
/// length. On each slope u runs along the eaves and v up. Nothing where a skeleton cannot be built.
std::optional<Mesh> make_roof(const Profile& profile, Roof roof, double slope, double overhang);

/// Adds the floor to the other faces of a roof, whose vertices in z = 0 must be welded ones.
Mesh closed_roof(MeshBuilder builder, const Profile& eaves);

/// A thin slab, for where there is no other roof.
Mesh make_flat_roof(const Profile& profile);

}  // namespace sgen::outline
