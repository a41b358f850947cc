#include "io/spooling.hpp"

#include "base/parallel.hpp"

namespace sgen {

void SpoolingWriter::take_chunk(std::span<const Slice> slices) {
  if (encoded_.size() < slices.size()) encoded_.resize(slices.size());
  parallel_each(slices.size(), [&](std::size_t i) { encode_slice(slices[i], encoded_[i]); });
  for (const Encoded& encoded : std::span(encoded_).first(slices.size())) {
    vertices_.write(encoded.vertices.view());
    faces_.write(encoded.faces.view());
    bounds_.add(encoded.bounds);
    has_blurred_ = has_blurred_ || encoded.has_blurred;
    decimals_ = std::max(decimals_, encoded.decimals);
    runs_.insert(runs_.end(), encoded.runs.begin(), encoded.runs.end());
  }
}

void SpoolingWriter::encode_slice(const Slice& slice, Encoded& out) const {
  out.vertices.clear();
  out.faces.clear();
  out.runs.clear();
  std::vector<Vec3> positions;
  PointWriter points(settings_.precision);
  std::uint64_t first_vertex = slice.before.vertices;
  for (const Placement* placement : slice.placements) {
    placement->world_positions(positions);
    for (Vec3& position : positions) out.bounds.add(position = settings_.oriented(position));
    const int decimals = placement->decimals_needed();
    out.has_blurred = out.has_blurred || is_blurred_in_floats(*placement);
    out.decimals = std::max(out.decimals, decimals);
    encode({*placement->mesh, positions, first_vertex, placement->transform.mirrors(), decimals, points}, out.vertices,
           out.faces);
    first_vertex += positions.size();
    if (!settings_.has_colors) continue;
    for (const Section& section : placement->mesh->sections) {
      const Material* const material = &placement->material(section);
      if (out.runs.empty() || out.runs.back().material != material) out.runs.push_back({material, 0, 0});
      out.runs.back().faces += static_cast<std::uint32_t>(section.face_count());
      out.runs.back().triangles += static_cast<std::uint32_t>(section.triangles.size());
    }
  }
}

const Material& SpoolingWriter::next_material(bool by_triangle) {
  Run& run = runs_.front();
  const Material& material = *run.material;
  if (--(by_triangle ? run.triangles : run.faces) == 0) runs_.pop_front();
  return material;
}

}  // namespace sgen
