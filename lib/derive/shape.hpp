#pragma once

#include <optional>

#include "base/angles.hpp"
#include "expr/context.hpp"
#include "mesh/placement.hpp"
#include "outline/outline.hpp"
#include "solve/mark.hpp"

namespace sgen {

/// A node of the model component tree. It is copied for each child, so it only shares what it has on the heap.
struct Shape : ShapeContext {
  /// Its depth in the tree. Unlike `depth`, it also counts shapes that go to no handle.
  std::uint32_t level = 0;
  std::uint32_t traced_path = 0;  ///< Its path of rules in the `SourceTable`, if there is one.
  Address address;
  const Group* group = nullptr;
  /// The tiling cell that this shape stands in, or null. Its solids are bent into that cell. A fold takes the cell
  /// over, so that its result is bent instead of its operands.
  std::shared_ptr<const surface::Cell> cell;

  /// The part of the image that falls to this shape, before `uv_scale`.
  Vec2 uv_start;
  Vec2 uv_size{1, 1};
  Vec2 uv_scale{1, 1};
  const ImageLayout* layout = nullptr;  ///< As in `Paint`.
  /// If set, faces that meet at less than this angle are shaded as one. A fold takes it over, as it does the cell.
  std::optional<float> smoothing;
  bool is_projected = false;  ///< As in `Paint`.
  Traits traits = 0;
  Tagging tagging;
  bool is_repainted = false;  ///< Whether it has been given a material since its body was made.
  bool keeps_front = false;   ///< Whether the lots that are made from it keep its directions, with their front first.
  // These two serve only for hints.
  bool is_face = false;      ///< Whether it is a face or a side, and has been neither tilted nor given a depth since.
  bool has_height = false;   ///< Whether its z axis has been given a length.
  std::optional<Role> role;  ///< What its solids do in the fold around it. It is empty outside any fold.

  Paint paint(bool keeps_own) const {
    if (is_projected) return {material, {}, uv_scale, true, keeps_own, 0, layout};
    return {material,
            {uv_start.x * uv_scale.x, uv_start.y * uv_scale.y},
            {uv_size.x * uv_scale.x, uv_size.y * uv_scale.y},
            false,
            keeps_own};
  }

  /// The reverse of `paint`.
  void take_paint(const Paint& given);

  /// Makes it a plain box that stands as a lot, with no outline and no content.
  void clear() {
    outline = nullptr;
    content = nullptr;
    stance = Stance::lot;
    is_face = keeps_front = false;
  }
  /// Makes a face or a side a plain box. It leaves a lot as it is.
  void leave_face() {
    if (stance != Stance::lot) clear();
  }

  /// Multiplies the axes.
  void stretch(Vec3 factors) {
    if (uncollapsed || factors.x * factors.y * factors.z == 0) [[unlikely]] {
      keep_directions(factors);
    }
    scope.scale(factors);
    is_face = is_face && factors.y == 1;
    has_height = has_height || factors.z != 1;
  }

  /// Gives the shape a new scope: `frame`, no axis of which is zero, with its axes multiplied by `sizes`. It
  /// is no face afterwards.
  void set_scope(const Transform& frame, Vec3 sizes = {1, 1, 1}) {
    leave_face();
    resize(frame, sizes);
  }
  /// The same, but a face stays one.
  void resize(const Transform& frame, Vec3 sizes) {
    scope = frame;
    uncollapsed = nullptr;
    is_face = false;
    has_height = true;
    stretch(sizes);
  }

  /// Calls `change(scope)`, which turns, mirrors or recombines the axes. Collapsed axes follow.
  template <class Change>
  void reorient(const Change& change) {
    change(scope);
    if (!uncollapsed) return;
    Transform changed = *uncollapsed;
    change(changed);
    uncollapsed = std::make_shared<const Transform>(changed);
  }

  /// Turns the scope rigidly about one of its own axes. In a mirrored scope the turn is mirrored too, so that all that
  /// follows a mirror is the mirror image of what follows without.
  void turn(std::size_t axis, SineCosine angle);

  /// Narrows the shape to the part of one axis between two fractions, and the texture range with it.
  template <std::size_t axis>
  void slice(double from, double to) {
    narrow<axis>(from, to);
    if constexpr (axis != 1) {
      constexpr double Vec2::*coordinate = axis == 0 ? &Vec2::x : &Vec2::y;
      uv_start.*coordinate += uv_size.*coordinate * from;
      uv_size.*coordinate *= to - from;
    }
  }

  /// The same for the scope and what it holds. `settle` must follow.
  template <std::size_t axis>
  void narrow(double from, double to) {
    scope.origin += scope.axes[axis] * (axis == 2 ? from : (from + to) / 2 - 0.5);
    if (to == from) [[unlikely]] {
      keep_directions({1, 1, 1});
    }
    scope.axes[axis] = scope.axes[axis] * (to - from);
    if (axis == 1) is_face = false;
    if (axis != 2 && outline) outline = outline::sliced(*outline, axis, from, to);
    if (content) [[unlikely]] {
      narrow_content(axis, from, to);
    }
  }
  /// Cuts the body of a narrowed shape, and shrinks the scope to what is left of its outline or its body. Returns
  /// whether anything is.
  bool settle();

  /// Moves the scope to a box of its own unit space. What it holds stays where it is, and so does an image on a face.
  void reframe(const Transform& window);

 private:
  void narrow_content(std::size_t axis, double from, double to);
  bool settle_face();
  bool settle_body();
  void keep_directions(Vec3 factors);
};

}  // namespace sgen
