#pragma once

// What the mesh readers share. A count that a file states is never allocated: items are added as they are read.

#include <map>
#include <optional>

#include "base/source.hpp"
#include "io/number_readers.hpp"
#include "io/precision.hpp"
#include "io/read_mesh.hpp"
#include "mesh/builder.hpp"

namespace sgen {

/// The file being read, and the mesh so far.
class MeshReading {
 public:
  MeshReading(std::filesystem::path file_path, const FileSystem& file_system, MeshFile& result)
      : path(std::move(file_path)), files(file_system), file(result) {}

  /// A text file for `WordReader`, in which `comment` starts a comment. Throws `Error` if the bytes are no text.
  Source as_text(const std::filesystem::path& text_path, std::string bytes, std::string_view comment = "#");
  /// One material for each colour, from 0 to 1.
  const Material* material_of_color(const std::array<double, 3>& color);
  /// The image that a file beside `path` names, or null with a remark at `place`.
  const Image* image_named(std::string name, const std::filesystem::path& beside, Place place,
                           Severity severity = Severity::warning);
  /// Adds a face. Normals that are all the same say only that it is flat, and are dropped.
  void add_face(std::vector<Corner>& corners, const Material* material);

  std::filesystem::path path;
  const FileSystem& files;
  MeshFile& file;
  MeshBuilder builder{MeshBuilder::Slivers::keep};
  Precision precision;
  /// The offset and the scale that materials give their images.
  std::map<const Material*, std::pair<Vec2, Vec2>> image_layouts;

 private:
  std::map<std::string, const Material*> colors_;
  std::map<std::filesystem::path, const Image*> images_;
};

// One file each.
void read_obj(std::string bytes, MeshReading& reading);
void read_off(std::string bytes, MeshReading& reading);
void read_stl(std::string bytes, MeshReading& reading);
void read_ply(std::string bytes, MeshReading& reading);

}  // namespace sgen
