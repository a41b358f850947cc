#include "csg/facets.hpp"

#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "mesh/loops.hpp"
#include "mesh/sort_by_key.hpp"
#include "mesh/triangulate.hpp"
#include "mesh/weld.hpp"

namespace sgen::csg {
namespace {

bool is_collapsed(const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; }

}  // namespace

Facets::Facets(std::span<const Term> terms, const Workspace& space) {
  examine_operands(terms);
  std::size_t point_count = 0, face_count = 0, corner_count = 0;
  for (std::size_t term = 0; term < terms.size(); ++term) {
    if (!space.matters[term]) continue;
    const Mesh& mesh = *terms[term].solid->mesh;
    point_count += mesh.positions.size();
    face_count += mesh.face_count;
    corner_count += mesh.triangle_count + 2 * mesh.face_count;
  }
  std::vector<Vec3> points;
  points.reserve(point_count);
  for (std::size_t term = 0; term < terms.size(); ++term) {
    if (!space.matters[term]) continue;
    const Transform transform = space.local(*terms[term].solid);
    for (const Vec3& position : terms[term].solid->mesh->positions) points.push_back(transform.point(position));
  }
  Welded welded = weld_in_order(std::exchange(points, {}), space.tolerance);
  positions = std::move(welded.positions);

  facets.reserve(face_count);
  vertices.starts.reserve(face_count + 1);
  vertices.items.reserve(corner_count);
  std::span<const Index> ahead = welded.index_of;
  std::vector<Index> last_term(positions.size());
  for (Index term = 0; term < terms.size(); ++term) {
    if (!space.matters[term]) continue;
    const Mesh& mesh = *terms[term].solid->mesh;
    const std::span<const Index> own = ahead.first(mesh.positions.size());
    ahead = ahead.subspan(own.size());
    bool is_plain = mesh.is_sound;
    for (const Index vertex : own) is_plain = std::exchange(last_term[vertex], term + 1) != term + 1 && is_plain;
    add_shells(*terms[term].solid, {.term = term, .is_plain = is_plain, .is_dense = mesh.is_dense}, own, space);
  }
  find_sheets(space.tolerance);
  for (std::size_t i = 1; i < facets.size(); ++i) {
    if (facets[i].shell == facets[i - 1].shell && facets[i].sheet != facets[i - 1].sheet)
      shells[facets[i].shell].is_flat = false;
  }
}

// Each mesh is examined once. Of several faults, that of the earliest term is thrown.
void Facets::examine_operands(std::span<const Term> terms) {
  std::vector<std::pair<std::size_t, Operand*>> firsts;
  std::size_t faces = 0;
  for (std::size_t term = 0; term < terms.size(); ++term) {
    if (terms[term].solid == nullptr) continue;
    const auto [entry, is_new] = operands_.try_emplace(terms[term].solid->mesh);
    if (!is_new) continue;
    firsts.emplace_back(term, &entry->second);
    faces += entry->first->face_count;
  }
  constexpr std::size_t faces_per_task = 2048;
  std::vector<std::string> defects(firsts.size());
  Blocks(firsts.size(), 1 + firsts.size() * faces_per_task / (faces + 1)).each([&](std::size_t, std::size_t i) {
    try {
      *firsts[i].second = examine(*terms[firsts[i].first].solid->mesh);
    } catch (const Fault& defect) {
      defects[i] = defect.what();
    }
  });
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    if (!defects[i].empty()) throw BadOperand(firsts[i].first, defects[i]);
  }
}

// `welded` holds the index in `positions` for each vertex of the solid's mesh.
void Facets::add_shells(const Placement& solid, Shell kind, std::span<const Index> welded, const Workspace& space) {
  const Mesh& mesh = *solid.mesh;
  const Operand& operand = operands_.at(&mesh);
  const Transform transform = space.local(solid), normals = transform.for_normals();
  const bool mirrors = transform.mirrors();
  Loop loop;
  for (const Operand::Shell& shell : operand.shells) {
    shells.emplace_back(kind).is_cavity = shell.is_cavity;
    for (const Operand::Face& face : operand.faces_of(shell)) {
      stop_if_cancelled(facets.size());
      const std::span<const Index> own = operand.vertices_of(face);
      loop.clear();
      for (const Index vertex : own) loop.push_back(welded[vertex]);
      if (mirrors) std::reverse(loop.begin(), loop.end());
      drop_repeats(loop);
      if (loop.size() < 3) continue;
      if (face.triangle_count > 0) {
        add_warped(face, loop, operand.triangles_of(face), welded, mirrors);
        continue;
      }
      // The normal is taken from the mesh itself, since rounding after a distant move would tilt it.
      const Vec3 normal = area_vector(own.size(), [&](std::size_t i) { return mesh.positions[own[i]]; });
      add_facets(face, loop, unit(normals.vector(unit(normal))), space.tolerance);
    }
  }
}

