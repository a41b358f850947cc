#include "mesh/fingerprint.hpp"

namespace sgen {

std::uint64_t fingerprint(const Mesh& mesh) {
  Address key = Address().child(mesh.source_slot_count);
  for (const Vec3& position : mesh.positions) key = hashed(key, position);
  for (const Section& section : mesh.sections) {
    key = key.child(address_bits(section.material)).child(section.is_smooth ? 1 : 0);
    key = hashed(hashed(key, section.own_uv_offset), section.own_uv_scale);
    for (const Wedge& wedge : section.wedges) key = hashed(hashed(key.child(wedge.vertex), wedge.uv), wedge.normal);
    for (const Index corner : section.corners) key = key.child(corner);
    for (const Index start : section.face_starts) key = key.child(start);
    for (const Index slot : section.source_slots) key = key.child(slot);
  }
  return key.bits();
}

}  // namespace sgen
