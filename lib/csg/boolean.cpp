#include "csg/boolean.hpp"

#include <fmt/format.h>

#include "base/detachable.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "csg/routes.hpp"
#include "csg/stand_ins.hpp"
#include "csg/transfer_attributes.hpp"

namespace sgen {
namespace {

using namespace csg;

// A Boolean takes under a kilobyte for each face of its operands.
constexpr std::size_t max_operand_faces = 3'000'000;

// With more faces than this, freeing their exact numbers is worth a task of its own.
constexpr std::size_t many_faces = 2000;

OwnedTerms with_stand_ins(std::span<const Term> terms, Kernel kernel) {
  OwnedTerms owned = own(terms);
  owned.evaluate_apart(overreaching_folds(terms), kernel);
  return owned;
}

Facets facets_of(OwnedTerms& owned, const Workspace& space) {
  make_rounded_meshes_flush(owned, space);
  try {
    return {owned.terms, space};
  } catch (const BadOperand& bad) {
    throw BadOperand(owned.origins[bad.term], bad.what());
  }
}

// All that is worked out before a route runs. It owns a copy of the terms, since the Nef route may outlive its caller.
struct Prepared {
  Prepared(std::span<const Term> given, Kernel kernel)
      : owned(with_stand_ins(given, kernel)),
        space(owned.terms),
        facets(facets_of(owned, space)),
        snapped(facets, space.tolerance) {
    problem.looks = looks_of(problem);
  }

  OwnedTerms owned;
  Workspace space;
  Facets facets;
  Snapped snapped;
  Problem problem{owned.terms, facets, snapped, space.tolerance};
};

}  // namespace

TermSlots::TermSlots(std::span<const Term> terms) {
  for (const Term& term : terms) firsts.push_back(term.solid != nullptr ? layout.add(*term.solid) : 0);
}

Solid evaluate_boolean(std::span<const Term> terms, Kernel kernel) {
  std::size_t faces = 0;
  for (const Term& term : terms) faces += term.solid != nullptr ? term.solid->mesh->face_count : 0;
  if (faces > max_operand_faces) {
    throw Fault(fmt::format("the solids of this Boolean have {} faces, and the limit is {}; split it into smaller ones",
                            with_commas(faces), with_commas(max_operand_faces)));
  }
  const auto prepared = std::make_shared<Prepared>(terms, kernel);
  const Problem& problem = prepared->problem;
  const bool is_nef = kernel == Kernel::nef;
  const Fragments fragments =
      is_nef ? detachable([prepared] { return by_nef(prepared->problem); }) : by_arrangement(problem);
  Surface surface;
  Blocks(2, faces > many_faces ? 1 : 2).each([&](std::size_t /*block*/, std::size_t task) {
    if (task == 0) prepared->snapped.release_geometry();
    if (task == 1) surface = stitch(problem, fragments);
  });
  Mesh mesh = transfer_attributes(surface, fragments, problem, prepared->space);
  return {std::make_shared<Mesh>(std::move(mesh)), prepared->space.frame, is_nef ? "nef" : "arrangement"};
}

Solid outer_surface_of(const Mesh& mesh) {
  const Placement placed{.mesh = &mesh, .paint = {.source = interim_source(mesh)}};
  return evaluate_boolean(std::array<Term, 2>{{{}, {.solid = &placed}}}, Kernel::automatic);
}

}  // namespace sgen
