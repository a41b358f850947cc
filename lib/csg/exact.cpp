#include "csg/exact.hpp"

#include <gmpxx.h>

#include <memory>

#include "base/random.hpp"

namespace sgen::csg {

// Homogeneous coordinates: (x w, y w, z w, w) with a positive w for a point, and the normal and the offset for a plane.
// A point lies in a plane if the dot product of the two is zero.
struct Integers : std::array<mpz_class, 4> {};

namespace {

constexpr double grid = 0x1p52;
constexpr double rounding = 0x1p-52;

// A filter with a larger error would decide too few predicates, so the approximation is then taken from the integers.
constexpr double worst_error = 1e-9;

double on_grid(double value) { return std::nearbyint(value * grid) / grid + 0.0; }
Vec3 on_grid(Vec3 v) { return {on_grid(v.x), on_grid(v.y), on_grid(v.z)}; }

Integers from_doubles(Vec3 v, double last) { return {{v.x * grid, v.y * grid, v.z * grid, last * grid}}; }

// The vector at right angles to three others in four dimensions: the plane through three points, or the point in three
// planes. Its product with a fourth vector is the determinant of all four.
Integers complement(const Integers& a, const Integers& b, const Integers& c) {
  // The minors keep their memory from call to call, since allocating it would take longer than the arithmetic.
  thread_local std::array<mpz_class, 6> minors;
  const auto minor = [&](mpz_class& result, std::size_t i, std::size_t j) -> mpz_srcptr {
    mpz_mul(result.get_mpz_t(), b[i].get_mpz_t(), c[j].get_mpz_t());
    mpz_submul(result.get_mpz_t(), b[j].get_mpz_t(), c[i].get_mpz_t());
    return result.get_mpz_t();
  };
  const mpz_srcptr m01 = minor(minors[0], 0, 1), m02 = minor(minors[1], 0, 2), m03 = minor(minors[2], 0, 3);
  const mpz_srcptr m12 = minor(minors[3], 1, 2), m13 = minor(minors[4], 1, 3), m23 = minor(minors[5], 2, 3);
  const auto expand = [&](std::array<std::size_t, 3> columns, std::array<mpz_srcptr, 3> factors, bool is_negated) {
    thread_local mpz_class sum;
    mpz_mul(sum.get_mpz_t(), a[columns[0]].get_mpz_t(), factors[0]);
    mpz_submul(sum.get_mpz_t(), a[columns[1]].get_mpz_t(), factors[1]);
    mpz_addmul(sum.get_mpz_t(), a[columns[2]].get_mpz_t(), factors[2]);
    if (is_negated) mpz_neg(sum.get_mpz_t(), sum.get_mpz_t());
    return sum;
  };
  return {{expand({1, 2, 3}, {m23, m13, m12}, false), expand({0, 2, 3}, {m23, m03, m02}, true),
           expand({0, 1, 3}, {m13, m03, m01}, false), expand({0, 1, 2}, {m12, m02, m01}, true)}};
}

// The quotient is right to about two units in its last place.
double quotient(const mpz_class& numerator, const mpz_class& denominator) {
  long top = 0;
  long bottom = 0;
  const double ratio = mpz_get_d_2exp(&top, numerator.get_mpz_t()) / mpz_get_d_2exp(&bottom, denominator.get_mpz_t());
  return std::ldexp(ratio, static_cast<int>(top - bottom));
}

Vec3 quotients(const Integers& numbers, const mpz_class& denominator) {
  return {quotient(numbers[0], denominator), quotient(numbers[1], denominator), quotient(numbers[2], denominator)};
}

// The side of a plane through three points of the grid on which a fourth lies. A difference of coordinates has 55 bits,
// so a component of the normal has 111. That is multiplied in two halves, whose sums both fit into 128 bits.
int side_on_grid(const Point& point, const Plane& plane) {
  __extension__ using Wide = __int128;
  const auto from_first = [&](const Point& to) {
    const auto along = [&](double Vec3::*axis) -> Wide {
      return static_cast<std::int64_t>(to.at.*axis * grid) -
             static_cast<std::int64_t>(plane.through[0]->at.*axis * grid);
    };
    return std::array{along(&Vec3::x), along(&Vec3::y), along(&Vec3::z)};
  };
  const std::array u = from_first(*plane.through[1]), v = from_first(*plane.through[2]), spoke = from_first(point);
  constexpr int half = 56;
  constexpr Wide lower_bits = (Wide{1} << half) - 1;
  Wide upper = 0, lower = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const Wide normal = u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3];
    upper += (normal >> half) * spoke[i];
    lower += (normal & lower_bits) * spoke[i];
  }
  upper += lower >> half;
  return upper != 0 ? (upper > 0 ? 1 : -1) : (lower & lower_bits) != 0 ? 1 : 0;
}

