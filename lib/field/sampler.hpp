#pragma once

#include "field/formula.hpp"
#include "field/march.hpp"

namespace sgen::field {

/// Samples a field in blocks of a regular grid, and joins their marching cubes into one mesh.
class Sampler {
 public:
  /// `field` must outlive it.
  Sampler(const Field& field, const Bounds& bounds, double cell);

  /// Finds the blocks that may hold a part of the surface. Returns 0, or, if they are too many, a cell size for which
  /// they would not be.
  double find_blocks();
  /// Adds one block, in which the whole formula is evaluated. Its corner is a multiple of `block_cells`.
  void add_block(Cell corner) { cubes_.push_back({corner, field_.formula}); }
  /// The number of cells along each axis.
  const Cell& spans() const { return spans_; }

  Mesh surface(bool has_smooth_borders = false) &&;

 private:
  // A node of the octree, with those parts of the formula that matter within it.
  struct Cube {
    Cell corner{};
    Formula formula;
  };

  double tick(std::size_t axis, std::size_t index) const;
  std::size_t halve(const Cube& cube, std::uint32_t side, std::vector<Cube>& kept) const;
  Patch patch_of(const Cube& cube) const;

  const Field& field_;
  double cell_;
  Vec3 first_;  // It is counted in cells from the frame's origin, so that no solid moves the samples of another.
  Cell spans_{};
  std::vector<Cube> cubes_;
};

}  // namespace sgen::field
