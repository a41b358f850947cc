#include "outline/rings.hpp"

#include <algorithm>
#include <map>

#include "mesh/box_tree.hpp"
#include "mesh/loops.hpp"

namespace sgen::outline {
namespace {

// Rises with the angle by which `out` turns left from `in`, from -2 to 2.
double leftness(Vec2 in, Vec2 out) {
  const double bend = 1 - dot(direction_of(in), direction_of(out));
  return cross(in, out) > 0 ? bend : -bend;
}

bool is_flat(Vec2 a, Vec2 b, Vec2 c, double tolerance) {
  return std::abs(cross(b - a, c - a)) <= tolerance * std::max({length(b - a), length(c - b), length(a - c)});
}

// What lies where `side` times the coordinate along `axis` is above `side` times `at`.
Profile beyond(const Profile& profile, std::size_t axis, double at, double side, double tolerance) {
  const auto coordinate = axis == 0 ? &Vec2::x : &Vec2::y;
  const auto depth = [&](Vec2 point) { return side * (point.*coordinate - at); };
  const auto settled = [&](Vec2 point) {
    if (std::abs(depth(point)) <= tolerance) point.*coordinate = at;
    return point;
  };
  std::vector<Segment> kept;
  std::map<Vec2, int> arrivals;  // on the line, less departures
  for (const Ring& ring : profile.rings) {
    for (std::size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
      Vec2 from = settled(ring[j]), to = settled(ring[i]);
      if (depth(from) <= 0 && depth(to) <= 0) continue;
      if (depth(from) < 0 || depth(to) < 0) {
        // From the lesser end, so that both sides of the cut get the same point.
        const auto [a, b] = std::minmax(from, to);
        Vec2 crossing = a + (b - a) * (depth(a) / (depth(a) - depth(b)));
        crossing.*coordinate = at;
        (depth(from) < 0 ? from : to) = crossing;
      }
      if (depth(from) == 0) --arrivals[from];
      if (depth(to) == 0) ++arrivals[to];
      kept.push_back({from, to});
    }
  }
  int open = 0;
  Vec2 before;
  for (const auto& [point, count] : arrivals) {
    for (int i = 0; i < std::abs(open); ++i) kept.push_back(open > 0 ? Segment{before, point} : Segment{point, before});
    open += count;
    before = point;
  }
  return link(std::move(kept));
}

}  // namespace

double distance_from(Vec2 point, const Segment& edge) {
  const Vec2 along = edge[1] - edge[0];
  const double part = std::clamp(dot(point - edge[0], along) / dot(along, along), 0.0, 1.0);
  return length(edge[0] + along * part - point);
}

std::vector<Segment> segments_of(const Profile& profile) {
  std::vector<Segment> segments;
  for (const Ring& ring : profile.rings) {
    for (std::size_t i = 0; i < ring.size(); ++i) segments.push_back({ring[i], ring[(i + 1) % ring.size()]});
  }
  return segments;
}

Profile link(std::vector<Segment> segments) {
  std::erase_if(segments, [](const Segment& segment) { return segment[0] == segment[1]; });
  std::sort(segments.begin(), segments.end());
  std::vector<bool> is_used(segments.size());
  const auto follower = [&](std::size_t current, std::size_t start) {
    const auto& [from, to] = segments[current];
    std::size_t best = start;
    double most = -HUGE_VAL;
    auto next =
        std::partition_point(segments.begin(), segments.end(), [end = to](const Segment& s) { return s[0] < end; });
    for (; next != segments.end() && (*next)[0] == to; ++next) {
      const auto index = static_cast<std::size_t>(next - segments.begin());
      const double turn = leftness(to - from, (*next)[1] - to);
      if ((is_used[index] && index != start) || turn <= most) continue;
      most = turn;
      best = index;
    }
    return best;
  };
  Profile profile;
  for (std::size_t start = 0; start < segments.size(); ++start) {
    if (is_used[start]) continue;
    Ring& ring = profile.rings.emplace_back();
    for (std::size_t current = start; !is_used[current]; current = follower(current, start)) {
      is_used[current] = true;
      ring.push_back(segments[current][0]);
    }
  }
  return profile;
}

void tidy(Ring& ring, double tolerance) {
  // A pass never drops two neighbours, so that a fine curve is thinned evenly rather than cut short.
  constexpr int most_passes = 100;
  Ring kept;
  for (int pass = 0; pass < most_passes && ring.size() >= 3; ++pass) {
    kept.clear();
    bool may_drop = true, has_first = true;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const std::size_t next = (i + 1) % ring.size();
      may_drop = !(may_drop && (next > 0 || has_first) &&
                   is_flat(ring[(i + ring.size() - 1) % ring.size()], ring[i], ring[next], tolerance));
      if (may_drop) kept.push_back(ring[i]);
      if (i == 0) has_first = may_drop;
    }
    if (kept.size() == ring.size()) return;
    ring.swap(kept);
  }
  drop_repeats(ring);
  if (ring.size() < 3) ring.clear();
}

