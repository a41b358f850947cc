#pragma once

#include <set>
#include <string>
#include <vector>

#include "mesh/vector.hpp"

namespace sgen::test {

/// An OBJ file, read and measured without the library's reader or measures, so that it can judge them.
struct Obj {
  struct Corner {
    int vertex = -1, uv = -1, normal = -1;
  };
  struct Face {
    std::vector<Corner> corners;
    std::string material;
    std::string object;
  };

  explicit Obj(const std::string& text);

  Vec3 area_vector(const Face& face) const;
  double area() const;
  double volume() const;
  Bounds bounds() const;
  /// Closed, manifold by index along every edge and around every vertex, and with no face that lacks area.
  bool is_solid() const;
  int parts() const;
  int genus() const;
  std::set<std::string> materials() const;

  std::vector<Vec3> vertices, normals;
  std::vector<Vec2> uvs;
  std::vector<Face> faces;
};

}  // namespace sgen::test
