#include "map/network.hpp"

#include <numeric>

#include "base/cancellation_scope.hpp"
#include "base/source.hpp"
#include "mesh/box_tree.hpp"
#include "mesh/weld.hpp"
#include "outline/rings.hpp"

namespace sgen {
namespace {

constexpr double meeting_distance = 1e-3;
constexpr std::size_t most_line_crossings = 250'000;

struct Leg {
  outline::Segment ends;
  Index line = 0;
  std::vector<Vec2> stops;  // where others meet it
};

Vec3 on_ground(Vec2 point) { return {point.x, point.y, 0}; }

// Returns how many stops it has added.
std::size_t note_meeting(Leg& a, Leg& b) {
  std::size_t added = 0;
  bool touches = false;
  for (const auto& [one, other] : {std::pair(&a, &b), std::pair(&b, &a)}) {
    for (const Vec2 end : other->ends) {
      if (!outline::is_near(end, one->ends, meeting_distance)) continue;
      touches = true;
      if (end == one->ends[0] || end == one->ends[1]) continue;
      one->stops.push_back(end);
      ++added;
    }
  }
  const Vec2 along = a.ends[1] - a.ends[0], other = b.ends[1] - b.ends[0];
  const double start = cross(other, a.ends[0] - b.ends[0]), end = cross(other, a.ends[1] - b.ends[0]);
  if (touches || start * end >= 0 || cross(along, b.ends[0] - a.ends[0]) * cross(along, b.ends[1] - a.ends[0]) >= 0)
    return added;
  b.stops.push_back(a.stops.emplace_back(a.ends[0] + along * (start / (start - end))));
  return 1;
}

std::vector<Leg> legs_with_stops(const std::vector<StreetLine>& lines) {
  std::vector<Leg> legs;
  std::vector<Bounds> boxes;
  for (Index line = 0; line < lines.size(); ++line) {
    const std::vector<Vec2>& points = lines[line].points;
    for (std::size_t i = 1; i < points.size(); ++i) {
      legs.push_back({{points[i - 1], points[i]}, line});
      Bounds box{on_ground(points[i - 1]), on_ground(points[i - 1])};
      box.add(on_ground(points[i]));
      boxes.push_back(box.widened(meeting_distance));
    }
  }
  const BoxTree tree(boxes);
  std::size_t stops = 0, looked_at = 0;
  for (Index i = 0; i < legs.size(); ++i) {
    tree.overlapping(boxes[i], [&](Index j) {
      stop_if_cancelled(++looked_at);
      if (i < j && lines[legs[i].line].layer == lines[legs[j].line].layer) stops += note_meeting(legs[i], legs[j]);
    });
    if (stops > most_line_crossings || looked_at > 400 * most_line_crossings) refuse_tangled_streets();
  }
  return legs;
}

// A piece of a line from one node to the next.
struct Link {
  Index from = 0, to = 0, line = 0;
};

std::vector<Link> links_of(std::vector<Leg> legs, std::vector<Vec2>& nodes) {
  std::vector<Vec3> points;
  for (Leg& leg : legs) {
    const Vec2 along = leg.ends[1] - leg.ends[0];
    std::stable_sort(leg.stops.begin(), leg.stops.end(), [&](Vec2 a, Vec2 b) { return dot(a - b, along) < 0; });
    points.push_back(on_ground(leg.ends[0]));
    for (const Vec2 stop : leg.stops) points.push_back(on_ground(stop));
    points.push_back(on_ground(leg.ends[1]));
  }
  const Welded welded = weld(points, meeting_distance);
  for (const Vec3& position : welded.positions) nodes.push_back(seen_along(position, 2));
  std::vector<Link> links;
  auto node = welded.index_of.begin();
  for (const Leg& leg : legs) {
    for (std::size_t i = 0; i <= leg.stops.size(); ++i, ++node) {
      if (node[0] != node[1]) links.push_back({node[0], node[1], leg.line});
    }
    ++node;
  }
  return links;
}

void drop_repeated(std::vector<Link>& links, const std::vector<StreetLine>& lines) {
  const auto place_of = [&](Index i) {
    return std::tuple(std::min(links[i].from, links[i].to), std::max(links[i].from, links[i].to),
                      lines[links[i].line].layer);
  };
  std::vector<Index> order(links.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](Index a, Index b) { return place_of(a) < place_of(b); });
  order.erase(std::unique(order.begin(), order.end(), [&](Index a, Index b) { return place_of(a) == place_of(b); }),
              order.end());
  std::sort(order.begin(), order.end());
  for (std::size_t i = 0; i < order.size(); ++i) links[i] = links[order[i]];
  links.resize(order.size());
}

}  // namespace

void refuse_tangled_streets() {
  throw Fault("these streets cross or overlap each other too often; make them narrower, or give fewer of them a width");
}

StreetNetwork network_of(const std::vector<StreetLine>& lines) {
  StreetNetwork network;
  std::vector<Link> links = links_of(legs_with_stops(lines), network.nodes);
  drop_repeated(links, lines);
  std::vector<Index> degrees(network.nodes.size());
  for (const Link& link : links) {
    ++degrees[link.from];
    ++degrees[link.to];
  }
  std::vector<StreetNetwork::Stretch>& stretches = network.stretches;
  for (const Link& link : links) {
    const bool runs_on = !stretches.empty() && stretches.back().line == link.line &&
                         stretches.back().nodes.back() == link.from && degrees[link.from] == 2;
    if (!runs_on) stretches.push_back({link.line, {link.from}});
    stretches.back().nodes.push_back(link.to);
  }
  network.ends.resize(network.nodes.size());
  for (Index i = 0; i < stretches.size(); ++i) {
    network.ends[stretches[i].nodes.front()].push_back({i, false});
    network.ends[stretches[i].nodes.back()].push_back({i, true});
  }
  return network;
}

}  // namespace sgen