void tidy(Profile& profile, double tolerance) {
  for (Ring& ring : profile.rings) tidy(ring, tolerance);
  std::erase_if(profile.rings, [](const Ring& ring) { return ring.empty(); });
}

std::vector<Profile> pieces_of(const Profile& profile) {
  std::vector<Profile> pieces;
  for (const Ring& ring : profile.rings) {
    if (signed_area(ring) > 0) pieces.push_back({{ring}});
  }
  if (pieces.size() == profile.rings.size() || pieces.empty()) return pieces;
  std::vector<Bounds> boxes;
  for (const Profile& piece : pieces) boxes.push_back(bounds_of(piece));
  const BoxTree tree(boxes);
  for (const Ring& hole : profile.rings) {
    if (signed_area(hole) > 0) continue;
    // Somewhere on an edge, since rings may touch at points. An island in a courtyard may have its own.
    const Vec2 probe = hole[0] + (hole[1] - hole[0]) * 0.381966;
    Profile* owner = pieces.size() == 1 ? pieces.data() : nullptr;
    tree.overlapping({{probe.x, probe.y, 0}, {probe.x, probe.y, 0}}, [&](Index i) {
      const Ring& outer = pieces[i].rings[0];
      if (owner == &pieces[i] || signed_area(outer) < -signed_area(hole) || !encloses(outer, probe)) return;
      if (owner == nullptr || signed_area(outer) < signed_area(owner->rings[0])) owner = &pieces[i];
    });
    if (owner != nullptr) owner->rings.push_back(hole);
  }
  return pieces;
}

Profile with_corners_apart(Profile profile) {
  std::vector<Vec2> points = profile.points();
  std::sort(points.begin(), points.end());
  if (std::adjacent_find(points.begin(), points.end()) == points.end()) return profile;
  const double distance = 1e-6 * size_of(profile);
  for (Ring& ring : profile.rings) {
    const Ring was = ring;
    for (std::size_t i = 0; i < was.size(); ++i) {
      if (const auto [first, last] = std::equal_range(points.begin(), points.end(), was[i]); last - first < 2) continue;
      const Vec2 in = was[i] - was[(i + was.size() - 1) % was.size()], out = was[(i + 1) % was.size()] - was[i];
      const Vec2 inward = direction_of(left_of(direction_of(in) + direction_of(out)));
      ring[i] = was[i] + inward * std::min({distance, length(in) / 16, length(out) / 16});
    }
  }
  return profile;
}

double area_of(const Profile& profile) {
  double area = 0;
  for (const Ring& ring : profile.rings) area += signed_area(ring);
  return area;
}

Bounds bounds_of(const Profile& profile) {
  Bounds box;
  for (const Ring& ring : profile.rings) {
    for (const Vec2& point : ring) box.add(Vec3{point.x, point.y, 0});
  }
  return box;
}

Profile clipped(const Profile& profile, std::size_t axis, double low, double high) {
  const Bounds box = bounds_of(profile);
  const double tolerance = 1e-10 * box.size()[axis];
  Profile part = low > box.min[axis] + tolerance ? beyond(profile, axis, low, 1, tolerance) : profile;
  if (high < box.max[axis] - tolerance) part = beyond(part, axis, high, -1, tolerance);
  tidy(part, 1e-12 * length(box.size()));
  return part;
}

}  // namespace sgen::outline
