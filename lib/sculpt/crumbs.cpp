#include "sculpt/crumbs.hpp"

#include <map>

#include "mesh/builder.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/face_pieces.hpp"

namespace sgen::sculpt {

std::optional<Mesh> without_crumbs(const Mesh& mesh, std::size_t pieces, double thickness) {
  DisjointSets sets(mesh.positions.size());
  for (const Section& section : mesh.sections) {
    for (const Triangle& triangle : section.triangles) {
      for (const Index corner : triangle) sets.join(section.wedges[corner].vertex, section.wedges[triangle[0]].vertex);
    }
  }
  struct Size {
    double volume = 0, area = 0;
  };
  std::map<Index, Size> sizes;  // by the first vertex of each piece
  for (const Section& section : mesh.sections) {
    for (const Triangle& triangle : section.triangles) {
      const Index vertex = section.wedges[triangle[0]].vertex, piece = sets.find(vertex);
      const Vec3 area = area_vector(mesh.positions, section, triangle);
      sizes[piece].volume += dot(area, mesh.positions[vertex] - mesh.positions[piece]) / 3;
      sizes[piece].area += length(area);
    }
  }
  std::vector<std::pair<double, Index>> by_volume;
  for (const auto& [piece, size] : sizes) by_volume.emplace_back(std::abs(size.volume), piece);
  std::sort(by_volume.begin(), by_volume.end());
  std::vector<bool> is_crumb(mesh.positions.size());
  bool has_crumbs = false;
  for (std::size_t i = 0; i + pieces < by_volume.size(); ++i) {
    const auto [volume, piece] = by_volume[i];
    if (2 * volume <= thickness * sizes[piece].area) is_crumb[piece] = has_crumbs = true;
  }
  if (!has_crumbs) return std::nullopt;

  MeshBuilder builder(MeshBuilder::Slivers::keep);
  for (const Vec3& position : mesh.positions) builder.add_vertex(position);
  std::vector<Corner> corners;
  for (const Section& section : mesh.sections) {
    for (std::size_t face = 0; face < section.face_count(); ++face) {
      corners.clear();
      for (const Index corner : section.face(face)) corners.push_back(corner_of(section, section.wedges[corner]));
      if (!is_crumb[sets.find(corners[0].vertex)])
        builder.add_face(corners, section.material, section.source_slot(face));
    }
  }
  return std::move(builder).finish_like(mesh);
}

}  // namespace sgen::sculpt
