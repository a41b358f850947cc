// The slowest file to compile, so it holds only what needs Nef polyhedra.

// CGAL's checks are what turns a bad operand into an exception rather than a crash.
#undef NDEBUG
#define CGAL_NO_POSTCONDITIONS

#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Nef_polyhedron_3.h>
#include <CGAL/Polygon_mesh_processing/connected_components.h>
#include <CGAL/Polygon_mesh_processing/orient_polygon_soup.h>
#include <CGAL/Polygon_mesh_processing/polygon_soup_to_polygon_mesh.h>
#include <CGAL/Surface_mesh.h>
#include <CGAL/boost/graph/convert_nef_polyhedron_to_polygon_mesh.h>

#include <mutex>
#include <unordered_map>

#include "csg/routes.hpp"
#include "mesh/box_tree.hpp"

namespace sgen::csg {
namespace {

namespace pmp = CGAL::Polygon_mesh_processing;
using Exact = CGAL::Exact_predicates_exact_constructions_kernel;
using Nef = CGAL::Nef_polyhedron_3<Exact>;
using ExactPoint = Exact::Point_3;
using Polygon = std::vector<ExactPoint>;

// `to_double` of a lazy number is rough, and depends on what was asked before.
Vec3 rounded(const ExactPoint& point) {
  const auto& exact = CGAL::exact(point);
  return {CGAL::to_double(exact.x()), CGAL::to_double(exact.y()), CGAL::to_double(exact.z())};
}

ExactPoint exact_point(const Point& point) {
  if (point.planes[0] == nullptr) return {point.at.x, point.at.y, point.at.z};
  const auto normal = [&](std::size_t i) {
    const Vec3& n = point.planes[i]->normal;
    return Exact::Vector_3(n.x, n.y, n.z);
  };
  Exact::Vector_3 sum = CGAL::NULL_VECTOR;
  for (std::size_t i = 0; i < 3; ++i)
    sum -= CGAL::cross_product(normal((i + 1) % 3), normal((i + 2) % 3)) * point.planes[i]->offset;
  ExactPoint result = CGAL::ORIGIN + sum / CGAL::determinant(normal(0), normal(1), normal(2));
  CGAL::exact(result);  // drops the record of how it was made
  return result;
}

// Pairwise, so that no operand is merged into a large result many times over.
Nef unite(std::vector<Nef> solids) {
  for (std::size_t step = 1; step < solids.size(); step *= 2) {
    for (std::size_t i = 0; i + step < solids.size(); i += 2 * step)
      solids[i] += std::exchange(solids[i + step], Nef());
  }
  return solids.empty() ? Nef() : solids[0];
}

// The parts of a convex polygon before and behind a plane.
std::array<Polygon, 2> split(const Polygon& polygon, const Exact::Plane_3& plane) {
  std::array<Polygon, 2> parts;
  const auto height = [&](const ExactPoint& p) {
    return plane.a() * p.x() + plane.b() * p.y() + plane.c() * p.z() + plane.d();
  };
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const ExactPoint& from = polygon[i];
    const ExactPoint& to = polygon[(i + 1) % polygon.size()];
    const int side = plane.oriented_side(from);
    if (side >= 0) parts[0].push_back(from);
    if (side <= 0) parts[1].push_back(from);
    if (side * plane.oriented_side(to) >= 0) continue;
    const ExactPoint crossing = from + (to - from) * (height(from) / (height(from) - height(to)));
    CGAL::exact(crossing);
    for (Polygon& part : parts) part.push_back(crossing);
  }
  return parts;
}

class NefRoute {
 public:
  explicit NefRoute(const Problem& problem) : problem_(problem), pieces_(problem.snapped.pieces), fold_(problem.terms) {
    for (const Point& point : problem.snapped.points) points_.emplace(&point, exact_point(point));
  }

  std::vector<Fragment> run() {
    const Nef result = evaluate().regularization();
    Polygon points;
    std::vector<std::vector<std::size_t>> triangles;
    if (!result.is_empty()) CGAL::convert_nef_polyhedron_to_polygon_soup(result, points, triangles, true);
    std::vector<Bounds> boxes;
    for (const Piece& piece : pieces_) boxes.push_back(piece.box);
    const BoxTree tree(boxes);
    for (const auto& triangle : triangles)
      share_out({points[triangle[0]], points[triangle[1]], points[triangle[2]]}, tree);
    return std::move(fragments_);
  }

 private:
  // The region that a shell bounds. Nef takes one manifold surface at a time, and ignores which way it faces.
  Nef region_of(std::span<const Piece> shell, bool is_cavity) const {
    Polygon points;
    std::unordered_map<const Point*, std::size_t> index_of;
    std::vector<std::vector<std::size_t>> polygons;
    for (const Piece& piece : shell) {
      std::vector<std::size_t>& polygon = polygons.emplace_back();
      for (const Point* corner : piece.corners) {
        polygon.push_back(index_of.try_emplace(corner, points.size()).first->second);
        if (polygon.back() == points.size()) points.push_back(points_.at(corner));
      }
      if (is_cavity) std::reverse(polygon.begin(), polygon.end());
    }
    const auto is_in_first_plane = [&](const Piece& piece) { return piece.plane == shell[0].plane; };
    if (std::all_of(shell.begin(), shell.end(), is_in_first_plane)) return {};
    const std::size_t distinct = points.size();
    pmp::orient_polygon_soup(points, polygons);
    CGAL::Surface_mesh<ExactPoint> mesh;
    pmp::polygon_soup_to_polygon_mesh(points, polygons, mesh);
    if (!CGAL::is_closed(mesh) || points.size() != distinct) {
      throw BadOperand(problem_.facets.shells[shell[0].shell].term,
                       "touches itself, which Nef polyhedra cannot be built from; use --kernel auto");
    }
    return Nef(mesh);
  }

