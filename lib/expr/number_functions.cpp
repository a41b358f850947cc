#include <fmt/format.h>

#include "base/angles.hpp"
#include "base/exponentials.hpp"
#include "expr/builtins.hpp"
#include "expr/operators.hpp"

namespace sgen {
namespace {

using Numbers = std::span<const double>;

Builtin formula(std::string_view signature, Entry entry, double (*function)(Numbers)) {
  const auto call_it = [function](const BuiltinCall& call) -> Value {
    std::array<double, 5> numbers{};
    bool are_numbers = true;
    for (std::size_t i = 0; i < call.arguments.size() && are_numbers; ++i) {
      are_numbers = call.arguments[i].is_number();
      if (are_numbers) numbers[i] = call.arguments[i].number();
    }
    if (are_numbers) return require_finite(function(numbers), call.signature.name);
    return element_wise(call.signature.name, call.arguments, call.budget(), function);
  };
  return {parse_signature(signature), entry, call_it, Builtin::Result::like_arguments};
}

template <bool is_max>
Value extreme(const BuiltinCall& call) {
  const bool is_one_list = call.arguments.size() == 1 && call.arguments[0].is_list();
  const std::span<const Value> values = is_one_list ? call.arguments[0].items() : call.arguments;
  if (values.empty()) throw Fault(fmt::format("{} of an empty list has no value; test len first", call.signature.name));
  call.budget().spend(values.size());
  return element_wise(call.signature.name, values, call.budget(), [](Numbers x) {
    return is_max ? *std::max_element(x.begin(), x.end()) : *std::min_element(x.begin(), x.end());
  });
}

double clamp(Numbers x) {
  if (x[1] > x[2]) throw Fault(fmt::format("low of clamp is {}, above high, which is {}; swap them", x[1], x[2]));
  return std::clamp(x[0], x[1], x[2]);
}

// Exact at both ends, which a + (b - a) t is not.
double blend(double a, double b, double t) { return a == b ? a : a * (1 - t) + b * t; }

double remap(Numbers x) {
  if (x[1] == x[2]) throw Fault("division by zero, since from_low and from_high of remap are equal");
  return blend(x[3], x[4], (x[0] - x[1]) / (x[2] - x[1]));
}

}  // namespace

std::vector<Builtin> number_functions() {
  using Result = Builtin::Result;
  return {
      formula("abs(x)", {"The size of x, without its sign.", "abs(-3) == 3"}, [](Numbers x) { return std::abs(x[0]); }),
      {parse_signature("min(values...)"),
       {"The smallest of several numbers, or of one list.", "min(4, 2, 9) == 2"},
       extreme<false>,
       Result::like_arguments},
      {parse_signature("max(values...)"),
       {"The largest of several numbers, or of one list.", "max([4, 2, 9]) == 9"},
       extreme<true>,
       Result::like_arguments},
      formula("floor(x)", {"Rounds down.", "floor(-2.5) == -3"}, [](Numbers x) { return std::floor(x[0]); }),
      formula("ceil(x)", {"Rounds up.", "ceil(2.1) == 3"}, [](Numbers x) { return std::ceil(x[0]); }),
      formula("round(x)", {"The nearest whole number; a half goes away from zero.", "round(2.5) == 3"},
              [](Numbers x) { return std::round(x[0]); }),
      formula("sqrt(x)", {"The square root.", "sqrt(49) == 7"}, [](Numbers x) { return std::sqrt(x[0]); }),
      formula("pow(x, y)", {"x to the power y, as `x ^ y`.", "pow(2, 10) == 1024"},
              [](Numbers x) { return power(x[0], x[1]); }),
      formula("exp(x)", {"e to the power x.", "exp(0) == 1"}, [](Numbers x) { return exponential(x[0]); }),
      formula("log(x)", {"The natural logarithm.", "log(exp(2)) == 2"}, [](Numbers x) { return logarithm(x[0]); }),
      formula("sin(angle)", {"The sine of an angle in degrees; exact at multiples of 90.", "sin(180) == 0"},
              [](Numbers x) { return sine_cosine(x[0]).sine; }),
      formula("cos(angle)", {"The cosine of an angle in degrees; exact at multiples of 90.", "cos(60) == 0.5"},
              [](Numbers x) { return sine_cosine(x[0]).cosine; }),
      formula("tan(angle)", {"The tangent of an angle in degrees.", "tan(45) == 1"},
              [](Numbers x) { return tangent(x[0]); }),
      formula("asin(x)", {"The angle from -90 to 90 with this sine.", "asin(0.5) == 30"},
              [](Numbers x) { return arcsine(x[0]); }),
      formula("acos(x)", {"The angle from 0 to 180 with this cosine.", "acos(-1) == 180"},
              [](Numbers x) { return arccosine(x[0]); }),
      formula("atan(x)", {"The angle from -90 to 90 with this tangent.", "atan(1) == 45"},
              [](Numbers x) { return degrees_of(x[0], 1); }),
      formula("atan2(y, x)", {"The angle from -180 to 180 of the point (x, y).", "atan2(1, -1) == 135"},
              [](Numbers x) { return degrees_of(x[0] + 0.0, x[1] + 0.0); }),
      formula("clamp(x, low, high)", {"x, held between low and high.", "clamp(12, 0, 10) == 10"}, clamp),
      formula("lerp(a, b, t)", {"From a at t = 0 to b at t = 1, and on beyond.", "lerp([0, 2], [4, 4], 0.5) == [2, 3]"},
              [](Numbers x) { return blend(x[0], x[1], x[2]); }),
      formula("remap(x, from_low, from_high, to_low, to_high)",
              {"Carries x from one interval to another.", "remap(5, 0, 10, 100, 200) == 150"}, remap),
  };
}

}  // namespace sgen
