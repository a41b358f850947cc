#include "outline/skeleton.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/random.hpp"
#include "mesh/disjoint_sets.hpp"
#include "mesh/triangulate.hpp"
#include "outline/rings.hpp"

namespace sgen::outline {
namespace {

// Drops nodes that repeat, and ways out and back.
void drop_returns(std::vector<Index>& face) {
  std::vector<Index> kept;
  for (const Index node : face) {
    if (kept.size() > 3 && kept.end()[-2] == node) {
      kept.pop_back();
    } else if (kept.empty() || kept.back() != node) {
      kept.push_back(node);
    }
  }
  face = std::move(kept);
}

// Events that happen at once leave several nodes in one place.
void merge_twin_nodes(Skeleton& skeleton, double tolerance) {
  const std::vector<Vec3>& nodes = skeleton.nodes;
  DisjointSets same(nodes.size());
  for (const std::vector<Index>& face : skeleton.faces) {
    stop_if_cancelled();
    for (std::size_t i = 3; i < face.size(); ++i) {
      for (std::size_t j = 2; j < i; ++j) {
        if (largest_component(nodes[face[i]] - nodes[face[j]]) <= tolerance) same.join(face[i], face[j]);
      }
    }
  }
  for (std::vector<Index>& face : skeleton.faces) {
    for (Index& node : face) node = same.find(node);
    drop_returns(face);
  }
}

// They also leave faces with spikes of no width, which would fold over as soon as they are rounded again. Once each
// edge is broken at the nodes that lie on it, a spike is a way out and back.
void close_spikes(Skeleton& skeleton, double tolerance) {
  const auto at = [&](Index node) { return seen_along(skeleton.nodes[node], 2); };
  std::map<std::pair<Index, Index>, std::map<double, Index>> breaks;
  for (const std::vector<Index>& face : skeleton.faces) {
    for (std::size_t i = 1; i < face.size() && face.size() > 4; ++i) {
      const Index from = face[i], to = face[(i + 1) % face.size()];
      for (const Index node : std::span(face).subspan(2)) {
        if (node == from || node == to || !is_near(at(node), {at(from), at(to)}, tolerance)) continue;
        breaks[{from, to}][length(at(node) - at(from))] = breaks[{to, from}][length(at(node) - at(to))] = node;
      }
    }
  }
  for (std::size_t f = 0; f < skeleton.faces.size() && !breaks.empty(); ++f) {
    const std::vector<Index> was = std::exchange(skeleton.faces[f], {});
    for (std::size_t i = 0; i < was.size(); ++i) {
      skeleton.faces[f].push_back(was[i]);
      for (const auto& [distance, node] : breaks[{was[i], was[(i + 1) % was.size()]}])
        skeleton.faces[f].push_back(node);
    }
    drop_returns(skeleton.faces[f]);
  }
}

// Faces that share their edges, and of which none folds over, cover the region once.
bool is_right(const Skeleton& skeleton, std::size_t corners, double tolerance) {
  if (skeleton.faces.size() != corners) return false;
  std::vector<Vec3> flat;
  std::vector<Triangle> triangles;
  for (const std::vector<Index>& face : skeleton.faces) {
    if (face.size() < 3) return false;
    const Vec3 start = skeleton.nodes[face[0]], end = skeleton.nodes[face[1]];
    const Vec2 along = direction_of(seen_along(end - start, 2));
    flat.clear();
    for (const Index index : face) {
      const Vec3 node = skeleton.nodes[index];
      const bool is_on_border = flat.size() < 2;
      if (!(std::abs(cross(along, seen_along(node - start, 2)) - node.z) <= tolerance) ||
          (is_on_border ? node.z != 0 : node.z <= 0))
        return false;
      flat.push_back({node.x, node.y, 0});
    }
    if (std::set(face.begin(), face.end()).size() < face.size()) return false;
    triangulate_face(flat, triangles);
    double folded = 0;
    for (const auto& [a, b, c] : triangles) folded -= std::min(0.0, cross(flat[b] - flat[a], flat[c] - flat[a]).z);
    if (folded > tolerance * length(end - start)) return false;
  }
  return true;
}

// `blur` is how far nodes may be from where they belong, as a share of the size.
std::optional<Skeleton> checked(std::optional<Skeleton> skeleton, const Profile& piece, double blur = 1e-9) {
  if (!skeleton) return std::nullopt;
  const double tolerance = blur * size_of(piece);
  merge_twin_nodes(*skeleton, tolerance);
  close_spikes(*skeleton, tolerance);
  return is_right(*skeleton, piece.points().size(), 100 * tolerance) ? std::move(skeleton) : std::nullopt;
}

// Events that only rounding keeps from happening at once can mislead even the exact kernel, whose square roots are
// rounded. Shaking the corners by up to `distance` sets those events well apart. The corners are put back afterwards.
std::optional<Skeleton> shaken_skeleton(const Profile& piece, double distance) {
  Profile shaken = piece;
  std::map<Vec2, Vec2> origins;
  for (std::size_t r = 0; r < piece.rings.size(); ++r) {
    const Ring& ring = piece.rings[r];
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const double room = std::min(length(ring[(i + 1) % ring.size()] - ring[i]),
                                   length(ring[(i + ring.size() - 1) % ring.size()] - ring[i]));
      const Address draws = Address().child(r).child(i).numbered(distance);
      const Vec2 shift{draws.draw(0).fraction() - 0.5, draws.draw(1).fraction() - 0.5};
      origins[shaken.rings[r][i] = ring[i] + shift * std::min(distance, room / 100)] = ring[i];
    }
  }
  std::optional<Skeleton> skeleton = rounded_skeleton(shaken);
  if (!skeleton) return std::nullopt;
  for (Vec3& node : skeleton->nodes) {
    if (const auto found = origins.find({node.x, node.y}); found != origins.end())
      node = {found->second.x, found->second.y, node.z};
  }
  return skeleton;
}

}  // namespace

std::optional<Skeleton> skeleton_of(const Profile& piece) {
  const std::size_t corners = piece.points().size();
  if (corners > max_skeleton_corners) return std::nullopt;
  std::optional<Skeleton> skeleton = checked(rounded_skeleton(piece), piece);
  // Each further try at a large outline takes seconds.
  std::size_t tries = max_skeleton_corners / corners;
  if (!skeleton && tries >= 5) skeleton = checked(exact_skeleton(piece), piece);
  for (const double share : {1e-10, 1e-9, 3e-9, 1e-8, 3e-8, 1e-7, 3e-7, 1e-6, 1e-5}) {
    if (skeleton || tries-- == 0) break;
    skeleton = checked(shaken_skeleton(piece, share * size_of(piece)), piece, 10 * share);
  }
  return skeleton;
}

}  // namespace sgen::outline
