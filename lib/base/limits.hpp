#pragma once

#include <cstddef>
#include <cstdint>

namespace sgen {

/// The limits that a user may raise.
struct Limits {
  /// Rules within rules, and function calls within calls.
  std::uint64_t max_depth = 10'000;
  std::uint64_t max_shapes = 200'000'000;
  std::uint64_t max_faces = 50'000'000;
  /// Steps of one expression: about a second's work. A whole model may take `model_step_factor` times as many.
  std::uint64_t max_steps = 100'000'000;
};

constexpr std::uint64_t model_step_factor = 20;

/// Shapes from one operation, items in one list (nested ones included) and bytes in one string.
constexpr std::size_t max_items = 10'000'000;

/// Nesting of text, of values and of files. These are walked recursively, so this bounds the native stack.
constexpr std::size_t max_nesting = 200;

constexpr std::size_t max_rule_file_bytes = std::size_t{16} << 20;

/// Mesh and image files are read whole, and the image decoder counts bytes in an int.
constexpr std::size_t max_asset_file_bytes = (std::size_t{2} << 30) - 1;

/// The JSON of a glTF file takes about twenty times its size in memory.
constexpr std::size_t max_gltf_json_bytes = std::size_t{256} << 20;
/// Of one mesh that is read from glTF, with each use of a mesh counted.
constexpr std::size_t max_gltf_triangles = 20'000'000;

/// A map takes a few times its file's size in memory, and half a kilobyte or so for each feature.
constexpr std::size_t max_map_file_bytes = std::size_t{256} << 20;
constexpr std::size_t max_features = 1'000'000;
/// Of a file that is compressed, and so could hold any number.
constexpr std::size_t max_map_positions = 20'000'000;
constexpr double max_map_coordinate = 1e12;
/// The points of the lines that one root paves.
constexpr std::size_t max_street_points = 500'000;
/// The cells of a file of heights, and the vertices of one terrain that is made from it.
constexpr std::size_t max_raster_cells = 100'000'000;
constexpr std::size_t max_terrain_vertices = 1'000'000;

/// Entries of folders that one pattern of file names may look at.
constexpr std::size_t max_listed_files = 1'000'000;
/// Includes can double at each level, and each is kept for the whole run.
constexpr std::size_t max_derived_parts = 10'000;

/// Faces of one built-in solid, which is held in memory whole.
constexpr std::size_t max_solid_faces = 2'000'000;

/// Faces of the solids that one body is made from.
constexpr std::size_t max_body_faces = 3'000'000;
/// Faces of all solids that the tags of one rule file make known. They stay in memory.
constexpr std::size_t max_tagged_faces = 4'000'000;
/// Each name of a tag costs a pass over the rules that lead to it.
constexpr std::size_t max_tag_names = 100;
/// Cells of one field that lie in blocks near its surface. About one in five of them gives a triangle.
constexpr std::uint64_t max_field_cells = 64'000'000;
/// Cells along one axis of a field.
constexpr std::int64_t max_field_span = std::int64_t{1} << 20;

/// The longest side of a texture or a picture, and its area.
constexpr int max_image_side = 16'384;
constexpr std::int64_t max_image_pixels = std::int64_t{8192} * 8192;

/// Keeps every area within the single precision that glTF, STL and the ray tracer use.
constexpr double max_coordinate = 1e18;

}  // namespace sgen
