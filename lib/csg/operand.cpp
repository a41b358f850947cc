#include "csg/operand.hpp"

#include <fmt/format.h>

#include <map>

#include "base/angles.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "csg/edge_balance.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/index_lists.hpp"
#include "mesh/loops.hpp"
#include "mesh/weld.hpp"

namespace sgen::csg {
namespace {

std::string text_of(Vec3 point) { return fmt::format("({:.6g}, {:.6g}, {:.6g})", point.x, point.y, point.z); }

Vec3 area_of(const Mesh& mesh, std::span<const Index> vertices) {
  return area_vector(vertices.size(), [&](std::size_t i) { return mesh.positions[vertices[i]]; });
}

bool is_closed(const Operand& operand) {
  EdgeSum sum;
  for (const Operand::Face& face : polled(operand.faces)) sum.add_loop(operand.vertices_of(face));
  return sum.is_zero();
}

// The edges that are not run along equally often in both directions, with the lower vertex first and the difference.
std::map<Edge, int> unbalanced_edges(const Operand& operand) {
  std::vector<Edge> edges;
  for (const Operand::Face& face : polled(operand.faces)) {
    const std::span<const Index> loop = operand.vertices_of(face);
    for (std::size_t to = 0, from = loop.size() - 1; to < loop.size(); from = to++)
      edges.push_back({loop[from], loop[to]});
  }
  cancel_opposites(edges);
  std::map<Edge, int> unbalanced;
  for (const auto& [from, to] : polled(edges)) ++unbalanced[{std::min(from, to), std::max(from, to)}];
  return unbalanced;
}

// Exporters repeat vertices along texture seams, and an include made of loose quads shares none.
void close_seams(const Mesh& mesh, Operand& operand, double tolerance) {
  std::vector<Index> loose;
  std::vector<Vec3> points;
  for (const auto& [edge, balance] : unbalanced_edges(operand)) {
    for (const Index vertex : edge) points.push_back(mesh.positions[loose.emplace_back(vertex)]);
  }
  const Welded welded = weld_in_order(points, tolerance);
  std::vector<Index> chosen(welded.positions.size()), replacement(mesh.positions.size());
  std::iota(replacement.begin(), replacement.end(), 0U);
  for (std::size_t i = 0; i < loose.size(); ++i) chosen[welded.index_of[i]] = loose[i];
  for (std::size_t i = 0; i < loose.size(); ++i) replacement[loose[i]] = chosen[welded.index_of[i]];
  for (Operand::Face& face : polled(operand.faces)) {
    Loop loop;
    for (const Index vertex : operand.vertices_of(face)) loop.push_back(replacement[vertex]);
    drop_repeats(loop);
    std::copy(loop.begin(), loop.end(), operand.corners.begin() + face.first_corner);
    face.corner_count = static_cast<Index>(loop.size());
  }
  std::erase_if(operand.faces, [](const Operand::Face& face) { return face.corner_count < 3; });
}

[[noreturn]] void refuse_open(const Mesh& mesh, const Operand& operand) {
  const std::map<Edge, int> open = unbalanced_edges(operand);
  const std::string where = text_of(mesh.positions[open.begin()->first[0]]);
  // Only a part has a name.
  const bool is_part = !mesh.name.empty();
  if (std::all_of(open.begin(), open.end(), [](const auto& entry) { return entry.second % 2 == 0; })) {
    throw Fault(fmt::format(
        "has faces that are wound against their neighbours, at {} of its mesh; make its normals consistent{}", where,
        is_part ? ", or give it repair = true" : ""));
  }
  throw Fault(
      fmt::format("is open, not closed: it has a border of {}, at {} of its mesh; use a closed solid such as box(){}",
                  counted(open.size(), "edge"), where, is_part ? ", or fill its holes with repair = true" : ""));
}

// Sorts the faces by the connected piece that they belong to.
void find_shells(const Mesh& mesh, Operand& operand) {
  DisjointSets pieces(mesh.positions.size());
  for (const Operand::Face& face : polled(operand.faces)) {
    const std::span<const Index> loop = operand.vertices_of(face);
    for (const Index vertex : loop.subspan(1)) pieces.join(vertex, loop[0]);
  }
  constexpr Index unseen = ~Index{0};
  std::vector<Index> numbers(mesh.positions.size(), unseen), shell_of;
  Index count = 0;
  for (const Operand::Face& face : polled(operand.faces)) {
    Index& number = numbers[pieces.find(operand.corners[face.first_corner])];
    shell_of.push_back(number != unseen ? number : number = count++);
  }
  const IndexLists members = IndexLists::grouped(count, [&](const auto& put) {
    for (Index face = 0; face < shell_of.size(); ++face) put(shell_of[face], face);
  });
  operand.shells.clear();
  for (Index shell = 0; shell < count; ++shell)
    operand.shells.push_back({members.starts[shell], static_cast<Index>(members[shell].size())});
  if (std::is_sorted(shell_of.begin(), shell_of.end())) return;
  const std::vector<Operand::Face> unsorted = operand.faces;
  for (std::size_t i = 0; i < unsorted.size(); ++i) operand.faces[i] = unsorted[members.items[i]];
}

void add_triangles_if_warped(const Mesh& mesh, Operand& operand, Operand::Face& face) {
  if (!face.section->is_warped) return;
  const std::span<const Index> loop = operand.vertices_of(face);
  std::vector<Vec3> outline;
  for (const Index vertex : loop) outline.push_back(mesh.positions[vertex]);
  if (!is_warped(outline)) return;
  std::vector<Triangle> triangles;
  triangulate_without_gap(outline, triangles);
  face.first_triangle = static_cast<Index>(operand.triangles.size());
  face.triangle_count = static_cast<Index>(triangles.size());
  for (const auto& [a, b, c] : triangles) operand.triangles.push_back({loop[a], loop[b], loop[c]});
}

// Whether a shell is what is left of a solid without thickness: its faces lie in one plane, and those that face one way
// cover as much as those that face the other. A single open face is not.
bool is_flat_solid(const Mesh& mesh, const Operand& operand, const Operand::Shell& shell, double tolerance) {
  const std::span<const Operand::Face> faces = operand.faces_of(shell);
  Vec3 net, largest;
  for (const Operand::Face& face : faces) {
    const Vec3 area = area_of(mesh, operand.vertices_of(face));
    net += area;
    if (dot(area, area) > dot(largest, largest)) largest = area;
  }
  const Vec3 start = mesh.positions[operand.vertices_of(faces[0])[0]], normal = unit(largest);
  const auto is_in_plane = [&](Index vertex) {
    return std::abs(dot(mesh.positions[vertex] - start, normal)) <= tolerance;
  };
  return length(net) < 1e-6 * length(largest) &&
         std::all_of(faces.begin(), faces.end(), [&](const Operand::Face& face) {
           const std::span<const Index> loop = operand.vertices_of(face);
           return std::all_of(loop.begin(), loop.end(), is_in_plane);
         });
}

// Returns whether there were any.
bool drop_flat_solids(const Mesh& mesh, Operand& operand) {
  const auto is_flat = [&](const Operand::Shell& shell) {
    return is_flat_solid(mesh, operand, shell, 1e-14 * mesh.reach);
  };
  if (std::erase_if(operand.shells, is_flat) == 0) return false;
  std::vector<Operand::Face> kept;
  for (const Operand::Shell& shell : operand.shells) {
    const std::span<const Operand::Face> faces = operand.faces_of(shell);
    kept.insert(kept.end(), faces.begin(), faces.end());
  }
  operand.faces = std::move(kept);
  return true;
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
  Bounds box;
  double volume = 0;
  std::vector<Corners> triangles;  // They are made only where a winding number is wanted.
};

ShellShape shape_of(const Mesh& mesh, const Operand& operand, const Operand::Shell& shell) {
  ShellShape shape;
  const Vec3 apex = mesh.positions[operand.vertices_of(operand.faces[shell.first_face])[0]];
  for (const Operand::Face& face : operand.faces_of(shell)) {
    const std::span<const Index> loop = operand.vertices_of(face);
    shape.volume += dot(area_of(mesh, loop), mesh.positions[loop[0]] - apex) / 3;
    for (const Index vertex : loop) shape.box.add(mesh.positions[vertex]);
  }
  return shape;
}

void turn_over(Operand& operand, const Operand::Shell& shell) {
  for (const Operand::Face& face : operand.faces_of(shell)) {
    const auto first = operand.corners.begin() + face.first_corner;
    std::reverse(first, first + face.corner_count);
    for (Triangle& triangle : std::span(operand.triangles).subspan(face.first_triangle, face.triangle_count))
      std::swap(triangle[1], triangle[2]);
  }
}

// An inward shell within an outward one is a cavity. Any other is inside out, as all are if the largest is.
void orient(const Mesh& mesh, Operand& operand) {
  std::vector<ShellShape> shapes;
  for (const Operand::Shell& shell : operand.shells) shapes.push_back(shape_of(mesh, operand, shell));
  const auto triangles = [&](std::size_t i) -> const std::vector<Corners>& {
    if (shapes[i].triangles.empty()) shapes[i].triangles = triangles_of(mesh, operand, operand.shells[i]);
    return shapes[i].triangles;
  };
  const auto is_smaller = [](const ShellShape& a, const ShellShape& b) {
    return std::abs(a.volume) < std::abs(b.volume);
  };
  const double sign = std::max_element(shapes.begin(), shapes.end(), is_smaller)->volume < 0 ? -1 : 1;
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if (shapes[i].volume * sign >= 0) continue;
    const Corners& first = triangles(i)[0];
    const Vec3 probe = first[0] * 0.31 + first[1] * 0.33 + first[2] * 0.36;
    bool& is_cavity = operand.shells[i].is_cavity;
    for (std::size_t other = 0; other < shapes.size() && !is_cavity; ++other) {
      stop_if_cancelled(other);
      is_cavity = shapes[other].volume * sign > 0 && shapes[other].box.overlaps({probe, probe}) &&
                  winding_at(probe, triangles(other)) * sign > 0.25;
    }
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) {
    if ((shapes[i].volume < 0) != operand.shells[i].is_cavity) turn_over(operand, operand.shells[i]);
  }
}

Operand faces_in(const Mesh& mesh) {
  Operand operand;
  operand.faces.reserve(mesh.face_count);
  operand.corners.reserve(mesh.triangle_count + 2 * mesh.face_count);
  for (const Section& section : mesh.sections) {
    const auto first = static_cast<Index>(operand.corners.size());
    for (const Index corner : polled(section.corners)) operand.corners.push_back(section.wedges[corner].vertex);
    for (Index index = 0; index < section.face_count(); ++index)
      operand.faces.push_back(
          {&section, index, first + section.face_starts[index], static_cast<Index>(section.face(index).size())});
  }
  return operand;
}

}  // namespace

