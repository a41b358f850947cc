#pragma once

#include "render/picture.hpp"
#include "render/ray_tracer.hpp"

namespace sgen {

/// The direction from the model to a camera or a light, as `PictureSettings` measures angles.
Vec3 direction_toward(double azimuth, double elevation);

/// Stands where the model's points just fill the picture.
class Camera {
 public:
  Camera(const RayTracer& tracer, const PictureSettings& settings);

  /// The ray through a point given in pixels from the top left. It starts just before the model, where single
  /// precision is at its finest.
  Ray ray_through(Vec2 pixel) const;
  /// How wide a pixel is at the model's centre.
  double pixel_width() const { return pixel_width_; }

 private:
  Vec3 right_, up_, back_;
  Vec2 half_size_;      // in pixels
  Vec2 shift_;          // of the picture's centre from the model's
  double convergence_;  // one over the distance to the eye
  double pixel_width_;
};

}  // namespace sgen
