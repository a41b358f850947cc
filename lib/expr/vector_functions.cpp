#include <fmt/format.h>

#include "expr/builtins.hpp"
#include "expr/operators.hpp"

namespace sgen {
namespace {

// `call` is named in messages; the two values are its arguments or come from them.
double inner_product(const BuiltinCall& call, const Value& a, const Value& b) {
  const std::size_t count = a.items().size();
  if (count != b.items().size()) {
    throw Fault(fmt::format("{} needs vectors of one length, but these have {} and {} items", call.signature.name,
                            count, b.items().size()));
  }
  call.budget().spend(count);
  double sum = 0;
  for (std::size_t i = 0; i < count; ++i) {
    sum += as_number(a.items()[i], "each item of a vector") * as_number(b.items()[i], "each item of a vector");
  }
  return require_finite(sum, call.signature.name);
}

const Value& vector_at(const BuiltinCall& call, std::size_t index) {
  call.list(index);
  return call.arguments[index];
}

double norm(const BuiltinCall& call, const Value& vector) { return std::sqrt(inner_product(call, vector, vector)); }

Value cross_product(const BuiltinCall& call) {
  const Vec3 product = cross(call.point(0), call.point(1));
  for (std::size_t axis = 0; axis < 3; ++axis) require_finite(product[axis], "cross");
  return Value::of_point(product);
}

Value direction(const BuiltinCall& call) {
  const double size = norm(call, vector_at(call, 0));
  if (size == 0) throw Fault("a vector of length zero has no direction; test its norm first");
  return apply(Operator::divide, call.arguments[0], size, call.budget());
}

}  // namespace

std::vector<Builtin> vector_functions() {
  using Result = Builtin::Result;
  return {
      {parse_signature("dot(a, b)"),
       {"The dot product of two vectors of any one length.", "dot([1, 2, 3], [4, 5, 6]) == 32"},
       [](const BuiltinCall& call) { return inner_product(call, vector_at(call, 0), vector_at(call, 1)); },
       Result::single},
      {parse_signature("cross(a, b)"),
       {"The cross product. A vector of two numbers has z = 0.", "cross([1, 0, 0], [0, 1, 0]) == [0, 0, 1]"},
       cross_product},
      {parse_signature("norm(v)"),
       {"The length of a vector.", "norm([3, 4]) == 5"},
       [](const BuiltinCall& call) { return norm(call, vector_at(call, 0)); },
       Result::single},
      {parse_signature("unit(v)"), {"The vector scaled to length 1.", "unit([0, 0, 5]) == [0, 0, 1]"}, direction},
      {parse_signature("distance(a, b)"),
       {"The distance between two points.", "distance([1, 1], [4, 5]) == 5"},
       [](const BuiltinCall& call) {
         return norm(call, apply(Operator::minus, vector_at(call, 0), vector_at(call, 1), call.budget()));
       },
       Result::single},
  };
}

}  // namespace sgen
