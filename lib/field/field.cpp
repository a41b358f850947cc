#include "field/field.hpp"

#include <fmt/format.h>

#include <atomic>
#include <numbers>
#include <utility>

#include "base/exponentials.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "field/sampler.hpp"

namespace sgen::field {
namespace {

// Rounds up to two significant digits.
double tidy_above(double size) {
  const double unit = power(10, std::floor(logarithm(size) / std::numbers::ln10) - 1);
  return std::ceil(size / unit) * unit;
}

}  // namespace

Solid evaluate(std::span<const Term> terms, std::span<const Step> steps, const Grid& grid) {
  const Field field(terms, steps, grid.frame);
  const Bounds bounds = field.bounds();
  if (bounds.empty()) return {std::make_shared<Mesh>(), grid.frame, "marching cubes"};
  if (!(bounds.reach() <= max_coordinate && grid.cell <= max_coordinate)) {
    throw Fault(
        fmt::format("this field reaches beyond the limit of {}; check its sizes and amplitudes", max_coordinate));
  }
  // Vertices must also stay apart where the field lies in the world.
  const double finest = std::max(largest_component(bounds.size()) / (max_field_span - 4 * block_cells),
                                 1e-11 * (bounds.reach() + largest_component(grid.frame.origin)));
  Sampler sampler(field, bounds, std::max(grid.cell, finest));
  const double enough = std::max(finest, sampler.find_blocks());
  if (enough > grid.cell) {
    throw Fault(
        fmt::format("a cell of {:g} is too fine for this field, which may have {} cells near its surface and {} "
                    "along a side; use a cell of {:.2g} or more",
                    grid.cell, with_commas(max_field_cells), with_commas(max_field_span), tidy_above(enough)));
  }
  return {std::make_shared<Mesh>(std::move(sampler).surface(grid.has_smooth_borders)), grid.frame, "marching cubes"};
}

}  // namespace sgen::field
