// The model as Embree sees it, behind a header that does not include Embree.

#pragma once

#include <memory>
#include <optional>

#include "io/buffer.hpp"
#include "mesh/placement.hpp"
#include "render/skin.hpp"

namespace sgen {

struct Ray {
  Vec3 origin;
  Vec3 direction;  ///< Of length 1.
};

/// A model for ray tracing, moved and scaled so that its bounding box is centred and has a diagonal of 1.
class RayTracer {
 public:
  /// Distances below this are lost in single precision.
  static constexpr double tolerance = 4e-6;

  /// The batches must outlive the scene. If it `culls`, `trace` passes through the backs of one-sided faces.
  RayTracer(std::span<const std::shared_ptr<const Batch>> batches, bool culls);
  ~RayTracer();

  const Bounds& bounds() const;
  /// Where a point of the world lies for the tracer.
  Vec3 from_world(Vec3 point) const;
  std::span<const Float3> points() const;

  /// `width` is how wide a patch the ray stands for, at the scene's centre. Among faces in one plane the hit is the one
  /// that faces the ray, and then the later one, so that neither threads nor rounding decide.
  std::optional<Hit> trace(const Ray& ray, double width) const;
  /// Whether something opaque lies within `reach`.
  bool is_blocked(const Ray& ray, double reach) const;

 private:
  class Embree;
  std::unique_ptr<Embree> embree_;
};

}  // namespace sgen
