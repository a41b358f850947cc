#include "map/swapped_axes.hpp"

#include "base/angles.hpp"

namespace sgen {
namespace {

// How many corners there are, and how many are right angles with the latitude read from x, and from y.
struct Corners {
  void add(const Ring& ring) {
    if (ring.size() < 4) return;
    const Vec2 squeeze{sine_cosine(ring[0].y).cosine, sine_cosine(ring[0].x).cosine};
    for (std::size_t i = 2; i < ring.size(); ++i) {
      ++count;
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const auto metres = [&](Vec2 v) { return axis == 1 ? Vec2{v.x * squeeze.x, v.y} : Vec2{v.x, v.y * squeeze.y}; };
        const Vec2 in = metres(ring[i - 1] - ring[i - 2]), out = metres(ring[i] - ring[i - 1]);
        right[axis] += std::abs(dot(in, out)) < 0.035 * length(in) * length(out) ? 1 : 0;
      }
    }
  }

  bool say_swapped() const { return 2 * right[0] > count && right[0] > 3 * right[1]; }

  std::size_t count = 0;
  std::array<std::size_t, 2> right{};
};

}  // namespace

bool judge_order(MapFile& file) {
  const std::vector<Feature>& features = file.layers[0].features;
  Corners corners;
  for (const Feature& feature : features) {
    for (const std::vector<Ring>& polygon : feature.polygons) {
      if (!polygon.empty() && corners.count < 10'000) corners.add(polygon[0]);
    }
  }
  const Bounds box = extent_of(file.layers[0]);
  const Vec2 reach{std::max(-box.min.x, box.max.x), std::max(-box.min.y, box.max.y)};
  if (box.empty() || reach.x > 90 || reach.y > 180) return false;
  // As metres, the whole map would be smaller than a shed.
  if (reach.y > 90) return length(box.size()) < 3;
  const bool is_polar = box.max.y < -60 || box.min.y > 80;
  file.looks_swapped = corners.say_swapped() && corners.count >= 40;
  return corners.say_swapped() && is_polar;
}

}  // namespace sgen
