#include "csg/contacts.hpp"

#include <atomic>
#include <utility>

#include "base/parallel.hpp"
#include "csg/proximity.hpp"
#include "csg/work_limit.hpp"
#include "mesh/disjoint_sets.hpp"

namespace sgen::csg {
namespace {

// In units of the tolerance. Stitching moves a vertex by up to √3 of those, and splits an edge at a vertex within one.
constexpr double quiet_distance = 8;

using PiecePair = std::array<Index, 2>;

// What one task of the search has found.
struct Findings {
  std::vector<PiecePair> hinges, near_in_one_shell, flush, crossing;
};

// A flag for each piece, which all tasks share. In a heap of solids, a list of all near pairs would take gigabytes.
using NearFlags = std::vector<std::atomic<bool>>;

bool is_clear_of(const Piece& piece, const Plane& plane) {
  const int first = clear_side(*piece.corners[0], plane);
  return first != 0 && std::all_of(piece.corners.begin() + 1, piece.corners.end(),
                                   [&](const Point* corner) { return clear_side(*corner, plane) == first; });
}

bool lies_in(const Piece& piece, const Plane& plane) {
  return piece.plane == &plane || (std::abs(dot(piece.plane->normal, plane.normal)) > 0.999999 &&
                                   std::none_of(piece.corners.begin(), piece.corners.end(),
                                                [&](const Point* corner) { return clear_side(*corner, plane) != 0; }) &&
                                   std::all_of(piece.corners.begin(), piece.corners.end(),
                                               [&](const Point* corner) { return side(*corner, plane) == 0; }));
}

void note_pair(const Problem& problem, const PieceIndex::ItemPair& items, double margin, Findings& findings,
               NearFlags& is_near) {
  const PiecePair pair{items[0]->piece, items[1]->piece};
  const Piece &first = problem.snapped.pieces[pair[0]], &second = problem.snapped.pieces[pair[1]];
  const Proximity proximity = proximity_of(first, second, margin);
  if (proximity == Proximity::clear) return;
  if (proximity == Proximity::hinged) findings.hinges.push_back(pair);
  if (proximity == Proximity::near) {
    // Most flags are set already, and reading one is cheaper than an atomic write.
    for (const Index piece : pair) {
      if (!is_near[piece]) is_near[piece] = true;
    }
    if (first.shell == second.shell) findings.near_in_one_shell.push_back(pair);
  }

  // Pieces of shells that are not dense are cut together even where they only lie side by side.
  const std::vector<Shell>& shells = problem.facets.shells;
  if (proximity != Proximity::near && (shells[first.shell].is_dense || shells[second.shell].is_dense)) return;
  if (!items[0]->box.overlaps(items[1]->box)) return;
  if (first.plane != second.plane && (is_clear_of(first, *second.plane) || is_clear_of(second, *first.plane))) return;
  (lies_in(first, *second.plane) ? findings.flush : findings.crossing).push_back(pair);
}

std::vector<Findings> search(const Problem& problem, const PieceIndex& index, double margin, NearFlags& is_near) {
  WorkLimit comparisons(3'000'000'000, "faces that lie close together");
  WorkLimit contacts(100'000'000, "contacts between faces");
  const auto tasks = index.tasks(margin);
  std::vector<Findings> all(tasks.size());
  parallel_each(tasks.size(), [&](std::size_t task) {
    Findings findings;
    const auto take = [&](std::span<const PieceIndex::ItemPair> pairs) {
      const std::size_t before = findings.flush.size() + findings.crossing.size();
      for (const PieceIndex::ItemPair& pair : pairs) note_pair(problem, pair, margin, findings, is_near);
      comparisons.charge(pairs.size());
      // A contact counts once for each of its pieces.
      if (const std::size_t now = findings.flush.size() + findings.crossing.size(); now > before)
        contacts.charge(2 * (now - before));
    };
    for (const PieceIndex::NodePair& nodes : tasks[task]) index.find_pairs(nodes, margin, std::ref(take));
    all[task] = std::move(findings);
  });
  return all;
}

template <class Visit>
void each_pair(const std::vector<Findings>& all, std::vector<PiecePair> Findings::*kind, const Visit& visit) {
  for (const Findings& findings : all) {
    for (const auto& [a, b] : polled(findings.*kind)) visit(a, b);
  }
}

// A plain shell is a manifold, and its pieces were not compared. Those with a common vertex are connected around it,
// and nothing passes through that vertex if they are quiet.
void join_in_plain_shells(const Problem& problem, const std::vector<bool>& is_busy, DisjointSets& patches) {
  const Snapped& snapped = problem.snapped;
  std::vector<Index> piece_at(snapped.points.size(), Contacts::none);
  for (Index piece = 0; piece < snapped.pieces.size(); ++piece) {
    stop_if_cancelled(piece);
    if (is_busy[piece] || !problem.facets.shells[snapped.pieces[piece].shell].is_plain) continue;
    for (const Point* corner : snapped.pieces[piece].corners) {
      const Index other = std::exchange(piece_at[snapped.vertex_of(corner)], piece);
      if (other != Contacts::none) patches.join(piece, other);
    }
  }
}

std::vector<Index> find_stretches(std::span<const Piece> pieces, const std::vector<Findings>& all) {
  std::vector<Index> stretches(pieces.size());
  each_pair(all, &Findings::near_in_one_shell, [&](Index a, Index b) { stretches[a] = stretches[b] = Contacts::none; });
  DisjointSets sets(pieces.size());
  each_pair(all, &Findings::hinges, [&](Index a, Index b) {
    if (stretches[a] != Contacts::none && stretches[b] != Contacts::none) sets.join(a, b);
  });
  for (Index piece = 0; piece < pieces.size(); ++piece) {
    if (stretches[piece] != Contacts::none) stretches[piece] = sets.find(piece);
  }
  return stretches;
}

bool has_intricate_shell(const Problem& problem, const std::vector<Findings>& all) {
  constexpr std::size_t many_meetings = 256;
  const std::vector<Piece>& pieces = problem.snapped.pieces;
  const std::vector<Shell>& shells = problem.facets.shells;
  std::vector<std::size_t> meetings(shells.size());
  each_pair(all, &Findings::near_in_one_shell, [&](Index a, Index) { ++meetings[pieces[a].shell]; });
  return std::any_of(shells.begin(), shells.end(), [](const Shell& shell) { return shell.is_dense; }) ||
         std::any_of(meetings.begin(), meetings.end(), [](std::size_t count) { return count >= many_meetings; });
}

IndexLists members_of(DisjointSets& sets, std::size_t count) {
  std::vector<Index> set_of(count);
  Index set_count = 0;
  for (Index i = 0; i < count; ++i) {
    const Index first = sets.find(i);
    set_of[i] = first == i ? set_count++ : set_of[first];
  }
  return IndexLists::grouped(set_count, [&](const auto& put) {
    for (Index i = 0; i < count; ++i) put(set_of[i], i);
  });
}

}  // namespace

Contacts::Contacts(const Problem& problem, const PieceIndex& index) : is_busy(problem.snapped.pieces.size()) {
  const std::vector<Piece>& pieces = problem.snapped.pieces;
  const double margin = quiet_distance * problem.tolerance;
  NearFlags is_near(pieces.size());
  const std::vector<Findings> all = search(problem, index, margin, is_near);
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    stop_if_cancelled(piece);
    is_busy[piece] = is_near[piece] || is_thin(pieces[piece], margin);
  }
  DisjointSets sets(pieces.size());
  each_pair(all, &Findings::flush, [&](Index a, Index b) {
    is_busy[a] = is_busy[b] = true;
    sets.join(a, b);
  });
  each_pair(all, &Findings::hinges, [&](Index a, Index b) {
    if (!is_busy[a] && !is_busy[b]) sets.join(a, b);
  });
  join_in_plain_shells(problem, is_busy, sets);
  patches = members_of(sets, pieces.size());
  crossing = IndexLists::grouped(pieces.size(), [&](const auto& put) {
    each_pair(all, &Findings::crossing, [&](Index a, Index b) {
      if (is_busy[a]) put(a, b);
      if (is_busy[b]) put(b, a);
    });
  });
  stretches = find_stretches(pieces, all);
  is_intricate = has_intricate_shell(problem, all);
}

}  // namespace sgen::csg