Operand examine(const Mesh& mesh) {
  Operand operand = faces_in(mesh);
  find_shells(mesh, operand);
  const bool had_flat_solids = !mesh.is_sound && drop_flat_solids(mesh, operand);
  const bool has_seams = !mesh.is_sound && !is_closed(operand);
  if (has_seams) {
    // Pieces that a seam joins keep their faces in the order of the mesh.
    if (!had_flat_solids) operand = faces_in(mesh);
    close_seams(mesh, operand, 1e-9 * length(mesh.bounds.size()) + 1e-14 * mesh.reach);
    if (!is_closed(operand)) refuse_open(mesh, operand);
  }
  if (had_flat_solids || has_seams) find_shells(mesh, operand);
  for (Operand::Face& face : polled(operand.faces)) add_triangles_if_warped(mesh, operand, face);
  if (operand.shells.size() > (mesh.is_sound ? 1 : 0)) orient(mesh, operand);
  return operand;
}

std::vector<Corners> triangles_of(const Mesh& mesh, const Operand& operand, const Operand::Shell& shell) {
  std::vector<Corners> triangles;
  std::vector<Vec3> outline;
  std::vector<Triangle> pieces;
  for (const Operand::Face& face : operand.faces_of(shell)) {
    outline.clear();
    for (const Index vertex : operand.vertices_of(face)) outline.push_back(mesh.positions[vertex]);
    triangulate_without_gap(outline, pieces);
    for (const auto& [a, b, c] : pieces) triangles.push_back({outline[a], outline[b], outline[c]});
  }
  return triangles;
}

}  // namespace sgen::csg
