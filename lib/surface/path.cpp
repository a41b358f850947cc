#include "surface/path.hpp"

#include "base/angles.hpp"
#include "base/source.hpp"

namespace sgen::surface {
namespace {

// The curve is first cut into a prime number of pieces, so that regular waves are unlikely to hide between the cuts.
constexpr std::size_t first_pieces = 61;
constexpr int most_halvings = 32;
// Smooth stretches turn by less than a degree from one chord to the next. This is the cosine of 5°.
constexpr double corner_cosine = 0.996;

// `v`, turned the shortest way that takes the direction `from` to `to`. Two reflections make that turn.
Vec3 carried(Vec3 v, Vec3 from, Vec3 to) {
  const Vec3 half = unit(from + to, {});
  const Vec3 turned = sgen::length(from + to) < 1e-6 ? v : v - half * (2 * dot(v, half));
  return unit(turned - to * dot(turned, to));
}

}  // namespace

Path::Path(Curve curve, std::size_t spans) : curve_(std::move(curve)), nodes_{{0, curve_(0), 0}} {
  const std::size_t pieces = (first_pieces + spans - 1) / spans * spans;
  for (std::size_t i = 1; i <= pieces; ++i) {
    const double t = static_cast<double>(i) / static_cast<double>(pieces);
    refine(t, curve_(t), 0);
  }
  lay_legs();
}

void Path::refine(double t, Vec3 point, int depth) {
  const Node last = nodes_.back();
  const double half = (last.t + t) / 2;
  const Vec3 middle = curve_(half);
  const double first = sgen::length(middle - last.point), second = sgen::length(point - middle);
  const double gain = first + second - sgen::length(point - last.point);
  // Unequal halves may hide a place where the curve turns straight back.
  const double doubt = std::max(gain, 1e-3 * std::abs(first - second));
  if (depth < most_halvings && doubt > 1e-6 * (first + second) + 1e-14 * largest_component(point)) {
    refine(half, middle, depth + 1);
    refine(t, point, depth + 1);
    return;
  }
  // The error of a chord falls to a quarter with each halving, so the remaining halvings are added by Richardson
  // extrapolation.
  nodes_.push_back({t, point, last.distance + first + second + gain / 3});
}

bool Path::is_closed() const {
  return length() > 0 && sgen::length(nodes_.back().point - nodes_.front().point) <= 1e-9 * length();
}

void Path::lay_legs() {
  for (std::size_t i = 0; i + 1 < nodes_.size(); ++i) {
    const Vec3 chord = nodes_[i + 1].point - nodes_[i].point;
    if (sgen::length(chord) <= std::max(1e-9 * length() + 1e-12 * largest_component(nodes_[i].point), 1e-100)) continue;
    const Vec3 start = legs_.empty() ? tangent_at(curve_, 0) : legs_.back().direction;
    legs_.push_back(
        {i, unit(chord),
         carried(legs_.empty() ? upright_frame({}, start).axes[0] : legs_.back().side, start, unit(chord))});
  }
  if (legs_.empty() || !is_closed()) return;
  const Leg& first = legs_.front();
  const Vec3 arrived = carried(legs_.back().side, legs_.back().direction, first.direction);
  twist_ = degrees_of(dot(cross(arrived, first.side), first.direction), dot(arrived, first.side));
}

void Path::require_length() const {
  if (legs_.empty()) throw Fault("this curve has no length; make its points differ");
}

double Path::parameter_at(double distance) const {
  if (distance <= 0 || distance >= length()) return distance <= 0 ? 0 : 1;
  const auto after =
      std::partition_point(nodes_.begin(), nodes_.end(), [&](const Node& node) { return node.distance <= distance; });
  const Node &from = after[-1], &to = *after;
  const double chord = sgen::length(to.point - from.point);
  const double wanted = chord * (distance - from.distance) / (to.distance - from.distance);
  // False position, with every third step a halving in case the speed is very uneven.
  double low = from.t, high = to.t, below = -wanted, above = chord - wanted;
  for (int step = 1; step < 100 && -below > 1e-13 * length() && above > 1e-13 * length(); ++step) {
    const double t = std::lerp(low, high, step % 3 == 0 ? 0.5 : below / (below - above));
    const double error = sgen::length(curve_(t) - from.point) - wanted;
    (error < 0 ? low : high) = t;
    (error < 0 ? below : above) = error;
  }
  return -below < above ? low : high;
}

Transform Path::frame_on(const Leg& leg, double distance, Vec3 origin, Vec3 tangent) const {
  const Vec3 side = carried(leg.side, leg.direction, tangent);
  const auto [sine, cosine] = sine_cosine(twist_ * distance / length());
  const Vec3 x = side * cosine + cross(tangent, side) * sine;
  return {origin, {x, cross(tangent, x), tangent}};
}

std::vector<Path::Station> Path::stations(std::size_t count) const {
  require_length();
  const auto steps = static_cast<double>(is_closed() ? count : std::max<std::size_t>(count, 2) - 1);
  std::vector<Station> all;
  auto leg = legs_.begin();
  for (std::size_t i = 0; i < count; ++i) {
    const double distance = length() * (static_cast<double>(i) / steps);
    while (leg + 1 != legs_.end() && nodes_[leg[1].node].distance <= distance) ++leg;
    const double t = parameter_at(distance);
    all.push_back({distance, frame_on(*leg, distance, curve_(t), tangent_at(curve_, t))});
  }
  return all;
}

std::vector<Path::Corner> Path::corners() const {
  require_length();
  std::vector<Corner> all;
  for (std::size_t i = is_closed() ? 0 : 1; i < legs_.size(); ++i) {
    const Vec3 before = legs_[(i + legs_.size() - 1) % legs_.size()].direction;
    const Node& node = nodes_[legs_[i].node];
    if (dot(before, legs_[i].direction) > corner_cosine) continue;
    all.push_back({{node.distance, frame_on(legs_[i], node.distance, node.point, legs_[i].direction)}, before});
  }
  return all;
}

double Path::closest_parameter(Vec3 point) const {
  std::size_t best = 0;
  double least = Bounds::far;
  for (std::size_t i = 0; i + 1 < nodes_.size(); ++i) {
    const Vec3 chord = nodes_[i + 1].point - nodes_[i].point, offset = point - nodes_[i].point;
    const double share = dot(chord, chord) > 0 ? std::clamp(dot(offset, chord) / dot(chord, chord), 0.0, 1.0) : 0;
    if (const double gap = sgen::length(offset - chord * share); gap < least) least = gap, best = i;
  }
  // Bisection finds the parameter at which the curve stops coming nearer.
  double low = nodes_[best - std::min<std::size_t>(best, 2)].t, high = nodes_[std::min(best + 3, nodes_.size() - 1)].t;
  const double first = low, last = high;
  for (int step = 0; step < 44 && !legs_.empty(); ++step) {
    const double t = (low + high) / 2;
    const double reach = std::min(1e-6, (high - low) / 2 + 1e-9);
    const Vec3 before = curve_(std::max(0.0, t - reach)), after = curve_(std::min(1.0, t + reach));
    (dot(after - before, point - (before + after) / 2) > 0 ? low : high) = t;
  }
  return low == first ? low : high == last ? high : (low + high) / 2;
}

}  // namespace sgen::surface
