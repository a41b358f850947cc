#include "base/source.hpp"
#include "csg/boolean.hpp"
#include "expr/builtins.hpp"
#include "expr/profiles.hpp"

namespace sgen {
namespace {

Value value_of(const Ring& ring) {
  std::vector<Value> points;
  for (const Vec2& point : ring) points.push_back(Value::of_list({point.x, point.y}));
  return Value::of_list(std::move(points));
}

double size_at(const BuiltinCall& call, std::size_t index) {
  if (call.number(index) <= 0) wrong_kind(call.arguments[index], call.name_of(index), "above zero");
  return call.number(index);
}

Value ngon(const BuiltinCall& call) {
  constexpr std::size_t steps_per_point = 20;
  const double sides = std::floor(call.number(0));
  if (sides < 3) wrong_kind(call.arguments[0], call.name_of(0), "3 or more");
  limit_items(3 * sides);
  call.budget().spend(static_cast<std::size_t>(sides) * steps_per_point);
  return value_of(regular_polygon(static_cast<std::size_t>(sides), size_at(call, 1)));
}

Value rectangle(const BuiltinCall& call) {
  const double x = size_at(call, 0) / 2;
  const double y = size_at(call, 1) / 2;
  return value_of(Ring{{-x, -y}, {x, -y}, {x, y}, {-x, y}});
}

template <Role role>
Value combine(const BuiltinCall& call) {
  constexpr std::size_t steps_per_number = 1000;
  call.budget().spend((call.arguments[0].weight() + call.arguments[1].weight()) * steps_per_number);
  return value_of(combine_profiles(as_profile(call.arguments[0]), as_profile(call.arguments[1]), role));
}

}  // namespace

Ring as_ring(const Value& value) {
  Ring ring;
  for (const Value& item : as_list(value, "a profile")) {
    ring.push_back(as_vec2(item, "each point of a profile"));
    if (!(length(ring.back()) <= max_coordinate)) throw Fault("a point of this profile is too far from the origin");
  }
  return ring;
}

bool has_rings(const Value& profile) {
  return profile.is_list() && !profile.items().empty() && profile.items()[0].is_list() &&
         !profile.items()[0].items().empty() && profile.items()[0].items()[0].is_list();
}

Profile as_profile(const Value& value) {
  const std::vector<Value>& items = as_list(value, "a profile");
  if (items.empty()) return {};
  std::vector<Ring> rings;
  for (const Value& ring : has_rings(value) ? std::span(items) : std::span(&value, 1)) rings.push_back(as_ring(ring));
  return make_profile(std::move(rings));
}

Value value_of(const Profile& profile) {
  std::vector<Value> rings;
  for (const Ring& ring : profile.rings) rings.push_back(value_of(ring));
  return rings.size() == 1 ? rings[0] : Value::of_list(std::move(rings));
}

std::vector<Builtin> profile_functions() {
  return {
      {parse_signature("ngon(n, r)"),
       {"The profile of a regular polygon with n corners at radius r, the first on +x.", "ngon(4, 2)[1] == [0, 2]"},
       ngon},
      {parse_signature("rectangle(w, h)"),
       {"The profile of a rectangle about the origin.", "rectangle(4, 2)[2] == [2, 1]"},
       rectangle},
      {parse_signature("profile_union(a, b)"),
       {"What lies in either profile. A result with holes or of several pieces is a list of rings.",
        "len(profile_union(rectangle(4, 2), rectangle(2, 4))) == 12"},
       combine<Role::add>},
      {parse_signature("profile_difference(a, b)"),
       {"What lies in a but not in b.", "len(profile_difference(ngon(6, 2), ngon(6, 1))) == 2"},
       combine<Role::carve>},
      {parse_signature("profile_intersection(a, b)"),
       {"What lies in both profiles.", "len(profile_intersection(rectangle(4, 2), rectangle(2, 4))) == 4"},
       combine<Role::clip>},
  };
}

}  // namespace sgen
