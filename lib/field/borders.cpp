#include "field/borders.hpp"

#include <boost/container/small_vector.hpp>
#include <boost/container/static_vector.hpp>
#include <boost/container_hash/hash.hpp>
#include <map>
#include <unordered_map>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"

namespace sgen::field {
namespace {

constexpr double blur_in_cells = 3;
// A cut keeps this share of an edge away from its ends, so that no triangle lacks area.
constexpr double least_cut = 0.02;

// The looks around one vertex. Those that differ only in their source count as one, and the first stands for them.
class Shares {
 public:
  struct Share {
    Index kind = 0;
    Index look = 0;
    double weight = 0;
  };

  void add(const Share& share, double factor) {
    const auto known = std::find_if(all.begin(), all.end(), [&](const Share& one) { return one.kind == share.kind; });
    (known != all.end() ? *known : all.emplace_back(Share{share.kind, share.look})).weight += share.weight * factor;
  }

  void normalize() {
    double total = 0;
    for (const Share& share : all) total += share.weight;
    for (Share& share : all) share.weight = total > 0 ? share.weight / total : 1;
  }

  const Share& leader() const {
    return *std::max_element(all.begin(), all.end(),
                             [](const Share& a, const Share& b) { return a.weight < b.weight; });
  }

  double lead_over(Index kind) const {
    const auto other = std::find_if(all.begin(), all.end(), [&](const Share& one) { return one.kind == kind; });
    return leader().weight - (other != all.end() ? other->weight : 0);
  }

  boost::container::small_vector<Share, 1> all;
};

// The triangles of the surface, sorted into cubes as wide as the blur reaches.
class Neighbourhoods {
 public:
  Neighbourhoods(std::span<const Patch> patches, std::span<const Vec3> positions, std::span<const Look> looks,
                 double reach)
      : reach_(reach) {
    for (const Patch& patch : patches) {
      stop_if_cancelled();
      for (std::size_t i = 0; i < patch.triangles.size(); ++i) {
        const auto [a, b, c] = patch.triangles[i];
        const Vec3 middle = (positions[a] + positions[b] + positions[c]) / 3;
        const Vec3 area = cross(positions[b] - positions[a], positions[c] - positions[a]);
        Cube& cube = cubes_[corner_of(middle)];
        cube.facets.push_back(
            {middle, unit(area, {}), {looks[patch.looks[i]].first_alike, patch.looks[i], length(area)}});
        cube.is_mixed = cube.is_mixed || cube.facets.back().share.kind != cube.facets[0].share.kind;
      }
    }
  }

  // A facet counts less the more it faces away, so that the far side of a thin wall does not show through.
  Shares shares_at(Vec3 point, Vec3 normal) const {
    boost::container::static_vector<const Cube*, 27> near;
    const Corner own = corner_of(point);
    bool is_mixed = false;
    for (std::int64_t i = 0; i < 27; ++i) {
      const auto cube = cubes_.find({own[0] + i % 3 - 1, own[1] + i / 3 % 3 - 1, own[2] + i / 9 - 1});
      if (cube == cubes_.end()) continue;
      near.push_back(&cube->second);
      is_mixed =
          is_mixed || near.back()->is_mixed || near.back()->facets[0].share.kind != near[0]->facets[0].share.kind;
    }
    Shares shares;
    if (!is_mixed) shares.add(near[0]->facets[0].share, 1);
    for (std::size_t i = 0; is_mixed && i < near.size(); ++i) {
      for (const auto& [middle, facing, share] : near[i]->facets) {
        const double closeness = 1 - dot(middle - point, middle - point) / (reach_ * reach_);
        if (closeness > 0) shares.add(share, closeness * closeness * (1 + dot(facing, normal)));
      }
    }
    shares.normalize();
    return shares;
  }

 private:
  using Corner = std::array<std::int64_t, 3>;
  struct Facet {
    Vec3 middle, normal;
    Shares::Share share;
  };
  struct Cube {
    std::vector<Facet> facets;
    bool is_mixed = false;
  };

