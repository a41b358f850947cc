#pragma once

#include <fmt/ranges.h>

#include "base/angles.hpp"
#include "outline/rings.hpp"
#include "support/support.hpp"

namespace sgen::test {

// Rings as maps have them, and the area within.
struct Untidy {
  explicit Untidy(Dice& dice) {
    if (dice.whole(0, 1) == 0) {
      make_star(dice);
    } else {
      make_blocks(dice);
    }
    area = signed_area(rings[0]);
    for (std::size_t i = 1; i < rings.size(); ++i) area -= std::abs(signed_area(rings[i]));
    const auto [sine, cosine] = sine_cosine(dice.pick({0.0, 45.0, dice.between(0, 360)}));
    const Vec2 far = dice.pick({Vec2(), Vec2{691'000.25, 5'334'000.5}});
    for (Ring& ring : rings) {
      ring = littered(ring, dice, rings.size() == 1);
      for (Vec2& point : ring) point = far + Vec2{point.x * cosine - point.y * sine, point.x * sine + point.y * cosine};
      if (dice.whole(0, 1) == 0) std::reverse(ring.begin(), ring.end());
    }
  }

  void make_star(Dice& dice) {
    Ring& outer = rings.emplace_back();
    const int count = dice.whole(6, 16);
    for (int i = 0; i < count; ++i) {
      const auto [sine, cosine] = turn_fraction(i + dice.between(0, 0.6), count);
      outer.push_back(Vec2{cosine, sine} * dice.between(8, 20));
    }
    const Vec2 tip = dice.pick({outer[0], (outer[0] + outer[1]) * 0.5, outer[0] * 0.5});
    if (dice.whole(0, 2) > 0) rings.push_back({tip, outline::left_of(tip) * 0.05, outline::left_of(tip) * -0.05});
  }

  // Whole numbers make many events of the skeleton happen at once.
  void make_blocks(Dice& dice) {
    const int count = dice.whole(1, 6);
    Ring low, high;
    for (int i = 0; i < count; ++i) {
      const double down = -2.0 * dice.whole(1, 3), up = 2.0 * dice.whole(1, 3);
      low.insert(low.end(), {{4.0 * i, down}, {4.0 * i + 4, down}});
      high.insert(high.begin(), {{4.0 * i + 4, up}, {4.0 * i, up}});
    }
    low.insert(low.end(), high.begin(), high.end());
    rings.push_back(low);
    const double left = dice.pick({0.0, 1.0});
    if (dice.whole(0, 1) == 0)
      rings.push_back(
          dice.pick({Ring{{left, -1}, {3, -1}, {3, 1}, {left, 1}}, Ring{{left, 0}, {2, -1}, {3, 0}, {2, 1}}}));
  }

  static Ring littered(const Ring& ring, Dice& dice, bool may_stray) {
    Ring more;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec2 edge = ring[(i + 1) % ring.size()] - ring[i];
      const double stray = may_stray ? dice.pick({0.0, 1e-12, 1e-9, -1e-7, 1e-6}) : 0;
      more.push_back(ring[i]);
      const double part = dice.pick({-1.0, -1.0, -1.0, 0.0, 1e-5, 1e-3, 0.5});
      if (part >= 0) more.push_back(ring[i] + edge * part + outline::left_of(edge) * (part > 0 ? stray : 0));
    }
    return more;
  }

  std::string root() const {
    Words texts;
    for (const Ring& ring : rings) {
      Words points;
      for (const Vec2& point : ring) points.push_back(fmt::format("[{}, {}]", point.x, point.y));
      texts.push_back(fmt::format("[{}]", fmt::join(points, ", ")));
    }
    return fmt::format("polygon({}, [{}])", texts[0], fmt::join(texts.begin() + 1, texts.end(), ", "));
  }

  std::vector<Ring> rings;
  double area = 0;
};

// The area that a solid hides from above.
inline double cover_of(const Mesh& mesh) {
  double area = 0;
  for (const Section& section : mesh.sections) {
    for (const Triangle& triangle : section.triangles)
      area += std::max(0.0, area_vector(mesh.positions, section, triangle).z);
  }
  return area;
}

}  // namespace sgen::test