// Barycentric weights are whole numbers that add up to a power of two, so doubles and integers use exactly the same
// ones.
constexpr double whole_weight = 1 << 24;
std::array<double, 3> weights_for(unsigned choice) {
  const auto draw = [&](unsigned i) {
    return std::floor((0.28 + 0.1 * Address().child(choice).child(i).fraction()) * whole_weight);
  };
  return {draw(0), draw(1), whole_weight - draw(0) - draw(1)};
}

}  // namespace

void LazyIntegers::release() { delete made_.load(std::memory_order_relaxed); }

template <class Make>
const Integers& LazyIntegers::get(const Make& make) const {
  const Integers* known = made_.load(std::memory_order_acquire);
  if (known != nullptr) return *known;
  auto fresh = std::make_unique<const Integers>(make());
  return made_.compare_exchange_strong(known, fresh.get(), std::memory_order_acq_rel) ? *fresh.release() : *known;
}

Plane::Plane(Vec3 unit_normal, double from_origin) : normal(on_grid(unit_normal)), offset(on_grid(from_origin)) {}

Plane::Plane(const Point& a, const Point& b, const Point& c) : through{&a, &b, &c} {
  const Vec3 first = b.at - a.at;
  const Vec3 second = c.at - a.at;
  // Each component of the normal is a cross product in a plane, whose error is bounded as in `clear_turn`.
  const double doubt = a.error + b.error + c.error + 2 * rounding * (sum_of_sizes(first) + sum_of_sizes(second));
  approximate(cross(first, second), doubt * (sum_of_sizes(first) + sum_of_sizes(second) + 2 * doubt));
}

Plane::Plane(const Point& a, const Point& b, std::size_t axis) : through{&a, &b}, axis_(axis) {
  Vec3 along;
  along[axis] = 1;
  approximate(cross(b.at - a.at, along), a.error + b.error + rounding * sum_of_sizes(b.at - a.at));
}

void Plane::approximate(Vec3 direction, double direction_error) {
  const Point& anchor = *through[0];
  const double size = length(direction);
  if (size > 0) {
    normal = direction / size;
    offset = -dot(normal, anchor.at);
    // The first factor is the error of the normal. The offset has that once for each unit of the anchor's coordinates,
    // and the anchor's own error at most √3 times.
    error = (direction_error / size + 4 * rounding) * (1 + sum_of_sizes(anchor.at)) + 2 * anchor.error;
    if (error <= worst_error) return;
  }
  const Integers& exact = integers();
  const mpz_class scale = sqrt(exact[0] * exact[0] + exact[1] * exact[1] + exact[2] * exact[2]);
  normal = scale == 0 ? Vec3() : quotients(exact, scale);
  offset = scale == 0 ? 0 : quotient(exact[3], scale);
  error = 32 * rounding;
}

const Integers& Plane::integers() const {
  return integers_.get([&] {
    if (through[0] == nullptr) return from_doubles(normal, offset);
    Integers direction{};
    direction[axis_] = 1;
    return complement(through[0]->integers(), through[1]->integers(),
                      through[2] != nullptr ? through[2]->integers() : direction);
  });
}

int Plane::exact_slope(std::size_t axis) const { return sgn(integers()[axis]); }

Point::Point(Vec3 position) : at(on_grid(position)) {}

