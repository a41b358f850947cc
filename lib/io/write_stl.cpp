#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "io/spooling.hpp"

namespace sgen {
namespace {

class StlWriter final : public SpoolingWriter {
 public:
  StlWriter(OutputFile& file, const WriteSettings& settings) : SpoolingWriter(file, settings) {}

 private:
  void encode(const Placed& placed, Buffer& /*vertices*/, Buffer& faces) const override {
    for (const Section& section : placed.mesh.sections) {
      for (const Triangle& triangle : polled(section.triangles)) {
        std::array<Float3, 4> record{};
        std::array<Vec3, 3> rounded;
        const Triangle vertices = placed.vertices_of(section, triangle);
        for (std::size_t i = 0; i < 3; ++i) {
          record[i + 1] = to_floats(placed.positions[vertices[i]] + Vec3());  // no minus zero, for welding by bytes
          rounded[i] = {record[i + 1][0], record[i + 1][1], record[i + 1][2]};
        }
        // An edge that single precision cannot hold collapses, and takes its two triangles with it.
        if (record[1] == record[2] || record[2] == record[3] || record[3] == record[1]) continue;
        // From the rounded corners, which is what a checker compares it with.
        record[0] = to_floats(unit(cross(rounded[1] - rounded[0], rounded[2] - rounded[0]), {}));
        faces.put(record);
        faces.put(std::uint16_t{0});
      }
    }
  }

  void end() override {
    const std::uint64_t triangles = faces_.size() / (4 * sizeof(Float3) + sizeof(std::uint16_t));
    if (triangles > UINT32_MAX) throw Error("the model has more triangles than STL can count; write OBJ");
    if (is_far_from_origin(bounds_)) {
      settings_.warn({.severity = Severity::warning,
                      .message = "the model is far from the origin, where the single precision of STL distorts it; "
                                 "move it nearer, or write GLB, PLY or OBJ",
                      .file = file_.path().string()});
    } else if (has_blurred_) {
      settings_.warn({.severity = Severity::hint,
                      .message =
                          "a small part lies so far from the origin that the single precision of STL distorts it; "
                          "move it nearer, or write GLB, PLY or OBJ",
                      .file = file_.path().string()});
    }
    file_.write(fmt::format("{:80}", "Made by sgen"));
    file_.write(bytes_of(std::array{static_cast<std::uint32_t>(triangles)}));
    faces_.copy_to(file_);
  }
};

}  // namespace

std::unique_ptr<Sink> make_stl_writer(OutputFile& file, const WriteSettings& settings) {
  return std::make_unique<StlWriter>(file, settings);
}

}  // namespace sgen
