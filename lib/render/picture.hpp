#pragma once

#include "base/output_file.hpp"
#include "mesh/placement.hpp"

namespace sgen {

struct PictureSettings {
  int width = 800;
  int height = 600;
  /// Where the camera stands, in degrees: 0 is in front (at -y), and 90 at +x.
  double azimuth = 35;
  double elevation = 25;
  bool is_orthographic = false;
};

/// A sink that ray traces the model and writes a PNG file.
std::unique_ptr<Sink> make_png_writer(OutputFile& file, const PictureSettings& settings);

}  // namespace sgen
