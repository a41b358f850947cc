// The usual route of a Boolean, by a mesh arrangement (Zhou, Grinspun, Zorin and Jacobson, "Mesh arrangements for solid
// geometry", 2016). Each face is cut wherever another face meets it. No surface then passes through any of the
// resulting cells, so all points just above a cell lie in the same solids, and so do all points just below. One ray
// from one point of the cell tells which solids those are. The cell belongs to the result's surface if the CSG tree
// holds one side and not the other. Cells do not depend on each other, so planes are handled in parallel, and no
// intermediate result is built.

#include "base/parallel.hpp"
#include "csg/cell_classifier.hpp"
#include "mesh/disjoint_sets.hpp"

namespace sgen::csg {
namespace {

constexpr std::size_t pieces_per_task = 128;

bool is_clear_of(const Piece& piece, const Plane& plane) {
  const int first = clear_side(*piece.corners[0], plane);
  return first != 0 && std::all_of(piece.corners.begin() + 1, piece.corners.end(),
                                   [&](const Point* corner) { return clear_side(*corner, plane) == first; });
}

class Arrangement {
 public:
  explicit Arrangement(const Problem& problem)
      : problem_(problem),
        pieces_(problem.snapped.pieces),
        locator_(problem),
        fold_(problem.terms),
        contacts_(pieces_.size()) {}

  std::vector<Fragment> run() {
    const std::size_t blocks = (pieces_.size() + pieces_per_task - 1) / pieces_per_task;
    parallel_each(blocks, [&](std::size_t block) {
      const std::size_t end = std::min(pieces_.size(), (block + 1) * pieces_per_task);
      for (std::size_t piece = block * pieces_per_task; piece < end; ++piece) find_contacts(static_cast<Index>(piece));
    });
    find_patches();

    // A large patch is a task by itself.
    std::vector<std::size_t> starts{0};
    for (std::size_t patch = 0, load = 0; patch < patches_.size(); ++patch) {
      for (const Index piece : patches_[patch]) load += 1 + contacts_[piece].crossing.size();
      if (load < pieces_per_task && patch + 1 < patches_.size()) continue;
      starts.push_back(patch + 1);
      load = 0;
    }
    std::vector<std::vector<Fragment>> found(starts.size() - 1);
    parallel_each(found.size(), [&](std::size_t task) {
      Locator::Surroundings around;
      for (std::size_t patch = starts[task]; patch < starts[task + 1]; ++patch)
        cut(static_cast<Index>(patch), around, found[task]);
    });
    std::vector<Fragment> fragments;
    for (std::vector<Fragment>& some : found) std::move(some.begin(), some.end(), std::back_inserter(fragments));
    return fragments;
  }

 private:
  struct Contacts {
    std::vector<Index> crossing;  // pieces of other planes that may meet it
    std::vector<Index> flush;     // earlier pieces of its plane that may
  };

  void find_contacts(Index index) {
    const Piece& piece = pieces_[index];
    Contacts& contacts = contacts_[index];
    std::size_t compared = 0;
    locator_.near(index, [&](Index other_index) {
      const Piece& other = pieces_[other_index];
      ++compared;
      if (other.plane != piece.plane && (is_clear_of(other, *piece.plane) || is_clear_of(piece, *other.plane))) return;
      const auto is_flush = [&] {
        return std::abs(dot(other.plane->normal, piece.plane->normal)) > 0.999999 &&
               std::all_of(other.corners.begin(), other.corners.end(),
                           [&](const Point* p) { return side(*p, *piece.plane) == 0; });
      };
      if (other.plane != piece.plane && !is_flush()) {
        contacts.crossing.push_back(other_index);
      } else if (other_index < index) {
        contacts.flush.push_back(other_index);
      }
    });
    contact_count_.charge(compared);
  }

  // A patch is a set of coplanar pieces that may overlap. They are cut together, so that each cell is kept at most
  // once.
  void find_patches() {
    DisjointSets sets(pieces_.size());
    for (Index piece = 0; piece < pieces_.size(); ++piece) {
      for (const Index other : contacts_[piece].flush) sets.join(piece, other);
    }
    std::vector<Index> patch_of;
    for (Index piece = 0; piece < pieces_.size(); ++piece) {
      const Index first = sets.find(piece);
      patch_of.push_back(first == piece ? static_cast<Index>(patches_.size()) : patch_of[first]);
      if (first == piece) patches_.emplace_back();
      patches_[patch_of[piece]].push_back(piece);
    }
  }

  void cut(Index patch, Locator::Surroundings& around, std::vector<Fragment>& fragments) {
    const Loop& members = patches_[patch];
    const Piece& first = pieces_[members[0]];
    std::vector<Index> crossing;
    for (const Index piece : members) {
      crossing.insert(crossing.end(), contacts_[piece].crossing.begin(), contacts_[piece].crossing.end());
    }
    std::sort(crossing.begin(), crossing.end());
    crossing.erase(std::unique(crossing.begin(), crossing.end()), crossing.end());

    Partition partition(*first.plane);
    for (const Index piece : crossing) partition.cut_by(pieces_[piece]);
    CellClassifier classifier({problem_, locator_, fold_, cell_count_}, {members.data(), members.size()},
                              partition.axis(), around, fragments);
    if (members.size() == 1) return partition.visit_within(first, classifier);
    Bounds box;
    for (const Index piece : members) {
      partition.cut_around(pieces_[piece]);
      box.add(pieces_[piece].box);
    }
    partition.visit_within(box, classifier);
  }

  const Problem& problem_;
  const std::vector<Piece>& pieces_;
  Locator locator_;
  Fold fold_;
  std::vector<Contacts> contacts_;
  std::vector<Loop> patches_;

  // The work grows without bound if all solids cross each other. These limits allow about a minute and a few gigabytes.
  WorkLimit contact_count_{100'000'000, "contacts between faces"};
  WorkLimit cell_count_{10'000'000, "pieces of faces"};
};

}  // namespace

std::vector<Fragment> by_arrangement(const Problem& problem) { return Arrangement(problem).run(); }

}  // namespace sgen::csg
