// Signed distances in closed form, for boxes, spheres, tori and solids of revolution.

#include "base/angles.hpp"
#include "field/distances.hpp"

namespace sgen::field {
namespace {

// The sizes are taken out of the transform and into the formulas, as far as each solid's shape allows. Mostly what is
// left is rigid. Where it is not, the distance is divided by its slope.
class IdealDistance final : public Distance {
 public:
  IdealDistance(const Mesh& mesh, const Transform& transform, Index look) : ideal_(*mesh.ideal), look_(look) {
    sizes_ = transform.sizes();
    if (ideal_.kind != Ideal::Kind::box) sizes_.x = sizes_.y = std::min(sizes_.x, sizes_.y);
    if (ideal_.kind == Ideal::Kind::sphere || ideal_.kind == Ideal::Kind::torus) {
      sizes_ = Vec3{1, 1, 1} * std::min(sizes_.x, sizes_.z);
    }
    to_field_ = transform.scaled({1 / sizes_.x, 1 / sizes_.y, 1 / sizes_.z});
    to_local_ = to_field_.inverse();
    const Vec3 stretches = to_field_.sizes();
    const bool is_square = to_field_.is_square(1e-9);
    least_slope_ = 1 / (is_square ? largest_component(stretches) : length(stretches));
    most_slope_ = is_square ? 1 / std::min({stretches.x, stretches.y, stretches.z}) : length(to_local_.sizes());
    is_rigid_ = most_slope_ - least_slope_ < 1e-9;

    Bounds own = mesh.bounds;
    if (ideal_.kind != Ideal::Kind::box) {
      // The round solid bulges beyond its mesh, which has a vertex at its full radius on +x.
      const double radius = ideal_.kind == Ideal::Kind::turned ? own.max.x : 1 + ideal_.tube_radius;
      const double height = ideal_.kind == Ideal::Kind::torus ? ideal_.tube_radius : 1;
      const bool is_turned = ideal_.kind == Ideal::Kind::turned;
      own = {{-radius, -radius, is_turned ? own.min.z : -height}, {radius, radius, is_turned ? own.max.z : height}};
    }
    const Transform sized = Transform().scaled(sizes_);
    box_ = {sized.point(own.min), sized.point(own.max)};
  }

  Range range(const Bounds& box) const override {
    const Vec3 center = to_local_.point(box.center());
    Points local;
    local.x[0] = center.x, local.y[0] = center.y, local.z[0] = center.z;
    Samples distance;
    measure(local, 1, distance);
    const double change = length(box.size()) / 2 * most_slope_;
    const Range own{distance[0] - change, distance[0] + change};
    return {own.low / (own.low < 0 ? least_slope_ : most_slope_),
            own.high / (own.high < 0 ? most_slope_ : least_slope_)};
  }

  void sample(const Block& block, Values& values) const override {
    values.look.fill(look_);
    measure_shifted(block.points, {}, values.distance);
    if (is_rigid_) return;
    const double step = 0.05 * std::min({box_.size().x, box_.size().y, box_.size().z});
    Samples squares{};
    for (std::size_t axis = 0; axis < 3; ++axis) {
      Vec3 shift;
      shift[axis] = step;
      Samples before, after;
      measure_shifted(block.points, -shift, before);
      measure_shifted(block.points, shift, after);
      for (std::size_t i = 0; i < block_samples; ++i) squares[i] += (after[i] - before[i]) * (after[i] - before[i]);
    }
    const double least = least_slope_, most = most_slope_;
    for (std::size_t i = 0; i < block_samples; ++i) {
      values.distance[i] /= std::min(std::max(std::sqrt(squares[i]) / (2 * step), least), most);
    }
  }

  Bounds bounds(double margin) const override { return box_around(box_.widened(margin * most_slope_), to_field_); }

 private:
  void measure_shifted(const Points& points, Vec3 shift, Samples& distance) const {
    const Transform map{to_local_.point(shift), to_local_.axes};
    Points local;
    for (std::size_t i = 0; i < block_samples; ++i) {
      const Vec3 point = map.point({points.x[i], points.y[i], points.z[i]});
      local.x[i] = point.x, local.y[i] = point.y, local.z[i] = point.z;
    }
    measure(local, block_samples, distance);
  }

