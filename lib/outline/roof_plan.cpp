#include "outline/roof_plan.hpp"

#include <algorithm>
#include <utility>

#include "base/angles.hpp"
#include "outline/repair.hpp"

namespace sgen::outline {
namespace {

// `three` are a triangular face and its neighbours. A half hip is that face, shrunk toward the peak of the gable.
void stand_upright(Skeleton& skeleton, std::array<std::size_t, 3> three, Vec3 peak, bool keeps_hip) {
  constexpr double share_of_hip = 0.4;
  std::vector<Index>&first = skeleton.faces[three[0]], &end = skeleton.faces[three[1]],
  &second = skeleton.faces[three[2]];
  const auto add_node = [&](Index from) {
    skeleton.nodes.push_back(keeps_hip ? peak + (skeleton.nodes[from] - peak) * share_of_hip : peak);
    return static_cast<Index>(skeleton.nodes.size() - 1);
  };
  const Index apex = end[2], top = end[2] = add_node(apex);
  first.insert(first.begin() + 2, top);
  second.push_back(top);
  // Where the ridge simply runs on, the old apex is no corner any more.
  if (first.size() > 4 && second.size() > 4 && first[4] == second.end()[-3]) {
    std::erase(first, apex);
    std::erase(second, apex);
  }
  if (!keeps_hip) return;
  const Index left = add_node(end[0]), right = add_node(end[1]);
  first.insert(first.begin() + 2, left);
  second.push_back(right);
  end = {end[0], end[1], right, left};
  skeleton.faces.push_back({left, right, top});
}

// Each triangular face is stood upright on its edge, and its neighbours' planes run on to meet it. Returns
// their area.
double raise_gables(Skeleton& skeleton, bool keeps_hip) {
  auto& [nodes, faces] = skeleton;
  std::vector<std::size_t> starting_at(nodes.size()), ending_at(nodes.size()), ends;
  for (std::size_t face = 0; face < faces.size(); ++face) {
    starting_at[faces[face][0]] = ending_at[faces[face][1]] = face;
    if (faces[face].size() == 3) ends.push_back(face);
  }
  const auto edge = [&](std::size_t face) {
    return seen_along(skeleton.nodes[skeleton.faces[face][1]] - skeleton.nodes[skeleton.faces[face][0]], 2);
  };
  // Of neighbours only one can be a gable: the shorter, and on a square those that leave the ridge along x.
  const auto rank = [&](std::size_t face) { return length(edge(face)) + 1e-3 * std::abs(edge(face).x); };
  std::stable_sort(ends.begin(), ends.end(), [&](std::size_t a, std::size_t b) { return rank(a) < rank(b); });
  // Among equally long edges the first wins. Rounding must not decide, since it differs in a turned or mirrored lot.
  for (auto first = ends.begin(); first != ends.end();) {
    const auto last =
        std::find_if(first, ends.end(), [&](std::size_t face) { return rank(face) > rank(*first) * (1 + 1e-9); });
    std::sort(std::exchange(first, last), last);
  }
  double area = 0;
  for (const std::size_t face : ends) {
    if (faces[face].size() != 3) continue;
    const std::size_t before = ending_at[faces[face][0]], after = starting_at[faces[face][1]];
    const Vec2 along = edge(face);
    const double left = cross(direction_of(edge(before)), along), right = cross(along, direction_of(edge(after)));
    if (std::min(left, right) < 1e-3 * length(along)) continue;
    const Vec3 peak = nodes[faces[face][0]] + Vec3{along.x, along.y, left} * (right / (left + right));
    stand_upright(skeleton, {before, face, after}, peak, keeps_hip);
    area += length(along) * peak.z / 2;
  }
  return area;
}

std::optional<RoofPlan> plan_on(const Profile& eaves, RoofEnds ends) {
  RoofPlan plan{eaves};
  for (const Profile& piece : pieces_of(eaves)) {
    std::optional<Skeleton> skeleton = skeleton_of(piece);
    if (!skeleton) return std::nullopt;
    if (ends != RoofEnds::hipped) plan.gable_area += raise_gables(*skeleton, ends == RoofEnds::half_hipped);
    plan.pieces.push_back(std::move(*skeleton));
  }
  return plan;
}

// The least bend goes first, and those beside it are then measured again. So a fine curve is not cut short.
Ring straightened(Ring ring) {
  static const double least_cosine = sine_cosine(3).cosine;
  while (ring.size() > 3) {
    std::size_t flattest = 0;
    double most = -1;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Vec2 in = ring[i] - ring[(i + ring.size() - 1) % ring.size()], out = ring[(i + 1) % ring.size()] - ring[i];
      if (const double cosine = dot(direction_of(in), direction_of(out)); cosine > most)
        std::tie(flattest, most) = std::pair(i, cosine);
    }
    if (most <= least_cosine) break;
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(flattest));
  }
  return ring;
}

// Straightening can make a wall meet another one nearby.
bool is_valid(const Profile& profile) {
  const std::vector<Profile> pieces = pieces_of(profile);
  return !profile.touches_itself() && std::all_of(pieces.begin(), pieces.end(), [](const Profile& piece) {
    return !repair(piece.rings, 1e-9 * size_of(piece)).was_faulty;
  });
}

}  // namespace

std::optional<RoofPlan> roof_plan_of(const Profile& eaves, RoofEnds ends) {
  std::optional<RoofPlan> plan = plan_on(eaves, ends);
  if (ends == RoofEnds::hipped || !plan) return plan;
  Profile straight = eaves;
  for (Ring& ring : straight.rings) ring = straightened(std::move(ring));
  if (straight.rings == eaves.rings || !is_valid(straight)) return plan;
  std::optional<RoofPlan> other = plan_on(straight, ends);
  // Straightening also changes a little the gables that were there anyway.
  return other && other->gable_area > 1.05 * plan->gable_area ? other : plan;
}

}  // namespace sgen::outline
