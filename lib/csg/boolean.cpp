#include "csg/boolean.hpp"

#include <fmt/format.h>

#include "base/detachable.hpp"
#include "base/text.hpp"
#include "csg/routes.hpp"
#include "csg/transfer_attributes.hpp"

namespace sgen {
namespace {

using namespace csg;

// A Boolean takes about a kilobyte for each face of its operands.
constexpr std::size_t max_operand_faces = 3'000'000;

// All that is worked out before a route runs. It owns a copy of the terms, since the Nef route may outlive its caller.
struct Prepared {
  explicit Prepared(std::span<const Term> given)
      : terms(given.begin(), given.end()), space(terms), facets(terms, space), snapped(facets, space.tolerance) {
    problem.looks = looks_of(problem);
  }

  std::vector<Term> terms;
  Workspace space;
  Facets facets;
  Snapped snapped;
  Problem problem{terms, facets, snapped, space.tolerance};
};

struct Route {
  std::string_view name;
  std::vector<Fragment> (*run)(const std::shared_ptr<const Prepared>&);
};
// If the result of one route cannot be stitched, the next is tried.
constexpr std::array<Route, 2> routes{
    {{"arrangement", [](const auto& prepared) { return by_arrangement(prepared->problem); }},
     {"nef", [](const auto& prepared) { return detachable([prepared] { return by_nef(prepared->problem); }); }}}};

// Stitching welds corners that are closer than a tolerance. A feature of almost exactly that size may be welded at one
// end and not at the other, which leaves a surface that does not close. Stitching notices that, and is then tried again
// with the next of these multiples of the Boolean's tolerance. No two of them are within a factor of four, so a feature
// that is borderline for one is clearly larger or smaller than each other one, and a result is refused only if it has
// trouble at five sizes at once. They are no round numbers, since those are the sizes that users type. Even the largest
// moves a vertex by only about 2e-8 of the result's size, and the smallest is still 1e5 times the rounding of a double.
constexpr std::array<double, 5> tolerance_factors{1, 4.3, 0.21, 19, 0.017};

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
  const auto prepared = std::make_shared<const Prepared>(terms);
  const Problem& problem = prepared->problem;
  const Workspace& space = prepared->space;
  for (const Route& route : std::span(routes).last(kernel == Kernel::nef ? 1 : routes.size())) {
    const std::vector<Fragment> fragments = route.run(prepared);
    for (const double factor : tolerance_factors) {
      if (const std::optional<Surface> surface = stitch(problem, fragments, factor * space.tolerance)) {
        return {std::make_shared<Mesh>(transfer_attributes(*surface, fragments, problem, space)), space.frame,
                route.name};
      }
    }
  }
  throw Fault(
      "the result of this Boolean has details of about a billionth of its size, which no mesh can hold; make the "
      "faces that nearly meet flush, or move them apart");
}

}  // namespace sgen
