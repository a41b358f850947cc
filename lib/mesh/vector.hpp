#pragma once

#include <algorithm>
#include <cmath>
#include <compare>
#include <cstddef>
#include <limits>

namespace sgen {

struct Vec2 {
  double x = 0;
  double y = 0;
  friend auto operator<=>(const Vec2&, const Vec2&) = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator*(Vec2 a, double factor) { return {a.x * factor, a.y * factor}; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double length(Vec2 a) { return std::sqrt(dot(a, a)); }

struct Vec3 {
  double x = 0;
  double y = 0;
  double z = 0;
  constexpr double operator[](std::size_t axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
  constexpr double& operator[](std::size_t axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  friend auto operator<=>(const Vec3&, const Vec3&) = default;
};

constexpr Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(Vec3 a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(Vec3 a, double factor) { return {a.x * factor, a.y * factor, a.z * factor}; }
constexpr Vec3 operator/(Vec3 a, double divisor) { return {a.x / divisor, a.y / divisor, a.z / divisor}; }
constexpr Vec3& operator+=(Vec3& a, Vec3 b) { return a = a + b; }
constexpr double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(Vec3 a, Vec3 b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
inline double length(Vec3 a) { return std::sqrt(dot(a, a)); }
inline double sum_of_sizes(Vec2 a) { return std::abs(a.x) + std::abs(a.y); }
inline double sum_of_sizes(Vec3 a) { return std::abs(a.x) + std::abs(a.y) + std::abs(a.z); }
inline double largest_component(Vec3 a) { return std::max({std::abs(a.x), std::abs(a.y), std::abs(a.z)}); }

inline std::size_t dominant_axis(Vec3 a) {
  const double largest = largest_component(a);
  return std::abs(a.z) == largest ? 2 : std::abs(a.y) == largest ? 1 : 0;
}

/// `a` without one axis. What runs anticlockwise about that axis stays anticlockwise.
inline Vec2 seen_along(Vec3 a, std::size_t axis) {
  return axis == 0 ? Vec2{a.y, a.z} : axis == 1 ? Vec2{a.z, a.x} : Vec2{a.x, a.y};
}

/// The direction of `a`, or `otherwise` where it has none.
inline Vec3 unit(Vec3 a, Vec3 otherwise = {0, 0, 1}) {
  const double size = length(a);
  return size > 1e-150 ? a / size : otherwise;
}

struct Bounds {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Vec3 min{far, far, far};
  Vec3 max{-far, -far, -far};

  bool empty() const { return min.x > max.x; }
  Vec3 size() const { return max - min; }
  Vec3 center() const { return (min + max) * 0.5; }
  void add(Vec3 point) { add(Bounds{point, point}); }
  void add(const Bounds& other) {
    min = {std::min(min.x, other.min.x), std::min(min.y, other.min.y), std::min(min.z, other.min.z)};
    max = {std::max(max.x, other.max.x), std::max(max.y, other.max.y), std::max(max.z, other.max.z)};
  }
  Bounds widened(double margin) const {
    return {min - Vec3{margin, margin, margin}, max + Vec3{margin, margin, margin}};
  }
  /// Touching counts.
  bool overlaps(const Bounds& other) const {
    return min.x <= other.max.x && other.min.x <= max.x && min.y <= other.max.y && other.min.y <= max.y &&
           min.z <= other.max.z && other.min.z <= max.z;
  }
  Bounds shared_with(const Bounds& other) const {
    if (!overlaps(other)) return {};
    return {{std::max(min.x, other.min.x), std::max(min.y, other.min.y), std::max(min.z, other.min.z)},
            {std::min(max.x, other.max.x), std::min(max.y, other.max.y), std::min(max.z, other.max.z)}};
  }
  /// The largest coordinate of any point inside.
  double reach() const { return empty() ? 0 : std::max(largest_component(min), largest_component(max)); }
};

}  // namespace sgen
