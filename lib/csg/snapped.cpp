#include "csg/snapped.hpp"

#include <boost/container/static_vector.hpp>

#include "base/cancellation_scope.hpp"

namespace sgen::csg {
namespace {

// These are in units of the tolerance. They say how far a vertex may move, and how thick a polygon must be so that no
// such move can fold it.
constexpr double farthest_move = 4;
constexpr double least_thickness = 32;

// Turning the workspace leaves this much in a normal that lies along an axis.
Vec3 straightened(Vec3 normal) {
  for (std::size_t axis = 0; axis < 3; ++axis) normal[axis] = std::abs(normal[axis]) < 1e-15 ? 0 : normal[axis];
  return unit(normal);
}

bool is_clearly_convex(const Facets& facets, std::span<const Index> loop, Vec3 normal, double margin) {
  const auto at = [&](std::size_t i) { return facets.positions[loop[i % loop.size()]]; };
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const Vec3 in = at(i + 1) - at(i);
    const Vec3 out = at(i + 2) - at(i + 1);
    if (dot(cross(in, out), normal) <= margin * (length(in) + length(out))) return false;
    // A star turns the same way at every corner too, but goes round more than once.
    if (i >= 2 && dot(cross(at(1) - at(0), at(i) - at(0)), normal) <= 0) return false;
  }
  return true;
}

// Up to three planes with independent normals, and the shortest move of a point into all of them.
struct Constraints {
  boost::container::static_vector<const Plane*, 3> planes;
  boost::container::static_vector<Vec3, 3> directions;  // their normals, made orthonormal
  Vec3 move;

  void try_add(const Plane& plane, Vec3 position, double limit) {
    Vec3 free = plane.normal;
    for (const Vec3& taken : directions) free = free - taken * dot(free, taken);
    const double freedom = length(free);
    if (planes.size() == 3 || freedom < 1e-4) return;
    const Vec3 further = move - free * ((dot(plane.normal, position + move) + plane.offset) / (freedom * freedom));
    if (length(further) > limit) return;
    move = further;
    planes.push_back(&plane);
    directions.push_back(free / freedom);
  }

  std::size_t freest_axis() const {
    Vec3 freedom{1, 1, 1};
    for (const Vec3& d : directions) freedom = freedom - Vec3{d.x * d.x, d.y * d.y, d.z * d.z};
    return dominant_axis(freedom);
  }
};

}  // namespace

Snapped::Snapped(const Facets& facets, double tolerance) : is_warped(facets.sheets.size()) {
  for (const Sheet& sheet : facets.sheets) planes.emplace_back(straightened(sheet.normal), sheet.offset);

  std::vector<boost::container::small_vector<Index, 6>> sheets_at(facets.positions.size());
  for (const Facet& facet : polled(facets.facets)) {
    for (const Index vertex : facet.vertices) sheets_at[vertex].push_back(facet.sheet);
  }
  for (std::size_t vertex = 0; vertex < sheets_at.size(); ++vertex) {
    stop_if_cancelled(vertex);
    auto& sheets = sheets_at[vertex];
    std::sort(sheets.begin(), sheets.end(), [&](Index a, Index b) {
      return std::pair(facets.sheets[b].facets, a) < std::pair(facets.sheets[a].facets, b);
    });
    sheets.erase(std::unique(sheets.begin(), sheets.end()), sheets.end());
    add_point(facets, facets.positions[vertex], {sheets.data(), sheets.size()}, tolerance);
  }
  pieces.reserve(facets.facets.size());
  for (Index facet = 0; facet < facets.facets.size(); ++facet) add_pieces(facets, facet, tolerance);
}

// `sheets` is sorted with those first that the most facets share. If a vertex cannot lie in all of them, it leaves
// those that no other facet is flush with.
void Snapped::add_point(const Facets& facets, Vec3 position, std::span<const Index> sheets, double tolerance) {
  Constraints constraints;
  for (const Index sheet : sheets) {
    if (sheets.size() > 3 && facets.sheets[sheet].facets == 1) break;
    constraints.try_add(planes[sheet], position, farthest_move * tolerance);
  }
  if (constraints.planes.empty()) {
    points.emplace_back(position);
    return;
  }
  const Vec3 moved = position + constraints.move;
  while (constraints.planes.size() < 3) {
    Vec3 axis;
    axis[constraints.freest_axis()] = 1;
    constraints.try_add(planes.emplace_back(axis, -dot(axis, moved)), position, HUGE_VAL);
  }
  points.emplace_back(*constraints.planes[0], *constraints.planes[1], *constraints.planes[2]);
}

void Snapped::add_pieces(const Facets& facets, Index index, double tolerance) {
  stop_if_cancelled(index);
  const Facet& facet = facets.facets[index];
  const Plane& sheet = planes[facet.sheet];
  const bool is_shared = facets.sheets[facet.sheet].facets > 1;
  const auto fits_sheet = [&](std::span<const Index> loop) {
    return std::all_of(
               loop.begin(), loop.end(),
               [&](Index v) { return points[v].was_made_on(sheet) || (is_shared && side(points[v], sheet) == 0); }) &&
           is_clearly_convex(facets, loop, facet.normal, least_thickness * tolerance);
  };
  const auto add = [&](std::span<const Index> loop, const Plane& plane, int facing) {
    Piece& piece = pieces.emplace_back(Piece{{}, &plane, facing, index, facet.shell});
    for (const Index vertex : loop) {
      const Point& point = *piece.corners.emplace_back(&points[vertex]);
      piece.box.add(Bounds{point.at, point.at}.widened(point.error + 1e-15));
    }
  };
  const int facing = dot(facet.normal, sheet.normal) > 0 ? 1 : -1;
  if (const std::span<const Index> whole(facet.vertices.data(), facet.vertices.size()); fits_sheet(whole)) {
    return add(whole, sheet, facing);
  }
  for (const Triangle& triangle : facets.triangles_of(facet.vertices)) {
    if (fits_sheet(triangle)) {
      add(triangle, sheet, facing);
      continue;
    }
    is_warped[facet.sheet] = true;
    const Plane& own = planes.emplace_back(points[triangle[0]], points[triangle[1]], points[triangle[2]]);
    if (own.normal != Vec3()) add(triangle, own, 1);
  }
}

}  // namespace sgen::csg
