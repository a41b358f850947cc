// The strip of road along one centre line. Any run of it can be taken apart from the rest, and two runs that follow
// each other share their border exactly.

#pragma once

#include <optional>

#include "mesh/profile.hpp"

namespace sgen {

/// Where one side of a strip arrives at a bend, where it passes from one leg to the next, and where it leaves. At a
/// mitre all three are one point.
struct Bend {
  Vec2 arrival, middle, departure;
};

/// `aside` is the distance to the left, or to the right if it is negative. An inner corner is mitred only if that takes
/// no more than `room` from either leg.
Bend bend_at(Vec2 point, Vec2 in, Vec2 out, double aside, double room);

struct Strip {
  /// Where another strip goes on from an end.
  struct Sequel {
    Vec2 point;
    bool is_as_wide = true;
  };

  /// Adds a point at this distance along the line, unless there is one within a centimetre. Returns its index.
  std::size_t cut_at(double distance);
  double length() const;
  /// The ring that goes anticlockwise around the run between two points. At a tight bend it crosses itself.
  Ring ring(std::size_t first, std::size_t last) const;

  std::vector<Vec2> points;
  double half_width = 0;
  /// Before the first point and after the last. Without one, the end is square.
  std::array<std::optional<Sequel>, 2> sequels;
};

}  // namespace sgen
