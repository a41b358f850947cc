// What a caller tells the library, and what a run tells the caller.

#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/cancellation.hpp"
#include "base/diagnostic.hpp"
#include "base/limits.hpp"
#include "sgen/assets.hpp"
#include "sgen/steering.hpp"
#include "sgen/values.hpp"

namespace sgen {

struct LoadOptions {
  /// Searched for parts, images and rule files, before the standard library.
  std::vector<std::filesystem::path> search_folders;
  /// Hears of each file that is read or looked for, also in later calls of `generate`, one call at a time.
  std::function<void(const std::filesystem::path&)> on_file;
  /// Gives the bytes of a file from memory, or nothing to leave it to the disk. It is asked once for each path that is
  /// tried, without `.` and `..` where they can be resolved, and one call at a time.
  std::function<std::optional<std::string>(const std::filesystem::path&)> read_file;
  Cancellation cancellation;  ///< It holds for loading alone.
};

/// Which model of a grammar is meant.
struct Variant {
  std::uint64_t seed = 0;
  /// Attribute names, with values as they would be typed after `-D name=`.
  std::vector<std::pair<std::string, std::string>> attributes;
};

enum class Format : std::uint8_t { obj, off, glb, stl, ply, png, gltf };

/// The format with this extension, in any case and without the dot.
std::optional<Format> format_named(const std::string& extension);

struct Output {
  std::filesystem::path path;  ///< "-" is standard output.
  Format format = Format::obj;
};

/// Where a picture's camera stands, in degrees: an azimuth of 0 is in front (at -y), and 90 at +x.
struct View {
  double azimuth = 35;
  double elevation = 25;
  bool is_orthographic = false;
};

struct GenerateOptions {
  std::vector<Output> outputs;
  bool wants_statistics = false;          ///< Implied by `statistics_path`.
  std::filesystem::path statistics_path;  ///< Empty for none.
  std::filesystem::path depfile;          ///< Empty for none.

  int precision = 6;  ///< Decimals in text formats, from 6 to 17.
  bool is_y_up = false;
  bool has_face_colors = false;
  int picture_width = 800;
  int picture_height = 600;
  View view;

  Limits limits;
  unsigned threads = 0;    ///< 0 is one for each processor, or all of the TBB arena that the caller is in.
  bool is_strict = false;  ///< Makes warnings errors.
  /// Gets each warning and hint, those of loading too, and each `print`, in derivation order.
  std::function<void(const Diagnostic&)> on_message;
  /// Hears the shapes and faces so far, many times a second. It may throw to stop the run.
  std::function<void(std::uint64_t shapes, std::uint64_t faces)> on_progress;
  /// Gets a line on how each Boolean was worked, and on each rewrite that was refused or never applied.
  std::function<void(const std::string&)> on_detail;

  bool merges = false;         ///< Unites the whole model.
  bool uses_only_nef = false;  ///< Works Booleans with CGAL's Nef polyhedra alone.
  bool is_pedantic = false;    ///< Makes hints errors, and warnings too.

  Cancellation cancellation;
  /// If set, each `assemble` follows it, and the result says what each one did.
  std::optional<Steering> steering;
  /// Lets a `Scene` say where each face came from. It changes nothing in the model.
  bool traces_sources = false;
  /// Hears once of each part, image, font or map that this model comes to, one call at a time.
  std::function<void(const std::filesystem::path&)> on_input;
  /// Says whether an image that is copied beside an OBJ file may replace another file. If not, it gets another name.
  std::function<bool(const std::filesystem::path&)> may_replace;

  /// If above zero, the whole model is wrapped in one closed surface, as by the operation `wrap` with this size.
  double wrap_size = 0;

  bool culls = false;  ///< Leaves the backs of one-sided faces out of a picture, as an engine does.
  AssetOptions assets;
  /// Makes the result say what the model looks like.
  bool wants_appearance = false;

  /// If set, a picture is taken from this point in place of `view`, with a lamp where the model encloses it.
  std::optional<Vector3> camera;
  std::optional<Vector3> look_at;  ///< What the camera faces, if not the middle of the model.
};

/// Throws `Error` for a value that no model could be written with. Each call that takes the options does this itself.
void check_options(const GenerateOptions& options);

/// The MTL file that is written beside an OBJ file.
std::filesystem::path material_file_for(const std::filesystem::path& obj);

/// The file with the binary data that is written beside a .gltf file.
std::filesystem::path buffer_file_for(const std::filesystem::path& gltf);

/// Hashes of what the hash of the statistics leaves out. Like that one, they do not depend on the order of faces.
struct AppearanceHashes {
  std::uint64_t materials = 0;  ///< Which face has which name, colour and other factors.
  std::uint64_t images = 0;     ///< Which face has which images, by their content.
  std::uint64_t uvs = 0;        ///< The texture coordinates of the faces that have images.
  std::uint64_t groups = 0;     ///< Which face is in a group of which name.
};

struct Result {
  std::uint64_t shapes = 0;
  std::uint64_t faces = 0;
  std::string statistics;                      ///< JSON, if it was asked for.
  std::vector<std::filesystem::path> files;    ///< All that were written.
  std::vector<RewriteLog> rewrite_logs;        ///< In derivation order, and only for a run with a `Steering`.
  std::optional<AppearanceHashes> appearance;  ///< If it was asked for.
};

}  // namespace sgen
