#include "csg/stand_ins.hpp"

#include <numeric>

#include "base/parallel.hpp"
#include "csg/fold.hpp"

namespace sgen::csg {
namespace {

// The terms under a fold follow it without a gap.
Index end_of(std::span<const Term> terms, Index fold) {
  Index end = fold + 1;
  while (end < terms.size() && terms[end].parent >= fold) ++end;
  return end;
}

}  // namespace

OwnedTerms own(std::span<const Term> terms) {
  OwnedTerms owned{{terms.begin(), terms.end()}, std::vector<Index>(terms.size())};
  std::iota(owned.origins.begin(), owned.origins.end(), 0U);
  return owned;
}

void OwnedTerms::evaluate_apart(std::span<const Index> folds, Kernel kernel) {
  if (folds.empty()) return;
  std::vector<Solid> results(folds.size());
  const auto evaluate = [&](std::size_t i) {
    std::vector<Term> inner(terms.begin() + folds[i], terms.begin() + end_of(terms, folds[i]));
    inner[0] = {folds[i]};
    for (Term& term : inner) term.parent -= folds[i];
    try {
      results[i] = evaluate_boolean(inner, kernel);
    } catch (const BadOperand& bad) {
      throw BadOperand(origins[folds[i] + bad.term], bad.what());
    }
    // The result has the source slots of its terms in their order.
    results[i].source = interim_source(TermSlots(inner).layout.is_traced());
  };
  parallel_in_order(folds.size(), evaluate, 1);
  std::vector<Term> kept;
  std::vector<Index> kept_origins, renumbered(terms.size());
  for (Index term = 0, next = 0; term < terms.size();) {
    renumbered[term] = static_cast<Index>(kept.size());
    kept.push_back({renumbered[terms[term].parent], terms[term].role, terms[term].solid});
    kept_origins.push_back(origins[term]);
    if (next == folds.size() || folds[next] != term) {
      ++term;
      continue;
    }
    const Solid& result = results[next++];
    auto mesh = std::make_shared<Mesh>(*result.mesh);
    mesh->is_dense = true;
    kept.back().solid = keep(std::move(mesh), {nullptr, result.frame, {.keeps_own = true, .source = result.source}});
    term = end_of(terms, term);
  }
  terms = std::move(kept);
  origins = std::move(kept_origins);
}

std::vector<Index> overreaching_folds(std::span<const Term> terms) {
  // A few such folds cost little, and one Boolean rounds only once.
  constexpr std::size_t many = 32;
  constexpr double far = 8;
  if (std::count_if(terms.begin(), terms.end(), [](const Term& term) { return term.solid == nullptr; }) <=
      std::ptrdiff_t{many})
    return {};
  std::vector<Bounds> reaches(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i) {
    if (terms[i].solid != nullptr) reaches[i] = box_around(terms[i].solid->mesh->bounds, terms[i].solid->transform);
  }
  const std::vector<Bounds> results = bounds_of_terms(terms, reaches);
  for (std::size_t i = terms.size(); i-- > 1;) reaches[terms[i].parent].add(reaches[i]);
  std::vector<Index> folds;
  for (Index term = 1; term < terms.size();) {
    const bool overreaches =
        terms[term].solid == nullptr && !reaches[term].empty() &&
        (results[term].empty() || length(reaches[term].size()) > far * length(results[term].size()));
    if (overreaches) folds.push_back(term);
    term = overreaches ? end_of(terms, term) : term + 1;
  }
  return folds.size() >= many ? folds : std::vector<Index>();
}

}  // namespace sgen::csg
