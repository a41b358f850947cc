// The convex hull of solids, by CGAL's quickhull (Barber, Dobkin and Huhdanpaa, 1996). Its triangles then go through a
// Boolean of one solid, which merges them into flat sides.

#include "base/detachable.hpp"
#include "csg/convex_hull.hpp"
#include "csg/workspace.hpp"
#include "mesh/builder.hpp"
#include "mesh/weld.hpp"

namespace sgen {
namespace {

std::vector<Triangle> hull_triangles(const std::vector<Vec3>& points) {
  // So few points take a few milliseconds, which is not worth a thread.
  constexpr std::size_t few = 5000;
  return points.size() <= few ? csg::convex_hull(points) : detachable([points] { return csg::convex_hull(points); });
}

// The hull of some solids in the frame of `space`. Each face takes the material and the source of the earliest solid
// that it touches.
Mesh hull_of(std::span<const Term> terms, const csg::Workspace& space) {
  std::vector<Vec3> points;
  std::vector<const Material*> materials;
  const TermSlots slots(terms);
  std::vector<Index> point_slots;
  for (const Term& term : terms) {
    if (term.solid == nullptr) continue;
    const Transform local = space.local(*term.solid);
    for (const Section& section : term.solid->mesh->sections) {
      for (const Wedge& wedge : section.wedges)
        points.push_back(local.point(term.solid->mesh->positions[wedge.vertex]));
      materials.resize(points.size(), term.solid->given_material(section));
      point_slots.resize(points.size());
      const std::span<Index> own = std::span(point_slots).last(section.wedges.size());
      for (std::size_t face = 0; face < section.face_count() && slots.layout.is_traced(); ++face) {
        for (const Index wedge : section.face(face)) own[wedge] = slots.of(&term - terms.data(), section, face);
      }
    }
  }
  const Welded welded = weld(points, space.tolerance);
  std::vector<std::size_t> earliest(welded.positions.size());
  for (std::size_t i = points.size(); i-- > 0;) earliest[welded.index_of[i]] = i;

  MeshBuilder builder(MeshBuilder::Slivers::keep);
  for (const Vec3& position : welded.positions) builder.add_vertex(position / space.scale);
  for (const auto& [a, b, c] : hull_triangles(welded.positions)) {
    const std::size_t first = std::min({earliest[a], earliest[b], earliest[c]});
    builder.add_face(std::array<Corner, 3>{{{a}, {b}, {c}}}, materials[first], point_slots[first]);
  }
  Mesh hull = std::move(builder).finish();
  hull.source_slot_count = slots.layout.count();
  return hull;
}

}  // namespace

Solid evaluate_hull(std::span<const Term> terms, Kernel kernel) {
  // Solids that are only added need not be united first, since their hull is the hull of their vertices.
  Solid inner;
  Placement united;
  const std::array<Term, 2> just_united{{{}, {.solid = &united}}};
  const auto first = std::find_if(terms.begin(), terms.end(), [](const Term& term) { return term.solid != nullptr; });
  const Paint paint = first != terms.end() && first->solid->paint.is_projected ? first->solid->paint : Paint();
  // The meshes on the way keep the slots of `terms`.
  const SourceId source = interim_source(TermSlots(terms).layout.is_traced());
  if (std::any_of(terms.begin() + 1, terms.end(), [](const Term& term) { return term.role != Role::add; })) {
    inner = evaluate_boolean(terms, kernel);
    united = {inner.mesh.get(), inner.frame, {.source = source}};
    terms = just_united;
  }
  const csg::Workspace space(terms);
  const Mesh hull = hull_of(terms, space);
  // A Boolean of this one solid merges its flat sides, and drops the slivers that rounding has left along its edges.
  const Placement placed{
      &hull, space.frame, {nullptr, {}, paint.uv_scale, paint.is_projected, false, source, paint.layout}};
  return evaluate_boolean(std::array<Term, 2>{{{}, {.solid = &placed}}}, kernel);
}

}  // namespace sgen
