// Hashes that tell whether two things are equal within one run. They may hold addresses, so they are compared and never
// ordered or stored.

#pragma once

#include <bit>

#include "base/random.hpp"
#include "mesh/mesh.hpp"

namespace sgen {

inline std::uint64_t address_bits(const void* object) { return std::bit_cast<std::uintptr_t>(object); }
inline Address hashed(Address key, Vec3 v) { return key.numbered(v.x).numbered(v.y).numbered(v.z); }
inline Address hashed(Address key, Vec2 v) { return key.numbered(v.x).numbered(v.y); }

/// Meshes are compared by content, since each thread makes its own copy of a built-in solid.
std::uint64_t fingerprint(const Mesh& mesh);

}  // namespace sgen
