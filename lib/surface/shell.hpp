// The surfaces that tilings cover. A shell is a surface with a thickness, divided into cells, and a block is the part
// of it that one cell takes. A post is a point of the surface with its outward direction, so a point of the shell is a
// post and a height along it.

#pragma once

#include <cstdint>
#include <functional>
#include <memory>

#include "mesh/profile.hpp"
#include "mesh/transform.hpp"
#include "surface/queries.hpp"

namespace sgen::surface {

/// `hex` has pointy tops, and shifts its odd rows. `flat_hex` has flat tops, and shifts its odd columns.
enum class Grid : std::uint8_t { square, hex, flat_hex };

/// The corners of a cell in its unit space, anticlockwise.
const Ring& corners_of(Grid grid);

/// A point of a shell's surface, and the outward direction there.
struct Post {
  Vec3 foot;
  Vec3 outward;

  Vec3 at(double height) const { return foot + outward * height; }
};

/// The part of a shell that falls to one cell. Its chart is a plane that is laid onto the surface, beyond the cell too.
struct Block {
  std::function<Post(Vec2)> post;
  /// Where the cell's unit square lies in the chart.
  Vec2 center;
  Vec2 extent{1, 1};
  /// Whether the surface folds along the chart's whole numbers of x, and of y.
  std::array<bool, 2> is_creased{};
  /// Whether its neighbours lie beside it in the same chart.
  bool shares_chart = false;
  /// The distance in the chart over which those folds are shaded away.
  double blur = 0.5;

  /// Where its middle lies when the surface is unrolled, in lots. A mesh cannot be unrolled, and leaves it at zero.
  Vec2 unrolled;

  /// Blocks of one kind differ only in `turn`, a rigid move that follows `post`.
  std::size_t kind = 0;
  Transform turn;

  /// In unit space. Empty where the cell is the whole square.
  Ring outline;
  /// A name for each corner of the outline or the square, which all cells that meet there share.
  std::vector<std::uint64_t> names;
  /// The lengths of the cell's lot.
  Vec2 size;
  /// Whether the outline is that of a face, and so holds only in these proportions.
  bool has_own_proportions = false;

  const Ring& corners() const { return outline.empty() ? corners_of(Grid::square) : outline; }
  Post post_at(Vec2 unit) const { return post(center + Vec2{unit.x * extent.x, unit.y * extent.y}); }
};

/// A surface that is divided into cells. Any thread may call it.
struct Shell {
  std::size_t count = 0;
  /// That many cells in a row are of `period` kinds, which take turns.
  std::size_t alike = 1;
  /// Whether every block is a right prism on a parallelogram, so that nothing needs bending.
  bool is_flat = false;
  /// It lives as long as this function or a block does.
  std::function<Block(std::size_t)> block;
  std::size_t period = 1;
  /// How much wider a lot is than the width that was asked for.
  double widening = 1;

  std::size_t kinds() const { return count / alike * period; }
  std::size_t first_of(std::size_t kind) const { return kind / period * alike + kind % period; }
};

// Each of these throws `Fault`. Cells are numbered row by row.

/// Throws if a tiling of that many cells is too large.
void limit_cells(double count);

// Sayed's structures, which take their size from the width of a cell.
Shell make_wall(std::size_t columns, std::size_t rows, double width, Grid grid);
Shell make_column(std::size_t columns, std::size_t rows, double width, Grid grid);
Shell make_star(std::size_t columns, std::size_t rings, double width, Grid grid);
Shell make_dome(std::size_t columns, double width, Grid grid);

/// `surface` is not called after this returns.
Shell shell_on_surface(const Surface& surface, std::size_t columns, std::size_t rows, Grid grid);

Shell shell_on_mesh(const Mesh& mesh, Grid grid);

}  // namespace sgen::surface
