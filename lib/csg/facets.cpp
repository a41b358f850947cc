#include "csg/facets.hpp"

#include <utility>

#include "base/cancellation_scope.hpp"
#include "csg/fold.hpp"
#include "mesh/triangulate.hpp"
#include "mesh/weld.hpp"

namespace sgen::csg {
namespace {

// The tolerance as a fraction of the result's size. It is far above rounding errors, and far below the six decimals
// that files keep.
constexpr double flush_fraction = 1e-9;

// The rounding error that a long chain of splits and turns may leave, as a fraction of the coordinates. It allows about
// ninety roundings that all add up.
constexpr double noise_fraction = 1e-14;

}  // namespace

Workspace::Workspace(std::span<const Term> terms) : matters(terms.size()) {
  const auto first = std::find_if(terms.begin(), terms.end(), [](const Term& term) { return term.solid != nullptr; });
  if (first == terms.end()) return;
  const Placement& leader = *first->solid;
  frame = leader.transform.squared_up();
  if (frame.mirrors()) frame.axes[1] = -frame.axes[1];
  // If the mesh lies far from its own origin, the frame is put at the mesh instead, where coordinates have more digits.
  const Vec3 center = leader.mesh->bounds.center();
  if (length(center) > length(leader.mesh->bounds.size())) frame.origin = leader.transform.point(center);

  std::vector<Bounds> boxes(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].solid != nullptr) boxes[i] = box_around(terms[i].solid->mesh->bounds, local(*terms[i].solid));
  }
  // The tolerance follows the size of the result and not that of the operands. Otherwise a huge box that cuts a model
  // in half would erase the model's details.
  const Bounds result = bounds_of_result(terms, boxes);
  if (result.empty()) return;
  double reach = 0;
  for (std::size_t i = 0; i < terms.size(); ++i) {
    matters[i] = boxes[i].overlaps(result);
    if (matters[i]) reach = std::max(reach, boxes[i].reach());
  }
  scale = std::ldexp(1, -std::ilogb(std::max(reach, 1e-100)) - 1);
  tolerance = scale * std::max(flush_fraction * length(result.size()),
                               noise_fraction * (reach + largest_component(frame.origin)));
}

Transform Workspace::local(const Placement& solid) const {
  const auto within = [&](Vec3 v) {
    return Vec3{dot(v, frame.axes[0]), dot(v, frame.axes[1]), dot(v, frame.axes[2])} * scale;
  };
  const auto& [origin, axes] = solid.transform;
  return {within(origin - frame.origin), {within(axes[0]), within(axes[1]), within(axes[2])}};
}

Facets::Facets(std::span<const Term> terms, const Workspace& space) {
  std::vector<Vec3> points;
  for (std::size_t term = 0; term < terms.size(); ++term) {
    if (terms[term].solid == nullptr) continue;
    const Mesh& mesh = *terms[term].solid->mesh;
    try {
      if (!operands_.contains(&mesh)) operands_.emplace(&mesh, examine(mesh));
    } catch (const Fault& defect) {
      throw BadOperand(term, defect.what());
    }
    if (!space.matters[term]) continue;
    const Transform transform = space.local(*terms[term].solid);
    for (const Vec3& position : mesh.positions) points.push_back(transform.point(position));
  }
  Welded welded = weld(points, space.tolerance);
  positions = std::move(welded.positions);

  std::span<const Index> ahead = welded.index_of;
  std::vector<Index> last_term(positions.size());
  for (Index term = 0; term < terms.size(); ++term) {
    if (!space.matters[term]) continue;
    const Mesh& mesh = *terms[term].solid->mesh;
    const std::span<const Index> own = ahead.first(mesh.positions.size());
    ahead = ahead.subspan(own.size());
    bool is_plain = mesh.is_sound;
    for (const Index vertex : own) is_plain = std::exchange(last_term[vertex], term + 1) != term + 1 && is_plain;
    const Transform transform = space.local(*terms[term].solid);
    const Transform normals = transform.for_normals();
    for (const Operand::Shell& shell : operands_.at(&mesh).shells) {
      shells.push_back({term, shell.is_cavity, is_plain});
      for (const Operand::Face& face : shell.faces) {
        stop_if_cancelled(facets.size());
        // The normal is taken from the mesh itself, since rounding after a distant move would tilt it.
        const Vec3 normal =
            area_vector(face.vertices.size(), [&](std::size_t i) { return mesh.positions[face.vertices[i]]; });
        Loop vertices;
        for (const Index vertex : face.vertices) vertices.push_back(own[vertex]);
        if (transform.mirrors()) std::reverse(vertices.begin(), vertices.end());
        drop_repeats(vertices);
        if (face.triangles.empty()) {
          add_facets(face, std::move(vertices), unit(normals.vector(unit(normal))), space.tolerance);
        } else {
          add_warped(face, vertices, own, transform.mirrors());
        }
      }
    }
  }
  find_sheets(space.tolerance);
}

