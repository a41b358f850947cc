#include "csg/operand.hpp"

#include <fmt/format.h>

#include <map>

#include "base/angles.hpp"
#include "base/cancellation_scope.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/triangulate.hpp"
#include "mesh/weld.hpp"

namespace sgen::csg {
namespace {

using Corners = std::array<Vec3, 3>;

std::string text_of(Vec3 point) { return fmt::format("({:.6g}, {:.6g}, {:.6g})", point.x, point.y, point.z); }

// The edges that are not run along equally often in both directions, with the difference.
std::map<Edge, int> unbalanced_edges(std::span<const Operand::Face> faces) {
  std::vector<std::pair<Edge, int>> passes;
  for (const Operand::Face& face : polled(faces)) {
    for (std::size_t i = 0; i < face.vertices.size(); ++i) {
      const Index from = face.vertices[i];
      const Index to = face.vertices[(i + 1) % face.vertices.size()];
      passes.push_back({{std::min(from, to), std::max(from, to)}, from < to ? 1 : -1});
    }
  }
  polled_sort(passes);
  std::map<Edge, int> unbalanced;
  int balance = 0;
  for (std::size_t i = 0; i < passes.size(); ++i) {
    balance += passes[i].second;
    if (i + 1 < passes.size() && passes[i + 1].first == passes[i].first) continue;
    if (balance != 0) unbalanced.emplace(passes[i].first, balance);
    balance = 0;
  }
  return unbalanced;
}

// Exporters repeat vertices along texture seams, and an include made of loose quads shares none.
void close_seams(const Mesh& mesh, std::vector<Operand::Face>& faces, double tolerance) {
  std::vector<Index> loose;
  std::vector<Vec3> points;
  for (const auto& [edge, balance] : unbalanced_edges(faces)) {
    for (const Index vertex : edge) points.push_back(mesh.positions[loose.emplace_back(vertex)]);
  }
  if (loose.empty()) return;
  const Welded welded = weld(points, tolerance);
  std::vector<Index> chosen(welded.positions.size());
  for (std::size_t i = 0; i < loose.size(); ++i) chosen[welded.index_of[i]] = loose[i];
  std::map<Index, Index> replacement;
  for (std::size_t i = 0; i < loose.size(); ++i) replacement[loose[i]] = chosen[welded.index_of[i]];
  for (Operand::Face& face : polled(faces)) {
    for (Index& vertex : face.vertices) vertex = replacement.contains(vertex) ? replacement[vertex] : vertex;
    drop_repeats(face.vertices);
  }
  std::erase_if(faces, [](const Operand::Face& face) { return face.vertices.size() < 3; });

  const std::map<Edge, int> open = unbalanced_edges(faces);
  if (open.empty()) return;
  const std::string where = text_of(mesh.positions[open.begin()->first[0]]);
  if (std::all_of(open.begin(), open.end(), [](const auto& entry) { return entry.second % 2 == 0; })) {
    throw Fault(fmt::format(
        "has faces that are wound against their neighbours, at {} of its mesh; make its normals consistent", where));
  }
  throw Fault(
      fmt::format("is open, not closed: it has a border of {}, at {} of its mesh; use a closed solid such as box()",
                  counted(open.size(), "edge"), where));
}

std::vector<Operand::Shell> into_shells(const Mesh& mesh, std::vector<Operand::Face> faces) {
  DisjointSets pieces(mesh.positions.size());
  for (const Operand::Face& face : polled(faces)) {
    for (const Index vertex : face.vertices) pieces.join(vertex, face.vertices[0]);
  }
  std::vector<Operand::Shell> shells;
  std::map<Index, std::size_t> numbers;
  for (Operand::Face& face : polled(faces)) {
    const std::size_t number = numbers.try_emplace(pieces.find(face.vertices[0]), shells.size()).first->second;
    if (number == shells.size()) shells.emplace_back();
    shells[number].faces.push_back(std::move(face));
  }
  return shells;
}

void add_triangles_if_warped(const Mesh& mesh, Operand::Face& face) {
  if (!face.section->is_warped) return;
  std::vector<Vec3> outline;
  for (const Index vertex : face.vertices) outline.push_back(mesh.positions[vertex]);
  if (!is_warped(outline)) return;
  triangulate_face(outline, face.triangles);
  for (Triangle& triangle : face.triangles) {
    for (Index& corner : triangle) corner = face.vertices[corner];
  }
}

// Whether a shell is what is left of a solid without thickness: its faces lie in one plane, and those that face one way
// cover as much as those that face the other. A single open face is not.
bool is_flat_solid(const Mesh& mesh, const Operand::Shell& shell, double tolerance) {
  Vec3 net, largest;
  for (const Operand::Face& face : shell.faces) {
    const Vec3 area =
        area_vector(face.vertices.size(), [&](std::size_t i) { return mesh.positions[face.vertices[i]]; });
    net += area;
    if (length(area) > length(largest)) largest = area;
  }
  const Vec3 start = mesh.positions[shell.faces[0].vertices[0]], normal = unit(largest);
  const auto is_in_plane = [&](Index vertex) {
    return std::abs(dot(mesh.positions[vertex] - start, normal)) <= tolerance;
  };
  return length(net) < 1e-6 * length(largest) &&
         std::all_of(shell.faces.begin(), shell.faces.end(), [&](const Operand::Face& face) {
           return std::all_of(face.vertices.begin(), face.vertices.end(), is_in_plane);
         });
}

std::vector<Operand::Face> without_flat_solids(const Mesh& mesh, std::vector<Operand::Face> faces) {
  std::vector<Operand::Face> kept;
  std::vector<Operand::Shell> shells = into_shells(mesh, faces);
  if (std::erase_if(shells,
                    [&](const Operand::Shell& shell) { return is_flat_solid(mesh, shell, 1e-14 * mesh.reach); }) == 0)
    return faces;
  for (Operand::Shell& shell : shells) std::move(shell.faces.begin(), shell.faces.end(), std::back_inserter(kept));
  return kept;
}

std::vector<Corners> triangles_of(const Mesh& mesh, const Operand::Shell& shell) {
  std::vector<Corners> triangles;
  std::vector<Vec3> outline;
  std::vector<Triangle> pieces;
  for (const Operand::Face& face : shell.faces) {
    outline.clear();
    for (const Index vertex : face.vertices) outline.push_back(mesh.positions[vertex]);
    triangulate_face(outline, pieces);
    for (const auto& [a, b, c] : pieces) triangles.push_back({outline[a], outline[b], outline[c]});
  }
  return triangles;
}

// The stretch of the line `along` over which `triangle` passes right through the plane of `other`.
std::optional<std::pair<double, double>> passage(const Corners& triangle, const Corners& other, Vec3 normal, Vec3 along,
                                                 double tolerance) {
  std::array<double, 3> heights{};
  for (std::size_t i = 0; i < 3; ++i) heights[i] = dot(triangle[i] - other[0], normal);
  const auto [low, high] = std::minmax_element(heights.begin(), heights.end());
  if (*low > -tolerance || *high < tolerance) return std::nullopt;
  std::pair stretch(HUGE_VAL, -HUGE_VAL);
  for (std::size_t i = 0, j = 2; i < 3; j = i++) {
    if ((heights[i] > 0) == (heights[j] > 0)) continue;
    const double at = dot(triangle[i] + (triangle[j] - triangle[i]) * (heights[i] / (heights[i] - heights[j])), along);
    stretch = {std::min(stretch.first, at), std::max(stretch.second, at)};
  }
  return stretch;
}

// Touching is no crossing: a result whose pieces meet along an edge may well be an operand again.
void refuse_crossings(std::span<const Corners> triangles, double tolerance) {
  std::vector<Bounds> boxes(triangles.size());
  std::vector<Vec3> normals;
  for (std::size_t i = 0; i < triangles.size(); ++i) {
    for (const Vec3& corner : triangles[i]) boxes[i].add(corner);
    normals.push_back(unit(cross(triangles[i][1] - triangles[i][0], triangles[i][2] - triangles[i][0]), {}));
  }
  const BoxTree tree(boxes);
  for (Index i = 0; i < triangles.size(); ++i) {
    stop_if_cancelled(i);
    tree.overlapping(boxes[i], [&](Index j) {
      if (j <= i) return;
      const Vec3 along = unit(cross(normals[i], normals[j]));
      const auto first = passage(triangles[i], triangles[j], normals[j], along, tolerance);
      const auto second = first ? passage(triangles[j], triangles[i], normals[i], along, tolerance) : std::nullopt;
      if (!second || std::min(first->second, second->second) - std::max(first->first, second->first) <= tolerance)
        return;
      throw Fault(
          fmt::format("crosses itself near {} of its mesh; mend the mesh, or make each piece a solid of its own",
                      text_of(boxes[i].shared_with(boxes[j]).center())));
    });
  }
}

// The winding number is the sum of the solid angles of the triangles, by the formula of Van Oosterom and Strackee
// (1983).
double winding_at(Vec3 point, std::span<const Corners> triangles) {
  double angle = 0;
  for (const Corners& triangle : triangles) {
    const Vec3 a = unit(triangle[0] - point);
    const Vec3 b = unit(triangle[1] - point);
    const Vec3 c = unit(triangle[2] - point);
    angle += 2 * degrees_of(dot(a, cross(b, c)), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return angle / 720;
}

struct ShellShape {
  std::vector<Corners> triangles;
  Bounds box;
  double volume = 0;
};

// An inward shell within an outward one is a cavity. Any other is inside out, as all are if the largest is.
void orient(std::vector<Operand::Shell>& shells, std::span<const ShellShape> shapes) {
  const auto is_smaller = [](const ShellShape& a, const ShellShape& b) {
    return std::abs(a.volume) < std::abs(b.volume);
  };
  const double sign = std::max_element(shapes.begin(), shapes.end(), is_smaller)->volume < 0 ? -1 : 1;
  for (std::size_t i = 0; i < shells.size(); ++i) {
    if (shapes[i].volume * sign < 0) {
      const Corners& first = shapes[i].triangles[0];
      const Vec3 probe = first[0] * 0.31 + first[1] * 0.33 + first[2] * 0.36;
      shells[i].is_cavity = std::any_of(shapes.begin(), shapes.end(), [&](const ShellShape& other) {
        return other.volume * sign > 0 && other.box.overlaps({probe, probe}) &&
               winding_at(probe, other.triangles) * sign > 0.25;
      });
    }
    if ((shapes[i].volume < 0) == shells[i].is_cavity) continue;
    for (Operand::Face& face : shells[i].faces) {
      std::reverse(face.vertices.begin(), face.vertices.end());
      for (Triangle& triangle : face.triangles) std::swap(triangle[1], triangle[2]);
    }
  }
}

}  // namespace

Operand examine(const Mesh& mesh) {
  std::vector<Operand::Face> faces;
  for (const Section& section : mesh.sections) {
    for (Index index = 0; index < section.face_count(); ++index) {
      faces.push_back({{}, &section, index});
      for (const Index corner : section.face(index)) faces.back().vertices.push_back(section.wedges[corner].vertex);
    }
  }
  const double tolerance = 1e-9 * length(mesh.bounds.size()) + 1e-14 * mesh.reach;
  if (!mesh.is_sound) {
    faces = without_flat_solids(mesh, std::move(faces));
    close_seams(mesh, faces, tolerance);
  }
  for (Operand::Face& face : polled(faces)) add_triangles_if_warped(mesh, face);
  Operand operand{into_shells(mesh, std::move(faces))};
  if (operand.shells.empty() || (mesh.is_sound && operand.shells.size() == 1)) return operand;

  std::vector<ShellShape> shapes;
  for (const Operand::Shell& shell : operand.shells) {
    ShellShape& shape = shapes.emplace_back(ShellShape{triangles_of(mesh, shell)});
    const Vec3 apex = shape.triangles[0][0];
    for (const auto& [a, b, c] : shape.triangles) {
      shape.volume += dot(a - apex, cross(b - apex, c - apex)) / 6;
      for (const Vec3& corner : {a, b, c}) shape.box.add(corner);
    }
    // Files keep about seven digits, so faces that touched may have come to cross by that much.
    if (!mesh.is_sound) refuse_crossings(shape.triangles, 1e3 * tolerance);
  }
  orient(operand.shells, shapes);
  return operand;
}

void drop_repeats(Loop& loop) {
  loop.erase(std::unique(loop.begin(), loop.end()), loop.end());
  if (loop.size() > 1 && loop.front() == loop.back()) loop.pop_back();
}

}  // namespace sgen::csg
