#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "io/spooling.hpp"

namespace sgen {
namespace {

class OffWriter final : public SpoolingWriter {
 public:
  OffWriter(OutputFile& file, const WriteSettings& settings) : SpoolingWriter(file, settings) {}

 private:
  void encode(const Placed& placed, Buffer& vertices, Buffer& faces) const override {
    for (const Vec3& position : polled(placed.positions))
      vertices.keep(placed.points.write(vertices.room(point_room), position, placed.decimals));
    for (const Section& section : placed.mesh.sections) {
      for (std::size_t index = 0; index < section.face_count(); ++index) {
        stop_if_cancelled(index);
        const std::span<const Index> face = section.face(index);
        char* out = write_integer(faces.room((face.size() + 2) * decimal_room), face.size());
        for (std::size_t i = 0; i < face.size(); ++i) {
          *out++ = ' ';
          const Wedge& wedge = section.wedges[face[placed.is_mirrored ? turned_over(i, face.size()) : i]];
          out = write_integer(out, placed.first_vertex + wedge.vertex);
        }
        *out++ = '\n';
        faces.keep(out);
      }
    }
  }

  void end() override {
    file_.write(fmt::format("OFF\n{} {} 0\n", total().vertices, total().faces));
    vertices_.copy_to(file_);
    if (!settings_.has_colors) return faces_.copy_to(file_);
    faces_.read(1, [&](std::string_view text) {
      Buffer colored;
      for (const char letter : text) {
        if (letter == '\n') add_color(next_material(false).appearance, colored);
        colored.put(letter);
      }
      file_.write(colored.view());
    });
  }

  static void add_color(const Appearance& look, Buffer& text) {
    for (const double channel : look.plain_color()) {
      text.put(' ');
      text.keep(write_integer(text.room(decimal_room), to_byte(channel)));
    }
  }
};

}  // namespace

std::unique_ptr<Sink> make_off_writer(OutputFile& file, const WriteSettings& settings) {
  return std::make_unique<OffWriter>(file, settings);
}

}  // namespace sgen