void Facets::add_facets(const Operand::Face& face, Loop vertices, Vec3 normal, double tolerance) {
  if (vertices.size() < 3) return;
  const auto shell = static_cast<Index>(shells.size() - 1);
  const bool is_flat = std::all_of(vertices.begin(), vertices.end(), [&](Index vertex) {
    return std::abs(dot(positions[vertex] - positions[vertices[0]], normal)) <= tolerance;
  });
  if (is_flat) {
    const double area =
        dot(area_vector(vertices.size(), [&](std::size_t i) { return positions[vertices[i]]; }), normal);
    facets.push_back({std::move(vertices), normal, area, shell, 0, &face});
    return;
  }
  add_triangles(face, triangles_of(vertices));
}

// A warped face keeps the triangles that it has outside Booleans. Only where two solids share such a face does the
// second follow the first, so that no gap opens between them.
void Facets::add_warped(const Operand::Face& face, const Loop& vertices, std::span<const Index> welded, bool mirrors) {
  if (vertices.size() < 3) return;
  Loop key = vertices;
  std::rotate(key.begin(), std::min_element(key.begin(), key.end()), key.end());
  const bool is_reversed = key.back() < key[1];
  if (is_reversed) std::reverse(key.begin() + 1, key.end());
  const auto turn_over = [](Triangle triangle, bool is_turned) {
    if (is_turned) std::swap(triangle[1], triangle[2]);
    return triangle;
  };
  std::vector<Triangle>& shared = warped_[key];
  if (shared.empty()) {
    for (const auto& [a, b, c] : face.triangles)
      shared.push_back(turn_over({welded[a], welded[b], welded[c]}, mirrors != is_reversed));
    std::erase_if(shared, [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
  }
  std::vector<Triangle> triangles;
  for (const Triangle& triangle : shared) triangles.push_back(turn_over(triangle, is_reversed));
  add_triangles(face, triangles);
}

void Facets::add_triangles(const Operand::Face& face, std::span<const Triangle> triangles) {
  for (const Triangle& triangle : triangles) {
    const Vec3 area = area_vector(3, [&](std::size_t i) { return positions[triangle[i]]; });
    facets.push_back({{triangle.begin(), triangle.end()},
                      unit(area),
                      length(area),
                      static_cast<Index>(shells.size() - 1),
                      0,
                      &face});
  }
}

std::vector<Triangle> Facets::triangles_of(const Loop& vertices) const {
  Loop turned = vertices;
  std::rotate(turned.begin(), std::min_element(turned.begin(), turned.end()), turned.end());
  boost::container::small_vector<Vec3, 4> outline;
  for (const Index vertex : turned) outline.push_back(positions[vertex]);
  std::vector<Triangle> triangles;
  triangulate_face({outline.data(), outline.size()}, triangles);
  for (Triangle& triangle : triangles) triangle = {turned[triangle[0]], turned[triangle[1]], turned[triangle[2]]};
  std::erase_if(triangles, [](const Triangle& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
  return triangles;
}

// Planes are sorted by one number that ignores which way they face, so only those in a run need comparing.
void Facets::find_sheets(double tolerance) {
  constexpr Vec3 skew{0.5773502691896258, 0.3183098861837907, 0.7236067977499790};
  const double gap = std::max(1e-8, 8 * tolerance);
  const auto offset_of = [&](const Facet& facet) { return -dot(facet.normal, positions[facet.vertices[0]]); };
  std::vector<std::pair<double, Index>> order;
  for (Index i = 0; i < facets.size(); ++i)
    order.emplace_back(std::abs(dot(facets[i].normal, skew) + offset_of(facets[i])), i);
  polled_sort(order);

  for (auto first = order.begin(); first != order.end();) {
    auto last = first + 1;
    while (last != order.end() && last->first - (last - 1)->first <= gap) ++last;
    std::sort(first, last, [&](const auto& a, const auto& b) {
      return std::pair(-facets[a.second].area, a.second) < std::pair(-facets[b.second].area, b.second);
    });
    const auto run_start = std::ssize(sheets);
    for (; first != last; ++first) {
      stop_if_cancelled(first->second);
      Facet& facet = facets[first->second];
      const auto found = std::find_if(sheets.begin() + run_start, sheets.end(), [&](const Sheet& sheet) {
        return std::abs(dot(sheet.normal, facet.normal)) > 0.999 &&
               std::all_of(facet.vertices.begin(), facet.vertices.end(), [&](Index vertex) {
                 return std::abs(dot(sheet.normal, positions[vertex]) + sheet.offset) <= tolerance;
               });
      });
      facet.sheet = static_cast<Index>(found - sheets.begin());
      if (found == sheets.end()) sheets.push_back({facet.normal, offset_of(facet)});
      ++sheets[facet.sheet].facets;
    }
  }
}

}  // namespace sgen::csg
