// The index that answers questions about tagged solids. It has two levels: a tree of the solids' boxes in the world,
// and a tree of triangles for each mesh, which all its placements share and which is built when it is first needed.

#pragma once

#include <deque>

#include "body/body.hpp"
#include "query/effort.hpp"

namespace sgen::query {

using Corners = TriangleTree::Corners;

/// The box around a box that has been transformed.
inline Bounds mapped_box(const Bounds& box, const Transform& transform) {
  const auto sizes = [](Vec3 v) { return Vec3{std::abs(v.x), std::abs(v.y), std::abs(v.z)}; };
  const Vec3 half = box.size() * 0.5, center = transform.point(box.center());
  const Vec3 reach =
      sizes(transform.axes[0]) * half.x + sizes(transform.axes[1]) * half.y + sizes(transform.axes[2]) * half.z;
  return {center - reach, center + reach};
}

/// A body in the world.
struct Placed {
  Placed(const Body& placed, const Transform& frame);

  /// Takes its mesh to lengths from `origin`, which keep their digits far from the world's own origin.
  Transform seen_from(Vec3 origin) const { return {transform.origin - origin, transform.axes}; }
  /// The same along the axes of a rigid frame.
  Transform seen_from(const Transform& frame) const { return sgen::seen_from(frame, transform); }

  /// Calls `visit(corners)` for the triangles that may lie in a box, after `view` has transformed them. Those of a
  /// closed body run anticlockwise from outside.
  template <class Visit>
  void triangles_in(const Bounds& window, const Transform& view, Effort& effort, const Visit& visit) const {
    constexpr std::size_t few = 24;
    const TriangleTree& triangles = body->triangles();
    const bool mirrors = view.mirrors();
    const auto take = [&](Index i) {
      const Corners& own = triangles[i];
      visit(Corners{view.point(own[0]), view.point(own[mirrors ? 2 : 1]), view.point(own[mirrors ? 1 : 2])});
    };
    if (triangles.size() <= few) {
      effort.add(triangles.size());
      for (Index i = 0; i < triangles.size(); ++i) take(i);
      return;
    }
    const auto wants = [&](const Bounds& node) {
      effort.add(2);
      return mapped_box(node, view).overlaps(window);
    };
    triangles.boxes().search(wants, take);
  }

  const Body* body = nullptr;
  Transform transform;
  Bounds box;
  /// How far rounding may have moved its surface. What is nearer than this touches it.
  double tolerance = 0;
};

/// All solids of one name. It never changes, and any thread may call it. No answer depends on the order of the solids.
class Solids {
 public:
  explicit Solids(std::vector<std::shared_ptr<const Batch>> batches);

  const Placed& operator[](Index solid) const { return solids_[solid]; }
  const BoxTree& boxes() const { return tree_; }
  /// Calls `visit(solid)` for each whose box, widened by its tolerance, meets `box`.
  template <class Visit>
  void near(const Bounds& box, Effort& effort, const Visit& visit) const {
    tree_.overlapping(box, [&](Index i) {
      effort.add(4);
      visit(solids_[i]);
    });
  }

 private:
  std::vector<std::shared_ptr<const Batch>> batches_;
  std::deque<Body> bodies_;
  std::vector<Placed> solids_;
  BoxTree tree_;
};

}  // namespace sgen::query
