#pragma once

#include "render/camera.hpp"

namespace sgen {

/// The light along one ray. How open the surroundings are is kept apart, so that its noise can be smoothed away without
/// blurring textures or shadows.
struct Sample {
  Vec3 direct;
  Vec3 ambient;  ///< As it would be with nothing near.
  double openness = 1;
  Vec3 position;
  Vec3 normal;  ///< Zero where the ray meets nothing.
};

/// A sun, a sky and a plain ground, placed to suit the camera. A camera that the model encloses also has a lamp.
class Lighting {
 public:
  Lighting(const RayTracer& tracer, const Camera& camera);

  /// Samples whose `number`s run through any `pattern_size` consecutive values cover the sky evenly.
  static constexpr int pattern_size = 64;
  Sample shade(Ray ray, double width, int number) const;

 private:
  Sample shade_point(const Ray& ray, const Hit& hit, int number) const;
  Sample shade_ground(const Ray& ray, int number) const;
  void light_by_lamp(Sample& sample, const Hit& hit) const;
  double openness(Vec3 start, Vec3 normal, int number) const;

  const RayTracer& tracer_;
  Vec3 sun_;
  std::optional<Vantage> vantage_;
  std::vector<Vec3> sun_disc_;
  std::vector<Vec3> probes_;  // about +z, as long as they reach
};

}  // namespace sgen
