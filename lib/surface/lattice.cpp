#include "surface/lattice.hpp"

#include <fmt/format.h>

#include "base/source.hpp"
#include "base/text.hpp"

namespace sgen::surface {
namespace {

// A circle in such steps is short of its area by a five-hundredth.
constexpr double step_degrees = 6;
// The corners of all cells are held at once, to measure the gaps.
constexpr std::size_t max_cells = 1'000'000;

// Exact at both ends, and where the ends are equal, so that a pole stays one point.
Vec3 between(Vec3 a, Vec3 b, double t) { return t == 1 ? b : a + (b - a) * t; }

Post between(const Post& a, const Post& b, double t) {
  return {between(a.foot, b.foot, t), between(a.outward, b.outward, t)};
}

// Whether the hexagons of a grid have corners at both ends of an axis, with which they reach between their neighbours.
bool interlocks(Grid grid, std::size_t axis) { return grid == (axis == 0 ? Grid::flat_hex : Grid::hex); }

}  // namespace

const Ring& corners_of(Grid grid) {
  static const Ring hexagon{{0, -0.5}, {0.5, -0.25}, {0.5, 0.25}, {0, 0.5}, {-0.5, 0.25}, {-0.5, -0.25}};
  static const Ring flat_hexagon{{0.5, 0}, {0.25, 0.5}, {-0.25, 0.5}, {-0.5, 0}, {-0.25, -0.5}, {0.25, -0.5}};
  return grid == Grid::square ? unit_square().rings[0] : grid == Grid::hex ? hexagon : flat_hexagon;
}

void limit_cells(double count) {
  if (count <= max_cells) return;
  throw Fault(fmt::format("this tiling would have {:.15g} cells, and the limit is {}; use fewer", count,
                          with_commas(max_cells)));
}

std::size_t Lattice::steps_for(double degrees, Grid grid, std::size_t axis) {
  const double unit = grid == Grid::square ? 1 : interlocks(grid, axis) ? 3 : 2;
  return static_cast<std::size_t>(unit * std::max(1.0, std::ceil(degrees / step_degrees / unit - 1e-6)));
}

std::size_t Lattice::span(std::size_t axis) const {
  const Run& run = runs[axis];
  if (grid == Grid::square || run.is_closed) return run.cells * run.steps;
  return run.cells * run.steps + (interlocks(grid, axis)     ? run.steps / 3
                                  : runs[1 - axis].cells > 1 ? run.steps / 2
                                                             : 0);
}

Vec2 Lattice::extent() const {
  const auto along = [&](std::size_t axis) {
    return interlocks(grid, axis) ? runs[axis].steps / 3 * 4 : runs[axis].steps;
  };
  return {static_cast<double>(along(0)), static_cast<double>(along(1))};
}

Vec2 Lattice::start_of(std::size_t column, std::size_t row) const {
  const std::size_t shift = grid == Grid::hex && row % 2 == 1 ? runs[0].steps / 2 : 0;
  const std::size_t lift = grid == Grid::flat_hex && column % 2 == 1 ? runs[1].steps / 2 : 0;
  return {static_cast<double>(column * runs[0].steps + shift),
          static_cast<double>((counts_down ? runs[1].cells - 1 - row : row) * runs[1].steps + lift)};
}

void Lattice::require_even_rounds() const {
  for (std::size_t axis = 0; axis < 2; ++axis) {
    if (!interlocks(grid, axis) || !runs[axis].is_closed || runs[axis].cells % 2 == 0) continue;
    throw Fault(axis == 0
                    ? "hexagons with flat tops meet around a ring only if there is an even number of them; add one"
                    : "this surface closes in v, where hexagons meet only after an even number of rows; make nv even");
  }
}

Post Lattice::post_at(Vec2 place) const {
  const auto locate = [&](std::size_t axis, double at) {
    const auto steps = static_cast<double>(span(axis));
    if (runs[axis].is_closed) at -= steps * std::floor(at / steps);
    const double before = std::clamp(std::floor(at), 0.0, steps - 1);
    return std::pair(static_cast<std::size_t>(before), at - before);
  };
  const auto [i, s] = locate(0, place.x);
  const auto [j, t] = locate(1, place.y);
  return between(between(post(i, j), post(i + 1, j), s), between(post(i, j + 1), post(i + 1, j + 1), s), t);
}

Block block_of(const std::shared_ptr<const Lattice>& lattice, std::size_t column, std::size_t row) {
  Block block;
  block.post = [lattice](Vec2 place) { return lattice->post_at(place); };
  block.shares_chart = true;
  block.extent = lattice->extent();
  block.center = lattice->start_of(column, row) + block.extent * 0.5;
  block.is_creased = {!lattice->runs[0].is_straight, !lattice->runs[1].is_straight};
  block.unrolled = {block.center.x / block.extent.x, block.center.y / block.extent.y};
  if (lattice->grid != Grid::square) block.outline = corners_of(lattice->grid);
  const auto number = [&](std::size_t axis, double at) {
    const auto step = static_cast<std::uint64_t>(at);
    return lattice->runs[axis].is_closed ? step % lattice->span(axis) : step;
  };
  for (const Vec2& corner : block.corners()) {
    block.names.push_back(number(0, block.center.x + corner.x * block.extent.x) << 32 |
                          number(1, block.center.y + corner.y * block.extent.y));
  }
  return block;
}

}  // namespace sgen::surface
