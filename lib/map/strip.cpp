#include "map/strip.hpp"

#include "outline/rings.hpp"

namespace sgen {
namespace {

Bend bend_of_strip(const Strip& strip, std::size_t i, double aside) {
  const std::vector<Vec2>& points = strip.points;
  const bool is_first = i == 0, is_last = i + 1 == points.size();
  const std::optional<Strip::Sequel>& sequel = strip.sequels[is_last ? 1 : 0];
  if ((is_first || is_last) && !sequel) {
    const Vec2 along = outline::direction_of(is_first ? points[1] - points[0] : points[i] - points[i - 1]);
    const Vec2 corner = points[i] + outline::left_of(along) * aside;
    return {corner, corner, corner};
  }
  const Vec2 in = points[i] - (is_first ? sequel->point : points[i - 1]);
  const Vec2 out = (is_last ? sequel->point : points[i + 1]) - points[i];
  const bool may_mitre = !(is_first || is_last) || sequel->is_as_wide;
  return bend_at(points[i], outline::direction_of(in), outline::direction_of(out), aside,
                 may_mitre ? std::min(length(in), length(out)) / 2 : 0);
}

}  // namespace

Bend bend_at(Vec2 point, Vec2 in, Vec2 out, double aside, double room) {
  const Vec2 from = outline::left_of(in) * aside, to = outline::left_of(out) * aside;
  const double cosine = dot(in, out), inward = cross(in, out) * aside;
  // An outer corner is cut off where its mitre would be longer than the strip is wide.
  if (inward > 0 ? inward <= room * (1 + cosine) : cosine >= -0.5) {
    const Vec2 mitre = point + (from + to) * (1 / (1 + cosine));
    return {mitre, mitre, mitre};
  }
  // By way of the centre line, an inner side encloses both legs whole, however short they are.
  const Vec2 middle = inward > 0 ? point : point + (from + to) * 0.5;
  return {point + from, middle, point + to};
}

std::size_t Strip::cut_at(double distance) {
  constexpr double near = 0.01;
  for (std::size_t i = 0; i + 1 < points.size(); ++i) {
    const Vec2 leg = points[i + 1] - points[i];
    if (distance <= near) return i;
    if (distance < sgen::length(leg) - near) {
      points.insert(points.begin() + static_cast<std::ptrdiff_t>(i + 1),
                    points[i] + outline::direction_of(leg) * distance);
      return i + 1;
    }
    distance -= sgen::length(leg);
  }
  return points.size() - 1;
}

double Strip::length() const {
  double total = 0;
  for (std::size_t i = 1; i < points.size(); ++i) total += sgen::length(points[i] - points[i - 1]);
  return total;
}

Ring Strip::ring(std::size_t first, std::size_t last) const {
  const auto side = [&](double aside) {
    Ring along;
    for (std::size_t i = first; i <= last; ++i) {
      const Bend bend = bend_of_strip(*this, i, aside);
      if (i > first) along.push_back(bend.arrival);
      along.push_back(bend.middle);
      if (i < last) along.push_back(bend.departure);
    }
    return along;
  };
  Ring ring = side(-half_width);
  const Ring left = side(half_width);
  ring.push_back(points[last]);
  ring.insert(ring.end(), left.rbegin(), left.rend());
  ring.push_back(points[first]);
  return ring;
}

}  // namespace sgen
