// Most of a grid is far from the surface. An octree finds the rest by interval arithmetic: a cube whose range of values
// excludes zero is dropped, and in the others the solids that cannot matter are pruned from the formula (Duff,
// "Interval arithmetic and recursive subdivision for implicit functions and constructive solid geometry", 1992).

#include "field/sampler.hpp"

#include <algorithm>
#include <atomic>
#include <bit>
#include <utility>

#include "base/exponentials.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"

namespace sgen::field {
namespace {

// Samples lie off the round numbers, in cells. On a face that two solids share the field is zero, and a sample there
// would leave a slit or a skin.
constexpr Vec3 grid_shift{0.4142135623, 0.4494897427, 0.6055512754};
// Values are clamped to this many cells, since only those beside the surface place a vertex.
constexpr double margin_in_cells = 2;
constexpr std::size_t most_blocks = max_field_cells / (block_cells * block_cells * block_cells);
constexpr std::size_t cubes_in_a_task = 32;

}  // namespace

Sampler::Sampler(const Field& field, const Bounds& bounds, double cell) : field_(field), cell_(cell) {
  for (std::size_t axis = 0; axis < 3; ++axis) {
    first_[axis] = (std::floor(bounds.min[axis] / cell / block_cells) - 1) * block_cells;
    spans_[axis] = static_cast<std::uint32_t>(bounds.max[axis] / cell - first_[axis]) + 2;
  }
}

double Sampler::find_blocks() {
  std::uint32_t side = std::bit_ceil(std::max({spans_[0], spans_[1], spans_[2]}));
  cubes_ = {{{}, field_.formula}};
  for (; side > block_cells; side /= 2) {
    const Blocks blocks(cubes_.size(), cubes_in_a_task);
    std::vector<std::vector<Cube>> halves(blocks.size());
    std::atomic<std::size_t> count = 0;
    blocks.each([&](std::size_t task, std::size_t i) {
      if (count <= most_blocks) count += halve(cubes_[i], side / 2, halves[task]);
    });
    if (count > most_blocks) {
      // The number of cubes grows with the square of the resolution once they follow the surface, and with its cube
      // before.
      const double room = 0.7 * most_blocks / static_cast<double>(cubes_.size());
      return cell_ * side / block_cells / power(room, room > 1 ? 1.0 / 3 : 0.5);
    }
    cubes_.clear();
    for (std::vector<Cube>& some : halves) std::move(some.begin(), some.end(), std::back_inserter(cubes_));
  }
  return 0;
}

Mesh Sampler::surface(bool has_smooth_borders) && {
  const auto order = [](const Cube& cube) { return std::tie(cube.corner[2], cube.corner[1], cube.corner[0]); };
  std::sort(cubes_.begin(), cubes_.end(), [&](const Cube& a, const Cube& b) { return order(a) < order(b); });
  std::vector<Patch> patches(cubes_.size());
  parallel_each(cubes_.size(), [&](std::size_t i) { patches[i] = patch_of(std::exchange(cubes_[i], {})); });
  Mesh mesh = join(std::move(patches), field_.looks, {{}, cell_, has_smooth_borders});
  mesh.source_slot_count = field_.slots.layout.count();
  return mesh;
}

double Sampler::tick(std::size_t axis, std::size_t index) const {
  return (first_[axis] + static_cast<double>(index) + grid_shift[axis]) * cell_;
}

std::size_t Sampler::halve(const Cube& cube, std::uint32_t side, std::vector<Cube>& kept) const {
  const std::size_t before = kept.size();
  for (std::uint32_t octant = 0; octant < 8; ++octant) {
    Cell corner = cube.corner;
    Bounds box;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      corner[axis] += (octant >> axis & 1U) * side;
      box.min[axis] = tick(axis, corner[axis]);
      box.max[axis] = tick(axis, corner[axis] + side);
    }
    if (corner[0] >= spans_[0] || corner[1] >= spans_[1] || corner[2] >= spans_[2]) continue;
    // Both are widened beyond any rounding.
    Formula formula = narrowed(cube.formula, box.widened(0.01 * cell_), 1.01 * margin_in_cells * cell_);
    if (formula.range.low <= 0 && formula.range.high >= 0) kept.push_back({corner, std::move(formula)});
  }
  return kept.size() - before;
}

Patch Sampler::patch_of(const Cube& cube) const {
  Block block;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    for (std::size_t i = 0; i < block_side; ++i) block.ticks[axis][i] = tick(axis, cube.corner[axis] + i);
  }
  std::size_t i = 0;
  for (const double z : block.ticks[2]) {
    for (const double y : block.ticks[1]) {
      for (const double x : block.ticks[0]) block.points.x[i] = x, block.points.y[i] = y, block.points.z[i++] = z;
    }
  }
  Values values;
  sample(cube.formula, block, values);
  const double margin = margin_in_cells * cell_;
  for (double& value : values.distance) value = value < -margin ? -margin : value > margin ? margin : value;
  return march(cube.corner, block, values);
}

}  // namespace sgen::field
