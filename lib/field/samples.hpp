#pragma once

#include "mesh/mesh.hpp"

namespace sgen::field {

/// A field is sampled in blocks of this many cells along each axis. Neighbours both sample the side that they share.
constexpr std::size_t block_cells = 8;
constexpr std::size_t block_side = block_cells + 1;
constexpr std::size_t block_samples = block_side * block_side * block_side;

/// One number for each sample of a block. x runs fastest, then y.
using Samples = std::array<double, block_samples>;

struct Points {
  Samples x, y, z;
};

struct Block {
  /// The coordinates of its samples along each axis.
  std::array<std::array<double, block_side>, 3> ticks;
  Points points;
};

/// A field within a block.
struct Values {
  Samples distance;
  /// The index of the `Look` that decides each sample. It is a double so that loops over both arrays vectorise.
  Samples look;
};

/// The material of a solid's surface, and the size of its image.
struct Look {
  const Material* material = nullptr;
  Vec2 repeats{1, 1};  ///< Of the image, in each unit of length.
  Index source_slot = 0;
  /// The first look that differs from this one in its source slot at most. Faces of such looks share their wedges.
  Index first_alike = 0;
  friend bool operator==(const Look&, const Look&) = default;
};

struct Range {
  double low = 0;
  double high = 0;
};

/// A solid's signed distance, positive inside.
class Distance {
 public:
  virtual ~Distance() = default;
  /// Holds every value within `box`.
  virtual Range range(const Bounds& box) const = 0;
  virtual void sample(const Block& block, Values& values) const = 0;
  /// Holds every point where the value is above -`margin`.
  virtual Bounds bounds(double margin) const = 0;
};

}  // namespace sgen::field
