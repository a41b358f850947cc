#include <unordered_map>

#include "base/random.hpp"
#include "csg/facets.hpp"

namespace sgen {
namespace {

// An address stands for its object here: the key is compared, never ordered.
std::uint64_t bits_of(const void* object) { return std::bit_cast<std::uintptr_t>(object); }

Address with(Address key, Vec3 v) { return key.numbered(v.x).numbered(v.y).numbered(v.z); }
Address with(Address key, Vec2 v) { return key.numbered(v.x).numbered(v.y); }

// By content, since each thread makes its own copy of a built-in solid.
std::uint64_t fingerprint(const Mesh& mesh) {
  Address key;
  for (const Vec3& position : mesh.positions) key = with(key, position);
  for (const Section& section : mesh.sections) {
    key = key.child(bits_of(section.material)).child(section.is_smooth ? 1 : 0);
    key = with(with(key, section.own_uv_offset), section.own_uv_scale);
    for (const Wedge& wedge : section.wedges) key = with(with(key.child(wedge.vertex), wedge.uv), wedge.normal);
    for (const Index corner : section.corners) key = key.child(corner);
    for (const Index start : section.face_starts) key = key.child(start);
  }
  return key.bits();
}

}  // namespace

Congruence congruence_of(std::span<const Term> terms) {
  const csg::Workspace space(terms);
  // Far finer than anything that the Boolean tells apart, and far coarser than rounding.
  const int fineness = space.tolerance > 0 ? 6 - std::ilogb(space.tolerance) : 0;
  const auto rounded = [&](Vec3 v) {
    return Vec3{std::nearbyint(std::ldexp(v.x, fineness)), std::nearbyint(std::ldexp(v.y, fineness)),
                std::nearbyint(std::ldexp(v.z, fineness))};
  };
  std::unordered_map<const Mesh*, std::uint64_t> fingerprints;
  Address key = Address().numbered(space.scale).numbered(fineness);
  for (const Term& term : terms) {
    key = key.child(term.parent).child(static_cast<std::uint64_t>(term.role));
    if (term.solid == nullptr) continue;
    const Placement& solid = *term.solid;
    const auto [entry, is_new] = fingerprints.try_emplace(solid.mesh);
    if (is_new) entry->second = fingerprint(*solid.mesh);
    const Paint& paint = solid.paint;
    key = key.child(entry->second).child(bits_of(paint.material)).child(paint.keeps_own ? 1 : 0);
    const Transform local = space.local(solid);
    key = with(key, rounded(local.origin));
    for (const Vec3& axis : local.axes) key = with(key, rounded(axis * std::max(1.0, solid.mesh->reach)));

    const auto& sections = solid.mesh->sections;
    if (std::none_of(sections.begin(), sections.end(),
                     [&](const Section& one) { return solid.material(one).needs_uv; }))
      continue;
    key = with(with(key, paint.uv_offset), paint.uv_scale);
    if (paint.is_projected) key = with(with(with(key, space.frame.origin), space.frame.axes[0]), space.frame.axes[2]);
  }
  return {space.frame, key.bits()};
}

}  // namespace sgen