Point::Point(const Plane& a, const Plane& b, const Plane& c) : planes{&a, &b, &c} {
  const Vec3 bc = cross(b.normal, c.normal);
  const double volume = dot(a.normal, bc);
  const double doubt = a.error + b.error + c.error + 12 * rounding;
  if (std::abs(volume) > 1e3 * doubt) {
    at = (bc * a.offset + cross(c.normal, a.normal) * b.offset + cross(a.normal, b.normal) * c.offset) / -volume;
    // By Cramer's rule no entry of the inverse matrix exceeds 1 / volume. Each plane's equation is off by its error
    // times 1 + |x| + |y| + |z|, and `doubt` adds those errors and the roundings. That is the bound to first order. The
    // volume is a thousand times the doubt, so a factor of 2 covers the higher orders.
    error = 2 * doubt * (1 + sum_of_sizes(at)) / std::abs(volume);
    if (error <= worst_error) return;
  }
  at = quotients(integers(), integers()[3]);
  error = 4 * rounding * largest_component(at);
}

Point::Point(const std::array<const Point*, 3>& triangle, const Plane& plane, unsigned choice)
    : planes{&plane}, choice_(choice), mixed_(triangle) {
  const std::array<double, 3> weights = weights_for(choice);
  for (std::size_t i = 0; i < 3; ++i) {
    at += triangle[i]->at * (weights[i] / whole_weight);
    error = std::max(error, triangle[i]->error);
  }
  error += 16 * rounding;
}

const Integers& Point::integers() const {
  return integers_.get([&] {
    if (planes[0] == nullptr) return from_doubles(at, 1);
    Integers result{{0, 0, 0, 1}};
    if (mixed_[0] != nullptr) {
      const std::array<double, 3> weights = weights_for(choice_);
      for (std::size_t i = 0; i < 3; ++i) {
        const Integers& corner = mixed_[i]->integers();
        for (std::size_t k = 0; k < 3; ++k)
          result[k] = result[k] * corner[3] + corner[k] * result[3] * mpz_class(weights[i]);
        result[3] *= corner[3];
      }
      result[3] *= mpz_class(whole_weight);
      return result;
    }
    result = complement(planes[0]->integers(), planes[1]->integers(), planes[2]->integers());
    if (result[3] == 0) throw std::logic_error("three planes of a Boolean do not meet in a point");
    if (result[3] < 0) {
      for (mpz_class& number : result) number = -number;
    }
    return result;
  });
}

Vec3 Point::position(double accuracy) const { return error <= accuracy ? at : quotients(integers(), integers()[3]); }

bool Point::was_made_on(const Plane& plane) const {
  if (planes[0] == &plane || planes[1] == &plane || planes[2] == &plane) return true;
  if (plane.through[0] == this || plane.through[1] == this || plane.through[2] == this) return true;
  return line[0] != nullptr && line[0]->was_made_on(plane) && line[1]->was_made_on(plane);
}

int exact_side(const Point& point, const Plane& plane) {
  if (point.is_between) {
    const int first = side(*point.line[0], plane), second = side(*point.line[1], plane);
    if (first * second >= 0) return first != 0 ? first : second;
  }
  const auto is_given = [](const Point* one) { return one != nullptr && one->planes[0] == nullptr; };
  if (is_given(&point) && std::all_of(plane.through.begin(), plane.through.end(), is_given))
    return side_on_grid(point, plane);
  const Integers& a = point.integers();
  const Integers& b = plane.integers();
  thread_local mpz_class sum;
  sum = 0;
  for (std::size_t i = 0; i < 4; ++i) mpz_addmul(sum.get_mpz_t(), a[i].get_mpz_t(), b[i].get_mpz_t());
  return sgn(sum);
}

int exact_turn(const Point& a, const Point& b, const Point& c, std::size_t axis) {
  const Integers &first = a.integers(), &second = b.integers(), &third = c.integers();
  const std::array<std::size_t, 3> columns{(axis + 1) % 3, (axis + 2) % 3, 3};
  thread_local mpz_class minor, sum;
  sum = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    const std::size_t next = columns[(i + 1) % 3], last = columns[(i + 2) % 3];
    mpz_mul(minor.get_mpz_t(), first[next].get_mpz_t(), second[last].get_mpz_t());
    mpz_submul(minor.get_mpz_t(), first[last].get_mpz_t(), second[next].get_mpz_t());
    mpz_addmul(sum.get_mpz_t(), minor.get_mpz_t(), third[columns[i]].get_mpz_t());
  }
  return sgn(sum);
}

}  // namespace sgen::csg
