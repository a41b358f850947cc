#include "mesh/placement.hpp"

#include "mesh/builder.hpp"

namespace sgen {
namespace {

// Each flat face shows the image upright and undistorted. Faces in one plane share one picture, however they arose.
void project_flat(const Placement& placement, const Section& section, std::vector<Vec2>& uvs) {
  const Transform normals = placement.transform.for_normals();
  const Vec2 repeats = placement.paint.uv_scale;
  for (std::size_t index = 0; index < section.face_count(); ++index) {
    const std::span<const Index> face = section.face(index);
    const Vec3 normal = unit(normals.vector(section.wedges[face[0]].normal));
    const Vec3 right = unit(rightward(normal));
    const Vec3 up = cross(normal, right);
    for (const Index corner : face) {
      const Vec3 point = placement.transform.point(placement.mesh->positions[section.wedges[corner].vertex]);
      uvs[corner] = {dot(point, right) * repeats.x, dot(point, up) * repeats.y};
    }
  }
}

// A curved surface keeps its own layout, stretched to the image's size. Whole repeats in u close the seam.
void project_smooth(const Placement& placement, const Section& section, std::vector<Vec2>& uvs) {
  Vec2 lengths;
  double weight = 0;
  for (const Triangle& triangle : section.triangles) {
    const Wedge& apex = section.wedges[triangle[0]];
    const auto side = [&](std::size_t corner) {
      const Wedge& wedge = section.wedges[triangle[corner]];
      const std::vector<Vec3>& positions = placement.mesh->positions;
      return std::pair(placement.transform.vector(positions[wedge.vertex] - positions[apex.vertex]),
                       wedge.uv - apex.uv);
    };
    const auto [a, a_uv] = side(1);
    const auto [b, b_uv] = side(2);
    lengths = lengths + Vec2{length(a * b_uv.y - b * a_uv.y), length(b * a_uv.x - a * b_uv.x)};
    weight += std::abs(cross(a_uv, b_uv));
  }
  const Vec2 repeats = placement.paint.uv_scale;
  if (weight > 0) lengths = lengths * (1 / weight);
  const Vec2 scale{std::max(1.0, std::round(lengths.x * repeats.x)), lengths.y * repeats.y};
  for (std::size_t i = 0; i < uvs.size(); ++i) {
    const Vec2 own = section.wedges[i].uv;
    uvs[i] = {own.x * scale.x, own.y * scale.y + placement.transform.origin.z * repeats.y};
  }
}

// Single precision cannot hold a texel far from the origin; whole repeats can be dropped unseen.
void drop_whole_repeats(const Section& section, std::vector<Vec2>& uvs) {
  constexpr double period = 1024;
  const auto excess = [](Vec2 uv) { return Vec2{std::trunc(uv.x / period), std::trunc(uv.y / period)} * period; };
  if (section.is_smooth) {
    const Vec2 shift = excess(uvs.front());
    for (Vec2& uv : uvs) uv = uv - shift;
    return;
  }
  for (std::size_t index = 0; index < section.face_count(); ++index) {
    const Vec2 shift = excess(uvs[section.face(index)[0]]);
    for (const Index corner : section.face(index)) uvs[corner] = uvs[corner] - shift;
  }
}

}  // namespace

int Placement::decimals_needed() const {
  if (mesh->finest == 0) return 0;
  const Vec3 sizes = transform.sizes();
  int decimals = 0;
  for (double height = mesh->finest * std::min({sizes.x, sizes.y, sizes.z}); height < 4 && decimals < 17; height *= 10)
    ++decimals;
  return decimals;
}

void Placement::world_positions(std::vector<Vec3>& positions) const {
  positions.resize(mesh->positions.size());
  for (std::size_t i = 0; i < positions.size(); ++i) positions[i] = transform.point(mesh->positions[i]);
}

void Placement::texture_coordinates(const Section& section, std::vector<Vec2>& uvs) const {
  uvs.resize(section.wedges.size());
  const Paint used = paint.keeps_own && section.material != nullptr ? Paint() : paint;
  if (used.is_projected) {
    (section.is_smooth ? project_smooth : project_flat)(*this, section, uvs);
    drop_whole_repeats(section, uvs);
    return;
  }
  const bool is_moved = shows_own(section) && (section.own_uv_offset != Vec2() || section.own_uv_scale != Vec2{1, 1});
  for (std::size_t i = 0; i < uvs.size(); ++i) {
    Vec2 own = section.wedges[i].uv;
    if (is_moved) own = section.own_uv_offset + Vec2{own.x * section.own_uv_scale.x, own.y * section.own_uv_scale.y};
    uvs[i] = used.uv_offset + Vec2{own.x * used.uv_scale.x, own.y * used.uv_scale.y};
  }
}

}  // namespace sgen
