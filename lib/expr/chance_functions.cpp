// Every seed's model depends on these conversions from an address to a value. None may change.

#include <fmt/format.h>

#include "base/angles.hpp"
#include "base/exponentials.hpp"
#include "base/noise.hpp"
#include "expr/builtins.hpp"
#include "expr/operators.hpp"

namespace sgen {
namespace {

double settled(const BuiltinCall& call, bool is_whole, double drawn) {
  DrawHook* const hook = call.context.on_draw;
  return hook != nullptr ? hook->settle(call.address, call.number(0), call.number(1), is_whole, drawn) : drawn;
}

Value uniform(const BuiltinCall& call) {
  const double a = call.number(0);
  return settled(call, false, require_finite(a + (call.number(1) - a) * call.address.fraction(), "rand"));
}

// Where no whole number lies between the bounds, this gives the one below them.
double whole_between(const BuiltinCall& call) {
  const auto [a, b] = std::minmax({call.number(0), call.number(1)});
  const double first = std::ceil(a);
  const double last = std::floor(b);
  const double drawn = std::min(first + std::floor((last - first + 1) * call.address.fraction()), last);
  return settled(call, true, require_finite(drawn, "rand_int"));
}

Value whole(const BuiltinCall& call) {
  const double drawn = whole_between(call);
  if (drawn < std::min(call.number(0), call.number(1))) {
    throw Fault(fmt::format("no whole number lies between {} and {}; widen the range", call.number(0), call.number(1)));
  }
  return drawn;
}

// Box and Muller's transform.
Value gauss(const BuiltinCall& call) {
  if (call.number(1) < 0) wrong_kind(call.arguments[1], call.name_of(1), "0 or more");
  const double radius = std::sqrt(-2 * logarithm(1 - call.address.child(0).fraction()));
  const double standard = radius * turn_fraction(call.address.child(1).fraction(), 1).cosine;
  return require_finite(call.number(0) + call.number(1) * standard, "gauss");
}

Value pick(const BuiltinCall& call) {
  const std::vector<Value>& items = call.list(0);
  if (items.empty()) throw Fault("pick has nothing to pick from an empty list; test len first");
  return items[static_cast<std::size_t>(call.address.fraction() * static_cast<double>(items.size()))];
}

Value smooth_noise(const BuiltinCall& call) {
  const Vec3 point = call.arguments[0].is_number() ? Vec3{call.number(0), 0, 0} : call.point(0);
  return noise(call.context.seed.named("noise"), point.x, point.y, point.z);
}

}  // namespace

const Builtin& whole_rand() {
  static const Builtin builtin{
      parse_signature("rand(a, b)"), {}, whole_between, Builtin::Result::single, Builtin::Nature::random};
  return builtin;
}

std::vector<Builtin> chance_functions() {
  using Nature = Builtin::Nature;
  using Result = Builtin::Result;
  return {
      {parse_signature("rand(a, b)"),
       {"A number from a to b, drawn anew on every visit. Written directly as an operation's count or flag, it draws "
        "a whole number, both ends included.",
        "rand(15, 25)"},
       uniform,
       Result::single,
       Nature::random},
      {parse_signature("rand_int(a, b)"),
       {"A whole number from a to b, both included.", "rand_int(1, 6)"},
       whole,
       Result::single,
       Nature::random},
      {parse_signature("gauss(mean, sd)"),
       {"A draw from the normal distribution.", "gauss(12, 1.5)"},
       gauss,
       Result::single,
       Nature::random},
      {parse_signature("chance(p)"),
       {"True with the probability p.", "chance(0.3) ? 2 : 1"},
       [](const BuiltinCall& call) { return Value::of_boolean(call.address.fraction() < call.number(0)); },
       Result::single,
       Nature::random},
      {parse_signature("pick(list)"),
       {"One item of the list, each as likely as any other.", R"(pick(["slate", "tile"]))"},
       pick,
       Result::any,
       Nature::random},
      {parse_signature("noise(point)"),
       {"Smooth noise from -1 to 1 at a number or a point, with features about 1 across. The seed alone fixes it.",
        "noise(scope.origin / 20)"},
       smooth_noise,
       Result::single,
       Nature::of_model},
  };
}

}  // namespace sgen