void Facets::add_facets(const Operand::Face& face, const Loop& loop, Vec3 normal, double tolerance) {
  const bool is_flat = std::all_of(loop.begin() + 1, loop.end(), [&](Index vertex) {
    return std::abs(dot(positions[vertex] - positions[loop[0]], normal)) <= tolerance;
  });
  if (!is_flat) {
    for (const Triangle& triangle : triangles_of(span_of(loop))) add_triangle(face, triangle);
    return;
  }
  const double area = dot(area_vector(loop.size(), [&](std::size_t i) { return positions[loop[i]]; }), normal);
  facets.push_back({normal, area, static_cast<Index>(shells.size() - 1), 0, &face});
  vertices.add(loop);
}

// A warped face keeps the triangles that it has outside Booleans. Only where two solids share such a face does the
// second follow the first, so that no gap opens between them.
void Facets::add_warped(const Operand::Face& face, const Loop& loop, std::span<const Triangle> own,
                        std::span<const Index> welded, bool mirrors) {
  Loop key = from_least_vertex(span_of(loop));
  const bool is_reversed = positions[key.back()] < positions[key[1]];
  if (is_reversed) std::reverse(key.begin() + 1, key.end());
  const auto turn_over = [](Triangle triangle, bool is_turned) {
    if (is_turned) std::swap(triangle[1], triangle[2]);
    return triangle;
  };
  std::vector<Triangle>& shared = warped_[key];
  if (shared.empty()) {
    for (const auto& [a, b, c] : own)
      shared.push_back(turn_over({welded[a], welded[b], welded[c]}, mirrors != is_reversed));
    std::erase_if(shared, is_collapsed);
  }
  for (const Triangle& triangle : shared) add_triangle(face, turn_over(triangle, is_reversed));
}

void Facets::add_triangle(const Operand::Face& face, const Triangle& triangle) {
  const Vec3 area = area_vector(3, [&](std::size_t i) { return positions[triangle[i]]; });
  facets.push_back({unit(area), length(area), static_cast<Index>(shells.size() - 1), 0, &face});
  vertices.add(triangle);
}

Loop Facets::from_least_vertex(std::span<const Index> loop) const {
  const auto least =
      std::min_element(loop.begin(), loop.end(), [&](Index a, Index b) { return positions[a] < positions[b]; });
  Loop turned(loop.size());
  std::rotate_copy(loop.begin(), least, loop.end(), turned.begin());
  return turned;
}

Facets::Triangles Facets::triangles_of(std::span<const Index> loop) const {
  const Loop turned = from_least_vertex(loop);
  if (turned.size() == 3) return {{turned[0], turned[1], turned[2]}};
  boost::container::small_vector<Vec3, 4> outline;
  for (const Index vertex : turned) outline.push_back(positions[vertex]);
  thread_local std::vector<Triangle> pieces;
  triangulate_without_gap({outline.data(), outline.size()}, pieces);
  Triangles triangles;
  for (const auto& [a, b, c] : pieces) {
    if (const Triangle triangle{turned[a], turned[b], turned[c]}; !is_collapsed(triangle))
      triangles.push_back(triangle);
  }
  return triangles;
}

// Planes are sorted by one number that ignores which way they face, so only those in a run need comparing.
void Facets::find_sheets(double tolerance) {
  constexpr Vec3 skew{0.5773502691896258, 0.3183098861837907, 0.7236067977499790};
  const double gap = std::max(1e-8, 8 * tolerance);
  std::vector<double> keys(facets.size());
  for (Index i = 0; i < facets.size(); ++i) keys[i] = std::abs(dot(facets[i].normal, skew) + offset_of(i));
  std::vector<Index> order = order_by_key(keys);

  sheets.reserve(facets.size());
  for (auto first = order.begin(); first != order.end();) {
    auto last = first + 1;
    while (last != order.end() && keys[*last] - keys[*(last - 1)] <= gap) ++last;
    std::sort(first, last,
              [&](Index a, Index b) { return std::pair(-facets[a].area, a) < std::pair(-facets[b].area, b); });
    const auto run_start = std::ssize(sheets);
    for (; first != last; ++first) {
      const Index index = *first;
      stop_if_cancelled(index);
      const auto found = std::find_if(sheets.begin() + run_start, sheets.end(), [&](const Sheet& sheet) {
        const Vec3 normal = normal_of(sheet);
        const double offset = offset_of(sheet.leader);
        const std::span<const Index> loop = vertices[index];
        return std::abs(dot(normal, facets[index].normal)) > 0.999 &&
               std::all_of(loop.begin(), loop.end(), [&](Index vertex) {
                 return std::abs(dot(normal, positions[vertex]) + offset) <= tolerance;
               });
      });
      facets[index].sheet = static_cast<Index>(found - sheets.begin());
      if (found == sheets.end()) sheets.push_back({index});
      ++sheets[facets[index].sheet].facets;
    }
  }
}

}  // namespace sgen::csg
