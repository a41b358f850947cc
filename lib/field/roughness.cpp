#include "field/roughness.hpp"

namespace sgen::field {
namespace {

struct Octave {
  double weight, frequency;
  Vec3 shift;  // so that the two lattices share no plane
};
constexpr std::array<Octave, 2> octaves{{{0.72, 1, {0.31, 0.57, 0.83}}, {0.28, 2.63, {0.77, 0.19, 0.43}}}};

// Coordinates along one axis, as the lattice planes around each and how far it has faded from one to the other.
struct Axis {
  void add(double coordinate) {
    const double plane = std::floor(coordinate);
    if (plane_count == 0 || planes[plane_count - 1] < plane) planes[plane_count++] = plane;
    if (planes[plane_count - 1] == plane) planes[plane_count++] = plane + 1;
    const double t = coordinate - plane;
    before[count] = plane_count - 2;
    fades[count++] = t * t * t * (t * (t * 6 - 15) + 10);
  }
  double blend(std::size_t i, const double* values, std::size_t stride) const {
    const double low = values[before[i] * stride];
    return low + (values[(before[i] + 1) * stride] - low) * fades[i];
  }

  static constexpr std::size_t most_planes = 2 * block_side;
  std::array<double, most_planes> planes{};
  std::array<double, block_side> fades{};
  std::array<std::size_t, block_side> before{};
  std::size_t count = 0, plane_count = 0;
};

// Calls `take(i, value)` for each point of the grid. Blending one axis at a time hashes each lattice point once.
template <class Take>
void noise_on(Address key, const std::array<Axis, 3>& axes, const Take& take) {
  const auto& [x, y, z] = axes;
  constexpr std::size_t layer = block_side * block_side;
  std::array<double, Axis::most_planes * layer> layers;
  for (std::size_t k = 0; k < z.plane_count; ++k) {
    std::array<double, Axis::most_planes * block_side> rows;
    for (std::size_t j = 0; j < y.plane_count; ++j) {
      const Address line = key.numbered(z.planes[k]).numbered(y.planes[j]);
      std::array<double, Axis::most_planes> corners;
      for (std::size_t i = 0; i < x.plane_count; ++i) corners[i] = 2 * line.numbered(x.planes[i]).fraction() - 1;
      for (std::size_t i = 0; i < x.count; ++i) rows[j * block_side + i] = x.blend(i, corners.data(), 1);
    }
    for (std::size_t j = 0; j < y.count; ++j) {
      for (std::size_t i = 0; i < x.count; ++i) layers[k * layer + j * x.count + i] = y.blend(j, &rows[i], block_side);
    }
  }
  const std::size_t area = x.count * y.count;
  for (std::size_t k = 0; k < z.count; ++k) {
    for (std::size_t i = 0; i < area; ++i) take(k * area + i, z.blend(k, &layers[i], layer));
  }
}

double on_lattice(const Step& step, const Octave& octave, std::size_t axis, double coordinate) {
  // Beyond this, a double cannot tell one plane from the next.
  constexpr double farthest = 0x1p50;
  return std::clamp(coordinate * octave.frequency / step.wavelength + octave.shift[axis], -farthest, farthest);
}

// Between lattice planes the noise is monotone along each axis, so its extremes lie on them or on the box's sides.
Range octave_within(const Step& step, std::size_t octave, const Bounds& box) {
  std::array<Axis, 3> axes;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const double low = on_lattice(step, octaves[octave], axis, box.min[axis]);
    const double high = on_lattice(step, octaves[octave], axis, box.max[axis]);
    if (high - low > 2) return {-1, 1};
    axes[axis].add(low);
    for (int plane = 1; std::floor(low) + plane < high; ++plane) axes[axis].add(std::floor(low) + plane);
    axes[axis].add(high);
  }
  Range range{1, -1};
  noise_on(step.noise.child(octave), axes, [&](std::size_t /*point*/, double value) {
    range = {std::min(range.low, value), std::max(range.high, value)};
  });
  return range;
}

}  // namespace

Range roughness_within(const Step& step, const Bounds& box) {
  Range sum;
  for (std::size_t octave = 0; octave < octaves.size(); ++octave) {
    const Range range = octave_within(step, octave, box);
    const double amplitude = step.amount * octaves[octave].weight;
    sum = {sum.low + amplitude * range.low, sum.high + amplitude * range.high};
  }
  return sum;
}

void add_roughness(const Step& step, const Block& block, Samples& distance) {
  for (std::size_t octave = 0; octave < octaves.size(); ++octave) {
    std::array<Axis, 3> axes;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      for (const double tick : block.ticks[axis]) axes[axis].add(on_lattice(step, octaves[octave], axis, tick));
    }
    const double amplitude = step.amount * octaves[octave].weight;
    noise_on(step.noise.child(octave), axes, [&](std::size_t i, double value) { distance[i] += amplitude * value; });
  }
}

}  // namespace sgen::field
