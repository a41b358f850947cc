// Lays motifs onto a curved shell. The rules derive each motif in a flat box, its lot, and never see the curve. The
// motif is then fitted to its cell: moved rigidly, moved and scaled by Coherent Point Drift, or bent exactly.

#pragma once

#include <map>
#include <mutex>
#include <optional>

#include "mesh/placement.hpp"
#include "surface/shell.hpp"

namespace sgen::surface {

enum class Fit : std::uint8_t { rigid, cpd, exact };

/// A shell with a flat lot for each cell. Any thread may call it.
class Tiling {
 public:
  /// The thickness defaults to a quarter of `width`, which defaults to the mean width of the cells. If it `unrolls`,
  /// images are projected on the unrolled surface, and so run on from cell to cell. Throws `Fault`.
  Tiling(Shell shell, Fit fit, std::optional<double> thickness, std::optional<double> width, bool unrolls = false);

  std::size_t count() const { return shell_.count; }
  /// How many cells differ by more than a rigid move.
  std::size_t kinds() const { return lots_.size(); }
  /// The largest distance between corners that cells should share, over the width of those cells.
  double gap() const { return gap_; }

 private:
  friend class Cell;

  // Solids are told apart by their numbers and their addresses. The mesh is kept, so that its address stays its own.
  using Likeness = std::tuple<std::size_t, std::array<double, 18>, const Mesh*, const Material*, const ImageLayout*>;
  struct Bent {
    std::mutex mutex;
    std::shared_ptr<const Mesh> flat, mesh;
  };

  bool bends() const { return fit_ == Fit::exact && !shell_.is_flat; }
  double measure_gap() const;
  Transform lot_of(const Block& block, Vec2 mean_size) const;
  std::shared_ptr<Bent> entry_for(const Likeness& likeness, const std::shared_ptr<const Mesh>& flat) const;

  Shell shell_;
  Fit fit_;
  bool unrolls_;
  double thickness_ = 0;
  double gap_ = 0;
  Vec3 standard_size_;
  std::vector<Transform> lots_;  // for each kind of block, before its turn

  mutable std::mutex mutex_;
  mutable std::map<Likeness, std::shared_ptr<Bent>> bent_;
  mutable std::size_t remembered_faces_ = 0;
};

/// A placement that owns its mesh.
struct Fitted {
  std::shared_ptr<const Mesh> mesh;
  Transform transform;
  Paint paint;
};

/// One cell of a tiling that stands in the world. What is derived in its flat lot is fitted to the shell afterwards.
class Cell {
 public:
  /// `frame` places the tiling. `outer` is the cell that the tiling stands in, if any. Throws `Fault`.
  Cell(std::shared_ptr<const Tiling> tiling, std::size_t index, const Transform& frame,
       std::shared_ptr<const Cell> outer);

  const Transform& lot() const { return lot_; }
  /// In the lot's unit space; empty where the cell is all of it.
  const Ring& outline() const { return block_.outline; }

  /// Whether fitting changes anything.
  bool bends() const { return tiling_->bends() || outer_; }
  /// Throws `Fault`.
  Fitted fit(Fitted flat) const;
  /// The same for a frame with unit axes at right angles.
  Transform fit(const Transform& frame) const;

  /// Every lot of a tiling is a stretched copy of one standard lot. A motif that is built in proportion to its lot has
  /// the same coordinates in the standard lot for every cell, so its Boolean is computed only once.
  Transform in_standard_lot(const Transform& flat) const;
  Transform from_standard_lot(const Transform& standard) const;

 private:
  Transform standard_lot() const;

  std::shared_ptr<const Tiling> tiling_;
  Block block_;
  Transform to_world_;
  Transform lot_;
  std::shared_ptr<const Cell> outer_;  // only if it bends
};

}  // namespace sgen::surface
