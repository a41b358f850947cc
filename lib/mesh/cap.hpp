#pragma once

#include <algorithm>

#include "mesh/builder.hpp"
#include "mesh/profile.hpp"

namespace sgen {

/// Closes a solid with `profile`, as `vertex` places it. `is_forward` says that it faces where it runs anticlockwise.
template <class Vertex>
void add_cap(MeshBuilder& builder, const Profile& profile, bool is_forward, const Vertex& vertex) {
  const std::vector<Vec2> points = profile.points();
  for (const std::vector<Index>& face : profile.faces()) {
    std::vector<Corner> corners;
    corners.reserve(face.size());
    for (const Index point : face) corners.push_back({vertex(points[point])});
    if (!is_forward) std::reverse(corners.begin(), corners.end());
    builder.add_face(corners);
  }
}

}  // namespace sgen
