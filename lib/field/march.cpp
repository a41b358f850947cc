#include "field/march.hpp"

#include "field/cases.hpp"

namespace sgen::field {
namespace {

constexpr std::array<std::size_t, 3> strides{1, block_side, block_side* block_side};
// Vertices keep this share of a cell away from the samples, so that no two coincide and no triangle lacks area.
constexpr double least_share = 0.01;

class Marcher {
 public:
  Marcher(Cell corner, const Block& block, const Values& values) : corner_(corner), block_(block), values_(values) {
    vertex_on_.fill(none);
  }

  void add_cell(std::size_t first, const Case& surface) {
    for (std::size_t i = 0; i < surface.count; ++i) {
      Triangle& triangle = patch.triangles.emplace_back();
      std::size_t nearest = 0;
      double least = Bounds::far;
      for (std::size_t j = 0; j < 3; ++j) {
        const auto [corner, axis] = surface.triangles[i][j];
        const std::size_t from = first + (corner & 1U) + (corner >> 1U & 1U) * strides[1] + (corner >> 2U) * strides[2];
        triangle[j] = vertex(from, axis);
        for (const std::size_t end : {from, from + strides[axis]}) {
          if (std::abs(values_.distance[end]) < least) least = std::abs(values_.distance[nearest = end]);
        }
      }
      patch.looks.push_back(static_cast<Index>(values_.look[nearest]));
    }
  }

  Patch patch;

 private:
  static constexpr std::uint16_t none = 0xFFFF;

  Index vertex(std::size_t from, std::size_t axis) {
    std::uint16_t& index = vertex_on_[3 * from + axis];
    if (index != none) return index;
    index = static_cast<std::uint16_t>(patch.positions.size());
    const std::array<std::size_t, 3> at{from % block_side, from / block_side % block_side, from / strides[2]};
    const double first = values_.distance[from];
    const double share =
        std::clamp(first / (first - values_.distance[from + strides[axis]]), least_share, 1 - least_share);
    Vec3& position = patch.positions.emplace_back();
    std::uint64_t key = axis + 1;
    bool is_shared = false;
    for (std::size_t i = 0; i < 3; ++i) {
      position[i] = block_.ticks[i][at[i]];
      key = key << 20U | (corner_[i] + at[i]);
      is_shared = is_shared || (i != axis && at[i] % block_cells == 0);
    }
    position[axis] += share * (block_.ticks[axis][at[axis] + 1] - position[axis]);
    patch.keys.push_back(is_shared ? key : 0);
    return index;
  }

  Cell corner_;
  const Block& block_;
  const Values& values_;
  std::array<std::uint16_t, 3 * block_samples> vertex_on_;
};

}  // namespace

Patch march(Cell corner, const Block& block, const Values& values) {
  // One bit for each sample of a row, so that rows that the surface misses cost next to nothing.
  std::array<unsigned, block_side * block_side> rows{};
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t x = 0; x < block_side; ++x)
      rows[row] |= (values.distance[row * block_side + x] > 0 ? 1U : 0U) << x;
  }
  const std::array<Case, 256>& cases = marching_cases();
  Marcher marcher(corner, block, values);
  for (std::size_t z = 0; z < block_cells; ++z) {
    for (std::size_t y = 0; y < block_cells; ++y) {
      const std::size_t row = z * block_side + y;
      const unsigned a = rows[row], b = rows[row + 1], c = rows[row + block_side], d = rows[row + block_side + 1];
      if ((a | b | c | d) == 0 || (a & b & c & d) == (1U << block_side) - 1) continue;
      for (std::size_t x = 0; x < block_cells; ++x) {
        const unsigned inside = (a >> x & 3U) | (b >> x & 3U) << 2U | (c >> x & 3U) << 4U | (d >> x & 3U) << 6U;
        marcher.add_cell(row * block_side + x, cases[inside]);
      }
    }
  }
  return std::move(marcher.patch);
}

}  // namespace sgen::field
