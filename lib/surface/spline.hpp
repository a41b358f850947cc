#pragma once

#include <span>
#include <vector>

#include "mesh/vector.hpp"

namespace sgen::surface {

/// The blending functions of a B-spline, over a parameter from 0 to 1.
class Basis {
 public:
  /// With no knots, they are evenly spaced and clamped, so that the curve ends in its end points. Throws `Fault`.
  Basis(std::size_t count, std::size_t degree, std::vector<double> knots = {});

  std::size_t degree() const { return degree_; }
  std::size_t spans() const { return count_ - degree_; }
  /// Fills `shares` for the degree + 1 control points that act at `t`, and returns the first of those.
  std::size_t blend(double t, std::vector<double>& shares) const;

 private:
  std::size_t count_, degree_;
  std::vector<double> knots_;
};

struct SplineCurve {
  Basis basis;
  std::vector<Vec3> points;
  std::vector<double> weights;  ///< Empty, or one above zero for each point.
  bool is_closed = false;

  /// Beyond 0 and 1 a closed curve goes round again, and an open one stays at its end.
  Vec3 operator()(double t) const;
};

/// It is as smooth at t = 0 as elsewhere.
SplineCurve closed_spline(std::vector<Vec3> points, std::size_t degree, std::vector<double> weights);

/// The natural cubic spline that reaches two or more points at equal steps. It is closed if the last is the first.
SplineCurve spline_through(std::span<const Vec3> points);

struct SplineSurface {
  Basis along_rows, across_rows;
  std::vector<std::vector<Vec3>> rows;

  Vec3 operator()(double u, double v) const;
};

}  // namespace sgen::surface
