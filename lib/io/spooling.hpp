#pragma once

#include "base/output_file.hpp"
#include "io/buffer.hpp"
#include "io/spool.hpp"
#include "io/writers.hpp"
#include "mesh/chunks.hpp"

namespace sgen {

/// A writer for a format whose header holds counts. It spools the vertices and the faces apart, so that its memory does
/// not grow with the model.
class SpoolingWriter : public ChunkedSink {
 protected:
  SpoolingWriter(OutputFile& file, WriteSettings settings)
      : file_(file), settings_(std::move(settings)), vertices_(file), faces_(file) {}

  /// One placement, as `encode` gets it.
  struct Placed {
    const Mesh& mesh;
    std::span<const Vec3> positions;  ///< As the file has them.
    std::uint64_t first_vertex;
    bool is_mirrored;
    int decimals;
    PointWriter& points;

    /// A triangle's vertices, anticlockwise from outside.
    Triangle vertices_of(const Section& section, const Triangle& triangle) const {
      const auto vertex = [&](std::size_t corner) { return section.wedges[triangle[corner]].vertex; };
      return {vertex(0), vertex(is_mirrored ? 2 : 1), vertex(is_mirrored ? 1 : 2)};
    }
  };

  /// Called from several threads at once.
  virtual void encode(const Placed& placed, Buffer& vertices, Buffer& faces) const = 0;

  /// The material of each face in turn, or of each triangle. Materials are final only at the end, so colours cannot be
  /// spooled. Call it only with `has_colors`.
  const Material& next_material(bool by_triangle);

  OutputFile& file_;
  WriteSettings settings_;
  Spool vertices_;
  Spool faces_;
  Bounds bounds_;
  bool has_blurred_ = false;  ///< Whether any placement is too small for single precision where it stands.
  int decimals_ = 0;          ///< The most that any placement needs.

 private:
  struct Run {
    const Material* material;
    std::uint32_t faces;
    std::uint32_t triangles;
  };
  struct alignas(64) Encoded {
    Buffer vertices;
    Buffer faces;
    Bounds bounds;
    int decimals = 0;
    bool has_blurred = false;
    std::vector<Run> runs;
  };

  void take_chunk(std::span<const Slice> slices) final;
  void encode_slice(const Slice& slice, Encoded& out) const;

  std::vector<Encoded> encoded_;
  std::deque<Run> runs_;
};

}  // namespace sgen
