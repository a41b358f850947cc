#pragma once

#include <optional>

#include "base/output_file.hpp"
#include "mesh/vector.hpp"
#include "scene/scene_data.hpp"

namespace sgen {

struct PictureSettings {
  int width = 800;
  int height = 600;
  /// Where the camera stands, in degrees: 0 is in front (at -y), and 90 at +x.
  double azimuth = 35;
  double elevation = 25;
  bool is_orthographic = false;
  bool culls = false;           ///< Whether the backs of one-sided faces are left out.
  std::optional<Vec3> camera;   ///< In the world. If set, it counts in place of the angles.
  std::optional<Vec3> look_at;  ///< The middle of the model, if it is not set.
};

/// Ray traces a scene, and writes the picture as a PNG file.
void write_png(const SceneData& scene, OutputFile& file, const PictureSettings& settings);

}  // namespace sgen
