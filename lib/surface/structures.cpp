// Sayed's four structures. All cells of a row are alike, so a row is described by its first cell.

#include <fmt/format.h>

#include <numbers>

#include "base/angles.hpp"
#include "base/exponentials.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "surface/lattice.hpp"

namespace sgen::surface {
namespace {

// From one cell of width 1 to the next, along x and y. The width of a hexagon is that between its flat sides.
Vec2 pitch_of(Grid grid) {
  constexpr double close = std::numbers::sqrt3 / 2;
  return {grid == Grid::flat_hex ? close : 1, grid == Grid::hex ? close : 1};
}

double radius_of(std::size_t columns, double width, Grid grid) {
  return static_cast<double>(columns) * width * pitch_of(grid).x / (2 * std::numbers::pi);
}

// Sayed's s: how much larger each ring is than the last.
double growth_of(std::size_t columns, Grid grid) {
  const double diameter = 2 * radius_of(columns, 1, grid), height = pitch_of(grid).y;
  if (diameter > height) return (diameter + height) / (diameter - height);
  throw Fault(fmt::format("a ring of {} cells would reach across its own centre; use 4 or more", columns));
}

// `move_to(column)` takes a row's first cell to the others.
Shell shell_of_rows(Lattice rows, double width, double growth, const std::function<Transform(double)>& move_to) {
  if (!(largest_component(rows.post(0, 0).foot) + largest_component(rows.post(0, rows.span(1)).foot) <=
            max_coordinate &&
        width >= 1 / max_coordinate)) {
    throw Fault("this tiling is too large or too small to be written; check its width and its number of rows");
  }
  const std::size_t columns = rows.runs[0].cells;
  const double across_corners = width * 2 / std::numbers::sqrt3;
  const Vec2 size{rows.grid == Grid::flat_hex ? across_corners : width,
                  rows.grid == Grid::hex ? across_corners : width};
  const std::size_t period = rows.grid == Grid::flat_hex ? std::min<std::size_t>(columns, 2) : 1;
  const double lift = rows.counts_down ? -0.5 : 0.5;  // in rows, of a column that is shifted
  Shell shell{.count = columns * rows.runs[1].cells, .alike = columns, .period = period, .widening = size.x / width};
  shell.block = [=, lattice = std::make_shared<const Lattice>(std::move(rows))](std::size_t cell) {
    const std::size_t row = cell / columns, column = cell % columns;
    Block block = block_of(lattice, column, row);
    block.center.x = lattice->start_of(0, row).x + block.extent.x / 2;
    block.kind = row * period + column % period;
    block.turn = move_to(static_cast<double>(column));
    block.size = size * power(growth, static_cast<double>(row) + lift * static_cast<double>(column % period));
    return block;
  };
  return shell;
}

Lattice lattice_of(std::size_t columns, std::size_t rows, Grid grid, double degrees_in_a_row = 0) {
  limit_cells(static_cast<double>(columns) * static_cast<double>(rows));
  return {grid, {{{columns, Lattice::steps_for(0, grid, 0)}, {rows, Lattice::steps_for(degrees_in_a_row, grid, 1)}}}};
}

// `meridian(v)` is the post in the half-plane of the first cell's middle, v rows from the first post. The cells go
// round anticlockwise, or clockwise if `sense` is -1.
Shell turned(Lattice lattice, double width, double growth, double sense, const std::function<Post(double)>& meridian) {
  Lattice::Run& around = lattice.runs[0];
  const auto columns = static_cast<double>(around.cells);
  // The steps of a hexagonal grid put a post in the middle of each cell.
  around = {around.cells, Lattice::steps_for(360 / columns, lattice.grid == Grid::square ? Grid::hex : lattice.grid, 0),
            true};
  lattice.require_even_rounds();
  const auto about_z = [sense](double step, double steps) {
    const auto [sine, cosine] = turn_fraction(sense * step, steps);
    return Transform{{}, {{{cosine, sine, 0}, {-sine, cosine, 0}, {0, 0, 1}}}};
  };
  std::vector<Transform> turns;
  for (std::size_t i = 0; i <= lattice.span(0); ++i) {
    turns.push_back(about_z(static_cast<double>(i) - lattice.extent().x / 2, static_cast<double>(lattice.span(0))));
  }
  std::vector<Post> posts;
  for (std::size_t j = 0; j <= lattice.span(1); ++j) {
    posts.push_back(meridian(static_cast<double>(j) / static_cast<double>(lattice.runs[1].steps)));
  }
  lattice.post = [turns = std::move(turns), posts = std::move(posts)](std::size_t i, std::size_t j) {
    return Post{turns[i].vector(posts[j].foot), turns[i].vector(posts[j].outward)};
  };
  return shell_of_rows(std::move(lattice), width, growth, [=](double column) { return about_z(column, columns); });
}

}  // namespace

Shell make_wall(std::size_t columns, std::size_t rows, double width, Grid grid) {
  Lattice lattice = lattice_of(columns, rows, grid);
  const Vec2 step{width * pitch_of(grid).x / static_cast<double>(lattice.runs[0].steps),
                  width * pitch_of(grid).y / static_cast<double>(lattice.runs[1].steps)};
  lattice.post = [step, middle = static_cast<double>(lattice.span(0)) / 2](std::size_t i, std::size_t j) {
    return Post{{(static_cast<double>(i) - middle) * step.x, 0, static_cast<double>(j) * step.y}, {0, -1, 0}};
  };
  Shell shell = shell_of_rows(std::move(lattice), width, 1, [=](double column) {
    return Transform{{column * width * pitch_of(grid).x, 0, 0}};
  });
  shell.is_flat = true;
  return shell;
}

Shell make_column(std::size_t columns, std::size_t rows, double width, Grid grid) {
  Lattice lattice = lattice_of(columns, rows, grid);
  lattice.runs[1].is_straight = true;
  return turned(std::move(lattice), width, 1, 1, [&](double v) {
    return Post{{0, -radius_of(columns, width, grid), v * width * pitch_of(grid).y}, {0, -1, 0}};
  });
}

Shell make_star(std::size_t columns, std::size_t rings, double width, Grid grid) {
  const double growth = growth_of(columns, grid);
  const double radius = radius_of(columns, width, grid);
  // With y pointing away from the centre and z up, x runs clockwise.
  return turned(lattice_of(columns, rings, grid), width, growth, -1, [&](double v) {
    const double middle = grid == Grid::hex ? 2.0 / 3 : 0.5;
    const double reach =
        grid == Grid::square ? (radius - width / 2) * power(growth, v) : radius * power(growth, v - middle);
    return Post{{0, reach, 0}, {0, 0, 1}};
  });
}

Shell make_dome(std::size_t columns, double width, Grid grid) {
  const double growth = growth_of(columns, grid);
  const std::size_t rings = columns / 4;
  if (rings == 0) throw Fault("a dome has a quarter as many rings as cells in a ring; use 4 cells or more");
  // This is Sayed's equation 5.15.
  const double radius = radius_of(columns, width, grid) * power(growth, static_cast<double>(rings) - 1);
  Lattice lattice = lattice_of(columns, rings, grid, 90 - 90 / growth);
  lattice.runs[1].steps += grid == Grid::square ? lattice.runs[1].steps % 2 : 0;
  lattice.counts_down = true;
  return turned(std::move(lattice), width, growth, 1, [&](double v) {
    const auto [sine, cosine] = sine_cosine(90 * power(growth, -v));
    const Vec3 outward{0, -sine, cosine};
    return Post{outward * radius, outward};
  });
}

}  // namespace sgen::surface
