#include "outline/offset.hpp"

#include <algorithm>

#include "outline/rings.hpp"
#include "outline/skeleton.hpp"

namespace sgen::outline {
namespace {

// Each corner moved along its mitre, by `distance` from both its edges; inward where that is positive.
Profile mitred(Profile profile, double distance) {
  for (Ring& ring : profile.rings) {
    const Ring was = ring;
    for (std::size_t i = 0; i < was.size(); ++i) {
      const Vec2 in = direction_of(was[i] - was[(i + was.size() - 1) % was.size()]);
      const Vec2 out = direction_of(was[(i + 1) % was.size()] - was[i]);
      ring[i] = was[i] + left_of(in + out) * (distance / std::max(1e-12, 1 + dot(in, out)));
    }
  }
  return profile;
}

// Most lots are one convex ring, which only needs mitring as long as no edge vanishes.
std::optional<Profile> plainly_offset(const Profile& profile, double distance) {
  if (profile.rings.size() != 1) return std::nullopt;
  Profile moved = mitred(profile, distance);
  const Ring &was = profile.rings[0], &now = moved.rings[0];
  for (std::size_t i = 0; i < was.size(); ++i) {
    const std::size_t next = (i + 1) % was.size();
    const Vec2 edge = was[next] - was[i];
    if (cross(edge, was[(i + 2) % was.size()] - was[next]) <= 0 ||
        dot(now[next] - now[i], edge) <= 1e-6 * dot(edge, edge))
      return std::nullopt;
  }
  return moved;
}

// Where each face of the skeleton passes the height `distance`.
void add_contour(const Skeleton& skeleton, double distance, double tolerance, std::vector<Segment>& contour) {
  for (const std::vector<Index>& face : skeleton.faces) {
    const Vec2 along = seen_along(skeleton.nodes[face[1]] - skeleton.nodes[face[0]], 2);
    std::array<std::vector<Vec2>, 2> passes;  // on the way down, and up
    for (std::size_t i = 0, j = face.size() - 1; i < face.size(); j = i++) {
      const Vec3 from = skeleton.nodes[face[j]], to = skeleton.nodes[face[i]];
      const bool rises = to.z > from.z;
      const Vec3 low = rises ? from : to, high = rises ? to : from;
      if (low.z > distance + tolerance || high.z <= distance + tolerance) continue;
      const double part = low.z >= distance - tolerance ? 0 : (distance - low.z) / (high.z - low.z);
      passes[rises ? 1 : 0].push_back(seen_along(low + (high - low) * part, 2));
    }
    for (std::vector<Vec2>& points : passes) {
      std::sort(points.begin(), points.end(), [&](Vec2 a, Vec2 b) { return dot(a, along) < dot(b, along); });
    }
    for (std::size_t i = 0; i < passes[0].size(); ++i) contour.push_back({passes[0][i], passes[1][i]});
  }
}

}  // namespace

std::optional<Profile> shrunk(const Profile& profile, double distance) {
  if (distance == 0) return profile;
  if (std::optional<Profile> plain = plainly_offset(profile, distance)) return plain;
  const double tolerance = 1e-9 * size_of(profile);
  std::vector<Segment> contour;
  for (const Profile& piece : pieces_of(with_corners_apart(profile))) {
    const std::optional<Skeleton> skeleton = skeleton_of(piece);
    if (!skeleton) return std::nullopt;
    add_contour(*skeleton, distance, tolerance, contour);
  }
  Profile inner = link(std::move(contour));
  tidy(inner, 8 * tolerance);
  return inner;
}

// The ground around the region is inset. Its outer border is so far away that the two fronts never meet.
std::optional<Profile> grown(const Profile& profile, double distance) {
  if (distance == 0) return profile;
  if (std::optional<Profile> plain = plainly_offset(profile, -distance)) return plain;
  Bounds box = bounds_of(mitred(profile, -distance));
  box.add(bounds_of(profile));
  box = box.widened(3 * distance + length(box.size()) / 4);
  std::vector<Segment> edges = segments_of(profile);
  for (Segment& edge : edges) std::swap(edge[0], edge[1]);
  Profile ground = link(std::move(edges));
  // That border is irregular, so that none of its events coincides with one of the region.
  const Vec3 size = box.size();
  ground.rings.push_back({{box.min.x - 0.11 * size.x, box.min.y},
                          {box.max.x, box.min.y - 0.07 * size.y},
                          {box.max.x + 0.13 * size.x, box.max.y},
                          {box.min.x, box.max.y + 0.17 * size.y}});
  tidy(ground, 1e-12 * length(size));
  const std::optional<Profile> left = shrunk(ground, distance);
  if (!left || left->rings.empty()) return std::nullopt;
  const auto is_smaller = [](const Ring& a, const Ring& b) { return signed_area(a) < signed_area(b); };
  const auto fence = std::max_element(left->rings.begin(), left->rings.end(), is_smaller);
  if (fence->size() != 4) return std::nullopt;
  Profile larger;
  for (const Ring& ring : left->rings) {
    if (&ring != &*fence) larger.rings.emplace_back(ring.rbegin(), ring.rend());
  }
  return larger;
}

}  // namespace sgen::outline
