// Measures a curve by adaptive subdivision, and carries rotation-minimising frames along it by the double reflection
// method (Wang, Jüttler, Zheng and Liu, "Computation of rotation minimizing frames", 2008).

#pragma once

#include <vector>

#include "mesh/transform.hpp"
#include "surface/queries.hpp"

namespace sgen::surface {

/// A curve measured along its length, with frames that twist as little as they can.
class Path {
 public:
  /// It looks at each of `spans` equal parts of the parameter, however small, so that no corner between them is missed.
  explicit Path(Curve curve, std::size_t spans = 1);

  double length() const { return nodes_.back().distance; }
  bool is_closed() const;
  double closest_parameter(Vec3 point) const;

  struct Station {
    double distance = 0;
    /// z is the tangent. It starts as `upright_frame`, and on a closed curve it ends as it began.
    Transform frame;
  };
  /// At `count` equal steps, with both ends; or with the start alone, if it is closed. This and `corners` throw `Fault`
  /// if the curve has no length.
  std::vector<Station> stations(std::size_t count) const;

  /// Where the direction jumps. The frame is that of the stretch after it, and `before` the direction up to it.
  struct Corner : Station {
    Vec3 before;
  };
  std::vector<Corner> corners() const;

 private:
  // The curve is all but straight from one to the next.
  struct Node {
    double t = 0;
    Vec3 point;
    double distance = 0;
  };
  // A chord that is long enough to have a direction, with the x axis carried that far.
  struct Leg {
    std::size_t node = 0;
    Vec3 direction, side;
  };

  void refine(double t, Vec3 point, int depth);
  void lay_legs();
  double parameter_at(double distance) const;
  Transform frame_on(const Leg& leg, double distance, Vec3 origin, Vec3 tangent) const;
  void require_length() const;

  Curve curve_;
  std::vector<Node> nodes_;
  std::vector<Leg> legs_;
  double twist_ = 0;  // in degrees over the whole length, which makes the frames close up
};

}  // namespace sgen::surface
