#pragma once

#include "render/picture.hpp"
#include "render/ray_tracer.hpp"

namespace sgen {

/// The direction from the model to a camera or a light, as `PictureSettings` measures angles.
Vec3 direction_toward(double azimuth, double elevation);

/// What a camera that stands among the model has around it.
struct Vantage {
  Vec3 eye;
  double enclosure = 0;  ///< The share of all directions in which it sees the model, from 0 to 1.
  double distance = 1;   ///< To what it looks at, in the median.
};

/// Stands at a given point, or else where the model's points just fill the picture.
class Camera {
 public:
  Camera(const RayTracer& tracer, const PictureSettings& settings);

  /// The ray through a point given in pixels from the top left. It starts just before the model, where single
  /// precision is at its finest.
  Ray ray_through(Vec2 pixel) const;
  /// How wide a pixel is at the model's centre, or at the distance of the vantage.
  double pixel_width() const { return pixel_width_ * (vantage_ ? vantage_->distance : 1); }
  /// The direction from which it looks, as `PictureSettings` measures it.
  double azimuth() const { return azimuth_; }
  /// Only a camera at a given point has one.
  const std::optional<Vantage>& vantage() const { return vantage_; }

 private:
  void stand_at(Vec3 eye, Vec3 target, const RayTracer& tracer);

  Vec3 right_, up_, back_;
  Vec2 half_size_;      // in pixels
  Vec2 shift_;          // of the picture's centre from the model's
  double convergence_;  // one over the distance to the eye
  double pixel_width_ = 0;
  double azimuth_;
  std::optional<Vantage> vantage_;
};

}  // namespace sgen
