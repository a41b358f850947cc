#pragma once

#include "surface/shell.hpp"

namespace sgen::surface {

/// Rows of cells on a net of posts, between which the surface is bilinear. Every corner of a cell is a post.
struct Lattice {
  /// One direction of it.
  struct Run {
    std::size_t cells = 1;
    std::size_t steps = 1;  ///< From one cell to the next.
    bool is_closed = false;
    bool is_straight = false;
  };

  /// The steps that follow a turn of `degrees` from one cell to the next, and meet the corners of the grid.
  static std::size_t steps_for(double degrees, Grid grid, std::size_t axis);

  /// The steps from the first post to the last, which is the first again where the run is closed.
  std::size_t span(std::size_t axis) const;
  /// The steps across one cell.
  Vec2 extent() const;
  /// The corner of a cell's box that has the least coordinates.
  Vec2 start_of(std::size_t column, std::size_t row) const;
  /// Throws `Fault` if the surface closes after an odd number of shifts.
  void require_even_rounds() const;
  /// Beyond an open border, the surface goes straight on.
  Post post_at(Vec2 place) const;

  Grid grid = Grid::square;
  std::array<Run, 2> runs;
  /// Whether the rows are counted against y.
  bool counts_down = false;
  /// For numbers from 0 to the spans.
  std::function<Post(std::size_t, std::size_t)> post;
};

/// The block of a cell, without its size.
Block block_of(const std::shared_ptr<const Lattice>& lattice, std::size_t column, std::size_t row);

}  // namespace sgen::surface