  Corner corner_of(Vec3 point) const {
    const auto whole = [&](double part) { return static_cast<std::int64_t>(std::floor(part / reach_)); };
    return {whole(point.x), whole(point.y), whole(point.z)};
  }

  double reach_;
  std::unordered_map<Corner, Cube, boost::hash<Corner>> cubes_;
};

class BorderCutter {
 public:
  BorderCutter(std::vector<Shares> shares, std::vector<Vec3>& positions, std::vector<Vec3>& normals,
               std::span<const Look> looks)
      : shares_(std::move(shares)), positions_(positions), normals_(normals), looks_(looks) {}

  Patch cut(const Patch& patch) {
    Patch pieces;
    for (std::size_t i = 0; i < patch.triangles.size(); ++i) cut(patch.triangles[i], patch.looks[i], pieces);
    return pieces;
  }

 private:
  Index kind_at(Index vertex) const { return shares_[vertex].leader().kind; }

  void cut(Triangle corners, Index own_look, Patch& pieces) {
    // A piece has the look that leads at one of the old corners.
    const auto add = [&](Index corner, Index second, Index third) {
      pieces.triangles.push_back({corner, second, third});
      pieces.looks.push_back(looks_[own_look].first_alike == kind_at(corner) ? own_look
                                                                             : shares_[corner].leader().look);
    };
    // If two corners agree, they come last.
    for (int turns = 0; turns < 2 && kind_at(corners[1]) != kind_at(corners[2]); ++turns)
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    const auto [a, b, c] = corners;
    if (kind_at(a) == kind_at(b)) return add(a, b, c);
    const Index ab = crossing(a, b), ca = crossing(c, a);
    if (kind_at(b) == kind_at(c)) {
      add(a, ab, ca);
      add(b, ca, ab);
      return add(c, ca, b);
    }
    const Index bc = crossing(b, c), middle = add_vertex(ab, bc, 0.5);
    positions_[middle] += (positions_[ca] - positions_[middle]) / 3;
    for (const auto& [corner, next, previous] : {Triangle{a, ab, ca}, Triangle{b, bc, ab}, Triangle{c, ca, bc}}) {
      add(corner, next, middle);
      add(corner, middle, previous);
    }
  }

  // Both triangles on an edge get the same vertex.
  Index crossing(Index from, Index to) {
    const auto [entry, is_new] = crossings_.try_emplace(std::minmax(from, to));
    if (!is_new) return entry->second;
    const double ahead = shares_[from].lead_over(kind_at(to)), behind = shares_[to].lead_over(kind_at(from));
    const double share = ahead + behind > 0 ? ahead / (ahead + behind) : 0.5;
    return entry->second = add_vertex(from, to, std::clamp(share, least_cut, 1 - least_cut));
  }

  Index add_vertex(Index from, Index to, double share) {
    positions_.push_back(positions_[from] + (positions_[to] - positions_[from]) * share);
    normals_.push_back(unit(normals_[from] + (normals_[to] - normals_[from]) * share));
    return static_cast<Index>(positions_.size() - 1);
  }

  std::vector<Shares> shares_;
  std::vector<Vec3>& positions_;
  std::vector<Vec3>& normals_;
  std::span<const Look> looks_;
  std::map<std::pair<Index, Index>, Index> crossings_;
};

}  // namespace

void smooth_borders(std::vector<Patch>& patches, std::vector<Vec3>& positions, std::vector<Vec3>& normals,
                    std::span<const Look> looks, double cell) {
  if (std::all_of(looks.begin(), looks.end(), [](const Look& look) { return look.first_alike == 0; })) return;
  const Neighbourhoods neighbourhoods(patches, positions, looks, blur_in_cells * cell);
  std::vector<Shares> shares(positions.size());
  constexpr std::size_t vertices_in_a_task = 4096;
  Blocks(shares.size(), vertices_in_a_task).each([&](std::size_t /*block*/, std::size_t i) {
    shares[i] = neighbourhoods.shares_at(positions[i], normals[i]);
  });
  BorderCutter cutter(std::move(shares), positions, normals, looks);
  for (Patch& patch : patches) patch = cutter.cut(patch);
}

}  // namespace sgen::field
