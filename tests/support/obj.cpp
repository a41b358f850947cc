#include "support/obj.hpp"

#include <map>
#include <numeric>
#include <sstream>

namespace sgen::test {

Obj::Obj(const std::string& text) {
  std::istringstream lines(text);
  Face current;
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string kind;
    Vec3 v;
    words >> kind;
    if (kind.starts_with('v')) words >> v.x >> v.y >> v.z;
    if (kind == "v") vertices.push_back(v);
    if (kind == "vn") normals.push_back(v);
    if (kind == "vt") uvs.push_back({v.x, v.y});
    if (kind == "usemtl") words >> current.material;
    if (kind == "o") words >> current.object;
    if (kind != "f") continue;
    faces.push_back(current);
    for (std::string word; words >> word;) {
      std::istringstream fields(word);
      const auto next = [&] {
        std::string field;
        std::getline(fields, field, '/');
        return field.empty() ? -1 : std::stoi(field) - 1;
      };
      faces.back().corners.push_back({next(), next(), next()});
    }
  }
}

Vec3 Obj::area_vector(const Face& face) const {
  const auto at = [&](std::size_t i) {
    return vertices.at(face.corners[i].vertex) - vertices.at(face.corners[0].vertex);
  };
  Vec3 sum;
  for (std::size_t i = 2; i < face.corners.size(); ++i) sum += cross(at(i - 1), at(i)) / 2;
  return sum;
}

double Obj::area() const {
  double sum = 0;
  for (const Face& face : faces) sum += length(area_vector(face));
  return sum;
}

double Obj::volume() const {
  double sum = 0;
  for (const Face& face : faces) sum += dot(area_vector(face), vertices[face.corners[0].vertex] - vertices[0]) / 3;
  return sum;
}

Bounds Obj::bounds() const {
  Bounds box;
  for (const Vec3& vertex : vertices) box.add(vertex);
  return box;
}

bool Obj::is_solid() const {
  std::map<std::pair<int, int>, int> before;  // for each directed edge, the vertex before it in its face
  for (const Face& face : faces) {
    if (area_vector(face) == Vec3()) return false;
    const auto at = [&](std::size_t i) { return face.corners[i % face.corners.size()].vertex; };
    for (std::size_t i = 0; i < face.corners.size(); ++i) {
      if (!before.emplace(std::pair(at(i + 1), at(i + 2)), at(i)).second) return false;
    }
  }
  std::set<int> circled;
  while (!before.empty()) {
    const auto [center, start] = before.begin()->first;
    if (!circled.insert(center).second) return false;
    for (int spoke = start, turns = 0; turns == 0 || spoke != start; ++turns) {
      const auto edge = before.extract({center, spoke});
      if (!edge) return false;
      spoke = edge.mapped();
    }
  }
  return !faces.empty();
}

int Obj::parts() const {
  std::vector<int> parent(vertices.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto find = [&](int i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
  };
  for (const Face& face : faces) {
    for (const Corner& corner : face.corners) parent[find(corner.vertex)] = find(face.corners[0].vertex);
  }
  int count = 0;
  for (int i = 0; i < std::ssize(parent); ++i) count += parent[i] == i ? 1 : 0;
  return count;
}

int Obj::genus() const {
  std::ptrdiff_t corners = 0;
  for (const Face& face : faces) corners += std::ssize(face.corners);
  return parts() - static_cast<int>(std::ssize(vertices) - corners / 2 + std::ssize(faces)) / 2;
}

std::set<std::string> Obj::materials() const {
  std::set<std::string> names;
  for (const Face& face : faces) names.insert(face.material);
  return names;
}

}  // namespace sgen::test
