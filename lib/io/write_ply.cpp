#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/exponentials.hpp"
#include "io/spool.hpp"
#include "io/spooling.hpp"

namespace sgen {
namespace {

constexpr std::size_t face_record_bytes = 1 + sizeof(Triangle);

class PlyWriter final : public SpoolingWriter {
 public:
  PlyWriter(OutputFile& file, const WriteSettings& settings) : SpoolingWriter(file, settings) {}

 private:
  void encode(const Placed& placed, Buffer& vertices, Buffer& faces) const override {
    for (const Vec3& position : polled(placed.positions)) vertices.put(position);
    for (const Section& section : placed.mesh.sections) {
      for (const Triangle& triangle : polled(section.triangles)) {
        faces.put(std::uint8_t{3});
        for (const Index vertex : placed.vertices_of(section, triangle)) {
          faces.put(static_cast<Index>(placed.first_vertex + vertex));
        }
      }
    }
  }

  void end() override {
    if (total().vertices > INT32_MAX) throw Error("the model has more vertices than PLY can index; write OBJ");
    const bool has_fine_features = decimals_ > 0 && bounds_.reach() * power(10, decimals_) > 1e7;
    const bool needs_doubles =
        settings_.precision > default_precision || has_fine_features || has_blurred_ || is_far_from_origin(bounds_);
    file_.write(
        fmt::format("ply\nformat binary_little_endian 1.0\ncomment Made by sgen\n"
                    "element vertex {0}\nproperty {1} x\nproperty {1} y\nproperty {1} z\n"
                    "element face {2}\nproperty list uchar int vertex_indices\n{3}end_header\n",
                    total().vertices, needs_doubles ? "double" : "float", total().triangles,
                    settings_.has_colors ? "property uchar red\nproperty uchar green\nproperty uchar blue\n" : ""));
    write_records(vertices_, sizeof(Vec3), needs_doubles, [](const char* record, Buffer& out) {
      Vec3 position;
      std::memcpy(&position, record, sizeof position);
      out.put(to_floats(position));
    });
    write_records(faces_, face_record_bytes, !settings_.has_colors, [&](const char* record, Buffer& out) {
      out.keep(std::copy_n(record, face_record_bytes, out.room(face_record_bytes)));
      for (const double channel : next_material(true).appearance.plain_color()) out.put(to_byte(channel));
    });
  }

  template <class Convert>
  void write_records(Spool& spool, std::size_t record_size, bool are_final, const Convert& convert) {
    if (are_final) return spool.copy_to(file_);
    Buffer converted;
    spool.read(record_size, [&](std::string_view records) {
      converted.clear();
      for (std::size_t at = 0; at < records.size(); at += record_size) convert(&records[at], converted);
      file_.write(converted.view());
    });
  }
};

}  // namespace

std::unique_ptr<Sink> make_ply_writer(OutputFile& file, const WriteSettings& settings) {
  return std::make_unique<PlyWriter>(file, settings);
}

}  // namespace sgen
