// The signed distance to a triangle mesh. A bounding volume hierarchy finds the nearest triangle, and the winding
// number along a ray gives the sign.

#include "field/distances.hpp"
#include "mesh/box_tree.hpp"

namespace sgen::field {
namespace {

double square_to_box(Vec3 p, const Bounds& box) {
  const auto gap = [](double x, double low, double high) { return std::max(std::max(low - x, x - high), 0.0); };
  const Vec3 gaps{gap(p.x, box.min.x, box.max.x), gap(p.y, box.min.y, box.max.y), gap(p.z, box.min.z, box.max.z)};
  return dot(gaps, gaps);
}

double square_to_triangle(Vec3 p, const std::array<Vec3, 3>& corners) {
  const Vec3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  // The normal of a triangle whose corners lie on a line is only rounding, so there the edges alone count.
  const double sides =
      dot(corners[1] - corners[0], corners[1] - corners[0]) + dot(corners[2] - corners[0], corners[2] - corners[0]);
  const bool is_sliver = dot(normal, normal) <= 1e-20 * sides * sides;
  double least = Bounds::far;
  for (std::size_t i = 0; i < 3; ++i) {
    const Vec3 along = corners[(i + 1) % 3] - corners[i];
    const Vec3 offset = p - corners[i];
    if (!is_sliver && dot(cross(along, offset), normal) > 0) continue;
    const double share = dot(along, along) > 0 ? std::clamp(dot(offset, along) / dot(along, along), 0.0, 1.0) : 0;
    const Vec3 rest = offset - along * share;
    least = std::min(least, dot(rest, rest));
  }
  if (least < Bounds::far) return least;
  const double height = dot(p - corners[0], normal);
  return height * height / dot(normal, normal);
}

class MeshDistance final : public Distance {
 public:
  explicit MeshDistance(std::vector<LookedTriangle> triangles) : triangles_(std::move(triangles)) {
    std::vector<Bounds> boxes(triangles_.size());
    for (std::size_t i = 0; i < boxes.size(); ++i) {
      for (const Vec3& corner : triangles_[i].corners) boxes[i].add(corner);
      box_.add(boxes[i]);
    }
    // So that rounding never hides the nearest triangle, and blocks agree on the samples that they share.
    for (Bounds& box : boxes) box = box.widened(1e-9 * box_.reach());
    tree_ = BoxTree(boxes);
  }

  Range range(const Bounds& box) const override {
    Index nearest = 0;
    const double distance = distance_from(box.center(), nearest) * (holds(box.center()) ? 1 : -1);
    return {distance - length(box.size()) / 2, distance + length(box.size()) / 2};
  }

  void sample(const Block& block, Values& values) const override {
    const auto point = [&](std::size_t i) { return Vec3{block.points.x[i], block.points.y[i], block.points.z[i]}; };
    std::array<Index, block_samples> nearest{};
    for (std::size_t i = 0; i < block_samples; ++i) {
      // A neighbour that is done gives a first guess, and the sign too unless the surface may lie between them.
      constexpr std::size_t layer = block_side * block_side;
      const std::size_t done = i - (i % block_side != 0 ? 1 : i % layer != 0 ? block_side : i != 0 ? layer : 0);
      nearest[i] = nearest[done];
      const double distance = distance_from(point(i), nearest[i]);
      const bool is_alike =
          i > 0 && distance + std::abs(values.distance[done]) > 1.001 * length(point(i) - point(done));
      values.distance[i] = (is_alike ? values.distance[done] > 0 : holds(point(i))) ? distance : -distance;
      values.look[i] = triangles_[nearest[i]].look;
    }
  }

  Bounds bounds(double margin) const override { return box_.widened(margin); }

 private:
  // `nearest` holds a first guess, and receives the nearest triangle. Among equally near ones that is the first.
  double distance_from(Vec3 point, Index& nearest) const {
    double least = square_to_triangle(point, triangles_[nearest].corners);
    const Index guess = nearest;
    tree_.search([&](const Bounds& box) { return square_to_box(point, box) <= least; },
                 [&](Index i) {
                   if (i == guess) return;
                   const double square = square_to_triangle(point, triangles_[i].corners);
                   if (square < least || (square == least && i < nearest)) least = square, nearest = i;
                 });
    return std::sqrt(least);
  }

  bool holds(Vec3 point) const {
    if (square_to_box(point, box_) > 0) return false;
    // The ray has an arbitrary direction, along which no edge of a designed model lies.
    const Vec3 ray = Vec3{0.9613471, 0.2289153, 0.1530127} * (2 * length(box_.size()));
    int winding = 0;
    tree_.search([&](const Bounds& box) { return passes_near(box, point, point + ray, 0); },
                 [&](Index i) {
                   const auto& corners = triangles_[i].corners;
                   const Vec3 a = corners[0] - point, b = corners[1] - point, c = corners[2] - point;
                   const bool leaves = dot(a, cross(b, c)) > 0;
                   const auto is_within = [&](Vec3 from, Vec3 to) {
                     return dot(ray, cross(from, to)) * (leaves ? 1 : -1) > 0;
                   };
                   if (is_within(a, b) && is_within(b, c) && is_within(c, a)) winding += leaves ? 1 : -1;
                 });
    return winding != 0;
  }

  std::vector<LookedTriangle> triangles_;
  Bounds box_;
  BoxTree tree_;
};

}  // namespace

std::unique_ptr<Distance> mesh_distance(std::vector<LookedTriangle> triangles) {
  return std::make_unique<MeshDistance>(std::move(triangles));
}

}  // namespace sgen::field
