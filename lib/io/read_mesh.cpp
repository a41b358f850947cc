#include "io/read_mesh.hpp"

#include "base/files.hpp"
#include "base/limits.hpp"
#include "io/reading.hpp"

namespace sgen {

std::unique_ptr<MeshFile> read_mesh(const std::filesystem::path& path, const FileSystem& files) {
  static const std::map<std::string, void (*)(std::string, MeshReading&)> readers{
      {"obj", read_obj}, {"off", read_off}, {"stl", read_stl}, {"ply", read_ply}};
  auto file = std::make_unique<MeshFile>();
  MeshReading reading(path, files, *file);
  naming_file(path, [&] {
    const auto reader = readers.find(extension_of(path));
    if (extension_of(path) == "fbx") throw Fault("sgen does not read FBX; convert it to GLB, with Blender for example");
    if (reader == readers.end())
      throw Fault("this is no mesh format that sgen reads; use .glb, .gltf, .obj, .off, .stl or .ply");
    file->files_read.push_back(path);
    reader->second(files.read(path, max_asset_file_bytes), reading);
  });
  file->mesh = std::move(reading.builder).finish();
  for (Section& section : file->mesh.sections) {
    const auto layout = reading.image_layouts.find(section.material);
    if (layout != reading.image_layouts.end()) std::tie(section.own_uv_offset, section.own_uv_scale) = layout->second;
  }
  file->mesh.is_dense = file->mesh.face_count >= dense_mesh_faces;
  file->mesh.rounding = reading.precision.rounding_of(file->mesh);
  file->mesh.name = path.stem().string();
  return file;
}

}  // namespace sgen