  // What the shells of one term wind around at least once.
  Nef solid_of(std::span<const Piece> pieces) const {
    std::array<std::vector<Nef>, 2> regions;  // of outer shells, and of cavities
    while (!pieces.empty()) {
      const Index shell = pieces[0].shell;
      const auto count = static_cast<std::size_t>(
          std::find_if(pieces.begin(), pieces.end(), [&](const Piece& piece) { return piece.shell != shell; }) -
          pieces.begin());
      const bool is_cavity = problem_.facets.shells[shell].is_cavity;
      regions[is_cavity ? 1 : 0].push_back(region_of(pieces.first(count), is_cavity));
      pieces = pieces.subspan(count);
    }
    if (regions[1].empty()) return unite(std::move(regions[0]));
    std::vector<Nef> layers;  // what is wound around more than 0, 1, ... times
    for (const Nef& region : regions[0]) {
      layers.emplace_back();
      for (std::size_t i = layers.size(); i-- > 0;)
        layers[i] += i > 0 ? (layers[i - 1] * region).regularization() : region;
      if (layers.back().is_empty()) layers.pop_back();
    }
    for (const Nef& cavity : regions[1]) {
      for (std::size_t i = 0; i < layers.size(); ++i) {
        layers[i] = (layers[i] - (i + 1 < layers.size() ? cavity - layers[i + 1] : cavity)).regularization();
      }
    }
    return layers.empty() ? Nef() : layers[0];
  }

  Nef evaluate() const {
    const std::span<const Term> terms = problem_.terms;
    const std::vector<std::vector<Index>> children = children_of(terms);
    std::vector<Nef> values(terms.size());
    std::span<const Piece> rest = pieces_;
    for (std::size_t term = terms.size(); term-- > 0;) {
      std::size_t count = 0;
      while (count < rest.size() && problem_.facets.shells[rest[rest.size() - 1 - count].shell].term == term) ++count;
      if (count > 0) values[term] = solid_of(rest.last(count));
      rest = rest.first(rest.size() - count);

      // Neighbours that are all added, or all carved, are united first.
      std::vector<Nef> run;
      for (std::size_t i = 0; i < children[term].size(); ++i) {
        const Role role = terms[children[term][i]].role;
        run.push_back(std::exchange(values[children[term][i]], Nef()));
        if (role != Role::clip && i + 1 < children[term].size() && terms[children[term][i + 1]].role == role) continue;
        const Nef other = unite(std::exchange(run, {}));
        Nef& base = values[term];
        base = role == Role::add ? base + other : (role == Role::carve ? base - other : base * other).regularization();
      }
    }
    return values[0];
  }

  // Nef merges flush faces, so each triangle is shared out again among the pieces that it lies in.
  void share_out(const Polygon& triangle, const BoxTree& tree) {
    const Exact::Plane_3 plane(triangle[0], triangle[1], triangle[2]);
    const Exact::Vector_3 normal = plane.orthogonal_vector();
    Bounds box;
    for (const ExactPoint& corner : triangle) box.add(rounded(corner));
    std::vector<decltype(rank_of(problem_, fold_, 0, true))> flush;
    tree.overlapping(box.widened(1e-15), [&](Index index) {
      const auto at = [&](std::size_t i) { return points_.at(pieces_[index].corners[i]); };
      if (!plane.has_on(at(0)) || !plane.has_on(at(1)) || !plane.has_on(at(2))) return;
      flush.push_back(rank_of(problem_, fold_, index, CGAL::normal(at(0), at(1), at(2)) * normal > 0));
    });
    std::sort(flush.rbegin(), flush.rend());

    std::vector<Polygon> unclaimed{triangle};
    for (const auto& [faces_outward, is_added, index] : flush) {
      const auto& corners = pieces_[index].corners;
      for (Polygon& whole : std::exchange(unclaimed, {})) {
        std::vector<Polygon> outside;
        Polygon inside = whole;
        for (std::size_t i = 0; i < corners.size() && inside.size() >= 3; ++i) {
          const ExactPoint& from = points_.at(corners[i]);
          std::array<Polygon, 2> parts =
              split(inside, {from, points_.at(corners[(i + 1) % corners.size()]), from + normal});
          if (parts[faces_outward ? 0 : 1].size() >= 3) outside.push_back(std::move(parts[faces_outward ? 0 : 1]));
          inside = std::move(parts[faces_outward ? 1 : 0]);
        }
        if (inside.size() < 3) {
          unclaimed.push_back(std::move(whole));
          continue;
        }
        unclaimed.insert(unclaimed.end(), outside.begin(), outside.end());
        Fragment& fragment = fragments_.emplace_back(Fragment{{}, pieces_[index].facet});
        for (const ExactPoint& corner : inside) fragment.corners.push_back(rounded(corner));
      }
    }
  }

  const Problem& problem_;
  const std::vector<Piece>& pieces_;
  Fold fold_;
  std::unordered_map<const Point*, ExactPoint> points_;
  std::vector<Fragment> fragments_;
};

}  // namespace

std::vector<Fragment> by_nef(const Problem& problem) {
  // Nef polyhedra number their items from one counter, and share numbers between copies without a lock.
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  CGAL::set_error_behaviour(CGAL::THROW_EXCEPTION);
  CGAL::set_error_handler([](const char*, const char*, const char*, int, const char*) {});
  try {
    return NefRoute(problem).run();
  } catch (const CGAL::Failure_exception& failure) {
    throw Fault("CGAL cannot compute this Boolean (" + failure.expression() + "); simplify its solids");
  }
}

}  // namespace sgen::csg
