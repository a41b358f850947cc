#include "surface/spline.hpp"

#include <fmt/format.h>

#include <Eigen/SparseCholesky>
#include <numeric>

#include "base/source.hpp"

namespace sgen::surface {
namespace {

void require_points(std::size_t count, std::size_t degree) {
  if (count > degree) return;
  throw Fault(fmt::format("a spline of degree {} needs {} control points, but has {}; add some, or lower the degree",
                          degree, degree + 1, count));
}

// The slopes s of a cubic spline through the points p. Equal second derivatives on both sides of a point give
// s[i-1] + 4 s[i] + s[i+1] = 3 (p[i+1] - p[i-1]). Each piece adds its share to the equations of its two ends, which
// leaves the natural end condition on an open curve. The matrix is symmetric and diagonally dominant, so it is positive
// definite.
std::vector<Vec3> slopes_through(std::span<const Vec3> points, bool is_closed) {
  const auto pieces = static_cast<int>(points.size()) - 1;
  const int unknowns = is_closed ? pieces : pieces + 1;
  std::vector<Eigen::Triplet<double>> entries;
  Eigen::MatrixX3d chords = Eigen::MatrixX3d::Zero(unknowns, 3);
  for (int from = 0; from < pieces; ++from) {
    const int to = (from + 1) % unknowns;
    entries.insert(entries.end(), {{from, from, 2}, {to, to, 2}, {std::min(from, to), std::max(from, to), 1}});
    const Vec3 chord = (points[from + 1] - points[from]) * 3;
    for (const int end : {from, to}) chords.row(end) += Eigen::RowVector3d(chord.x, chord.y, chord.z);
  }
  using Matrix = Eigen::SparseMatrix<double>;
  Matrix matrix(unknowns, unknowns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  const Eigen::MatrixX3d solution =
      Eigen::SimplicialLDLT<Matrix, Eigen::Upper, Eigen::NaturalOrdering<int>>(matrix).solve(chords);
  std::vector<Vec3> slopes;
  for (int i = 0; i <= pieces; ++i)
    slopes.push_back({solution(i % unknowns, 0), solution(i % unknowns, 1), solution(i % unknowns, 2)});
  return slopes;
}

}  // namespace

Basis::Basis(std::size_t count, std::size_t degree, std::vector<double> knots)
    : count_(count), degree_(degree), knots_(std::move(knots)) {
  require_points(count, degree);
  if (knots_.empty()) {
    for (std::size_t i = 0; i <= count + degree; ++i)
      knots_.push_back(static_cast<double>(std::clamp(i, degree, count)));
  }
  if (knots_.size() != count + degree + 1) {
    throw Fault(fmt::format("{} control points of degree {} need {} knots, but there are {}", count, degree,
                            count + degree + 1, knots_.size()));
  }
  if (!std::is_sorted(knots_.begin(), knots_.end()))
    throw Fault("these knots fall somewhere; put them in rising order");
  if (knots_[degree] == knots_[count] || !std::isfinite(knots_.back() - knots_.front())) {
    throw Fault(
        fmt::format("the curve runs from knot {} to knot {}, counted from 0, which leave it no range; move them apart",
                    degree, count));
  }
  for (std::size_t i = degree; i + degree <= count; ++i) {
    if (knots_[i] != knots_[i + degree] || knots_[i] == knots_[degree] || knots_[i] == knots_[count]) continue;
    throw Fault(fmt::format("the knot {} would break the curve in two; repeat it at most {} times", knots_[i], degree));
  }
}

// Cox and de Boor's recurrence, from degree 0 up.
std::size_t Basis::blend(double t, std::vector<double>& shares) const {
  const double first = knots_[degree_], last = knots_[count_];
  const double at = std::clamp(std::lerp(first, last, t), first, last);
  const auto after = at < last ? std::upper_bound(knots_.begin(), knots_.end(), at)
                               : std::lower_bound(knots_.begin(), knots_.end(), at);
  const auto span = static_cast<std::size_t>(after - knots_.begin()) - 1;
  shares.assign(1, 1);
  for (std::size_t degree = 1; degree <= degree_; ++degree) {
    double carried = 0;
    for (std::size_t i = 0; i < degree; ++i) {
      const double low = knots_[span + i + 1 - degree], high = knots_[span + i + 1];
      const double rising = shares[i] * ((at - low) / (high - low));
      shares[i] = carried + (shares[i] - rising);
      carried = rising;
    }
    shares.push_back(carried);
  }
  return span - degree_;
}

Vec3 SplineCurve::operator()(double t) const {
  std::vector<double> shares;
  const std::size_t first = basis.blend(is_closed ? t - std::floor(t) : t, shares);
  Vec3 sum;
  double total = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const double share = weights.empty() ? shares[i] : shares[i] * weights[first + i];
    sum += points[first + i] * share;
    total += share;
  }
  return weights.empty() ? sum : sum / total;
}

SplineCurve closed_spline(std::vector<Vec3> points, std::size_t degree, std::vector<double> weights) {
  if (points.size() < 3) throw Fault("a closed spline needs 3 control points; add some");
  // The first points come again at the end, so fewer than the degree asks for will do.
  require_points(points.size() + 1, degree);
  for (std::size_t i = 0; i < degree; ++i) {
    points.push_back(Vec3(points[i]));
    if (!weights.empty()) weights.push_back(double{weights[i]});
  }
  std::vector<double> knots(points.size() + degree + 1);
  std::iota(knots.begin(), knots.end(), 0);
  return {{points.size(), degree, std::move(knots)}, std::move(points), std::move(weights), true};
}

SplineCurve spline_through(std::span<const Vec3> points) {
  const std::size_t last = points.size() - 1;
  const bool is_closed = last >= 3 && points[0] == points[last];
  const std::vector<Vec3> slopes = slopes_through(points, is_closed);
  // Each piece becomes a Bézier curve, whose inner control points lie a third of the way along the slopes.
  std::vector<Vec3> controls{points[0]};
  std::vector<double> knots(4, 0);
  for (std::size_t i = 1; i <= last; ++i) {
    controls.insert(controls.end(), {points[i - 1] + slopes[i - 1] / 3, points[i] - slopes[i] / 3, points[i]});
    knots.insert(knots.end(), i < last ? 3 : 4, static_cast<double>(i));
  }
  return {{controls.size(), 3, std::move(knots)}, std::move(controls), {}, is_closed};
}

Vec3 SplineSurface::operator()(double u, double v) const {
  std::vector<double> along, across;
  const std::size_t column = along_rows.blend(u, along), row = across_rows.blend(v, across);
  Vec3 sum;
  for (std::size_t j = 0; j < across.size(); ++j) {
    for (std::size_t i = 0; i < along.size(); ++i) sum += rows[row + j][column + i] * (along[i] * across[j]);
  }
  return sum;
}

}  // namespace sgen::surface