  void measure(const Points& p, std::size_t count, Samples& distance) const {
    if (ideal_.kind == Ideal::Kind::box) return measure_box(p, count, distance);
    Samples radius;
    for (std::size_t i = 0; i < count; ++i) radius[i] = std::sqrt(p.x[i] * p.x[i] + p.y[i] * p.y[i]);
    if (ideal_.kind == Ideal::Kind::turned) {
      measure_profile(radius, p.z, count, distance);
    } else {
      const bool is_torus = ideal_.kind == Ideal::Kind::torus;
      const double ring = is_torus ? sizes_.x : 0;
      const double tube = is_torus ? sizes_.x * ideal_.tube_radius : sizes_.x;
      for (std::size_t i = 0; i < count; ++i) distance[i] = tube - length(Vec2{radius[i] - ring, p.z[i]});
    }
    if (ideal_.degrees >= 360) return;
    const SineCosine end = sine_cosine(ideal_.degrees);
    const bool is_convex = ideal_.degrees <= 180;
    for (std::size_t i = 0; i < count; ++i) {
      const double before_end = p.x[i] * end.sine - p.y[i] * end.cosine;
      distance[i] = std::min(distance[i], is_convex ? std::min(p.y[i], before_end) : std::max(p.y[i], before_end));
    }
  }

  void measure_box(const Points& p, std::size_t count, Samples& distance) const {
    const Vec3 center = box_.center();
    const Vec3 half = box_.size() / 2;
    for (std::size_t i = 0; i < count; ++i) {
      const double x = std::abs(p.x[i] - center.x) - half.x;
      const double y = std::abs(p.y[i] - center.y) - half.y;
      const double z = std::abs(p.z[i] - center.z) - half.z;
      const double outside = length(Vec3{x > 0 ? x : 0, y > 0 ? y : 0, z > 0 ? z : 0});
      const double across = x > y ? x : y;
      const double most = across > z ? across : z;
      distance[i] = most > 0 ? -outside : -most;
    }
  }

  void measure_profile(const Samples& radius, const Samples& z, std::size_t count, Samples& distance) const {
    Samples squares, signs;
    std::fill_n(squares.begin(), count, Bounds::far);
    std::fill_n(signs.begin(), count, -1.0);
    for (const std::vector<Vec2>& ring : ideal_.rings) {
      for (std::size_t side = 0; side < ring.size(); ++side) {
        const auto corner = [&](std::size_t i) { return Vec2{ring[i].x * sizes_.x, ring[i].y * sizes_.z}; };
        const Vec2 from = corner(side), to = corner((side + 1) % ring.size()), along = to - from;
        // A side on the axis is no surface.
        if ((from.x == 0 && to.x == 0) || dot(along, along) == 0) continue;
        const Vec2 scaled = along * (1 / dot(along, along));
        const double low = std::min(from.y, to.y), high = std::max(from.y, to.y);
        const Vec2 upward = along.y < 0 ? along * -1 : along;
        for (std::size_t i = 0; i < count; ++i) {
          const Vec2 offset = Vec2{radius[i], z[i]} - from;
          const double share = dot(offset, scaled);
          const Vec2 rest = offset - along * (share < 0 ? 0 : share > 1 ? 1 : share);
          squares[i] = dot(rest, rest) < squares[i] ? dot(rest, rest) : squares[i];
          // A ray away from the axis crosses the profile an odd number of times from inside.
          const double flip = cross(upward, offset) > 0 ? -1 : 1;
          signs[i] *= z[i] < low ? 1 : z[i] < high ? flip : 1;
        }
      }
    }
    for (std::size_t i = 0; i < count; ++i) distance[i] = signs[i] * std::sqrt(squares[i]);
  }

  const Ideal& ideal_;
  Index look_;
  Vec3 sizes_;
  Transform to_field_, to_local_;
  Bounds box_;
  double least_slope_ = 1, most_slope_ = 1;
  bool is_rigid_ = true;
};

}  // namespace

std::unique_ptr<Distance> ideal_distance(const Mesh& mesh, const Transform& transform, Index look) {
  return std::make_unique<IdealDistance>(mesh, transform, look);
}

}  // namespace sgen::field
