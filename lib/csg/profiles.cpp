// Booleans of profiles are those of their prisms, so flush edges behave alike in both.

#include <map>
#include <set>

#include "csg/boolean.hpp"
#include "mesh/primitives.hpp"

namespace sgen {

Profile combine_profiles(const Profile& first, const Profile& second, Role role) {
  Bounds box;
  for (const Profile* profile : {&first, &second}) {
    for (const Vec2& point : profile->points()) box.add(Vec3{point.x, point.y, 0});
  }
  if (box.empty()) return {};
  const Transform upright = Transform().scaled({1, 1, largest_component(box.size())});
  const std::array prisms{make_prism(first, {}, 1), make_prism(second, {}, 1)};
  const std::array<Placement, 2> solids{{{prisms.data(), upright}, {&prisms[1], upright}}};
  const Solid result =
      evaluate_boolean(std::array<Term, 3>{{{}, {.solid = solids.data()}, {0, role, &solids[1]}}}, Kernel::automatic);

  // The outline of the top is the edges that only one of its faces has.
  std::set<std::pair<Index, Index>> edges;
  for (const Section& section : result.mesh->sections) {
    for (const Triangle& triangle : section.triangles) {
      if (section.wedges[triangle[0]].normal.z < 0.5) continue;
      for (std::size_t i = 0; i < 3; ++i) {
        const Index from = section.wedges[triangle[i]].vertex;
        const Index to = section.wedges[triangle[(i + 1) % 3]].vertex;
        if (edges.erase({to, from}) == 0) edges.emplace(from, to);
      }
    }
  }
  // Where outlines touch at a point, several edges may leave one vertex.
  std::multimap<Index, Index> onward(edges.begin(), edges.end());
  Profile profile;
  while (!onward.empty()) {
    Ring& ring = profile.rings.emplace_back();
    const Index start = onward.begin()->first;
    for (auto step = onward.begin(); step != onward.end();) {
      const auto [from, to] = *step;
      const Vec3 point = result.frame.point(result.mesh->positions[from]);
      ring.push_back({point.x, point.y});
      onward.erase(step);
      step = to == start ? onward.end() : onward.find(to);
    }
  }
  return profile;
}

}  // namespace sgen
