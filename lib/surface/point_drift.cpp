#include "surface/point_drift.hpp"

// Vector instructions would add in an order that depends on the processor.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/LU>
#include <Eigen/SVD>
#include <utility>

#include "base/exponentials.hpp"

namespace sgen::surface {
namespace {

using Points = Eigen::Matrix3Xd;
constexpr int most_rounds = 200;

Points matrix_of(std::span<const Vec3> points) {
  Points matrix(3, std::ssize(points));
  for (Eigen::Index i = 0; i < matrix.cols(); ++i) matrix.col(i) << points[i].x, points[i].y, points[i].z;
  return matrix;
}

Vec3 vector_of(const Eigen::Vector3d& v) { return {v.x(), v.y(), v.z()}; }

// The expectation step: how likely each target point is to have come from the Gaussian around each moved point.
Eigen::MatrixXd posteriors(const Points& moved, const Points& target, double variance) {
  Eigen::MatrixXd chances(moved.cols(), target.cols());
  for (Eigen::Index n = 0; n < target.cols(); ++n) {
    auto column = chances.col(n);
    column = (moved.colwise() - target.col(n)).colwise().squaredNorm().transpose();
    const double least = column.minCoeff();
    for (double& entry : column) {
      const double exponent = (least - entry) / (2 * variance);
      entry = exponent < -40 ? 0 : exponential(exponent);
    }
    column /= column.sum();
  }
  return chances;
}

}  // namespace

Transform coherent_point_drift(std::span<const Vec3> source, std::span<const Vec3> target, double variance) {
  const Points from = matrix_of(source), to = matrix_of(target);
  const Eigen::Vector3d to_mean = to.rowwise().mean();
  const Points to_centred = to.colwise() - to_mean;
  const auto count = static_cast<double>(to.cols());
  const double spread = to_centred.squaredNorm() / count;
  if (variance <= 0) variance = (spread + (from.colwise() - to_mean).colwise().squaredNorm().mean()) / 3;

  Eigen::Matrix3d linear = Eigen::Matrix3d::Identity();
  Eigen::Vector3d shift = Eigen::Vector3d::Zero();
  for (int round = 0; round < most_rounds && variance > 1e-14 * spread; ++round) {
    const Eigen::MatrixXd chances = posteriors(linear.lazyProduct(from).colwise() + shift, to, variance);

    // The maximisation step. Every target point is accounted for, so the target's own mean and spread stay.
    const Eigen::VectorXd weights = chances.rowwise().sum();
    const Eigen::Vector3d from_mean = from.lazyProduct(weights) / count;
    const Points centred = from.colwise() - from_mean;
    const Points pulled = to_centred.lazyProduct(chances.transpose());
    const Eigen::Matrix3d covariance = pulled.lazyProduct(centred.transpose());
    const double own_spread = centred.colwise().squaredNorm().dot(weights);
    if (!(own_spread > 0)) break;

    const Eigen::JacobiSVD<Eigen::Matrix3d> svd(covariance, Eigen::ComputeFullU | Eigen::ComputeFullV);
    const Eigen::Vector3d unmirror(1, 1, svd.matrixU().determinant() * svd.matrixV().determinant() < 0 ? -1 : 1);
    const Eigen::Matrix3d rotation = svd.matrixU() * unmirror.asDiagonal() * svd.matrixV().transpose();
    const double agreement = covariance.cwiseProduct(rotation).sum();
    const double scale = agreement / own_spread;
    linear = scale * rotation;
    shift = to_mean - linear * from_mean;

    const double before = std::exchange(variance, (spread - scale * agreement / count) / 3);
    if (std::abs(before - variance) <= 1e-9 * before) break;
  }
  return {vector_of(shift), {vector_of(linear.col(0)), vector_of(linear.col(1)), vector_of(linear.col(2))}};
}

}  // namespace sgen::surface
