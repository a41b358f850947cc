#include "base/source.hpp"
#include "csg/boolean.hpp"
#include "expr/builtins.hpp"
#include "expr/choices.hpp"
#include "expr/profiles.hpp"
#include "outline/lettering.hpp"
#include "outline/rings.hpp"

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

Value profile_area(const BuiltinCall& call) {
  constexpr std::size_t steps_per_number = 100;
  call.budget().spend(call.arguments[0].weight() * steps_per_number);
  return outline::area_of(as_profile(call.arguments[0]));
}

Value profile_offset(const BuiltinCall& call) {
  const Profile profile = as_profile(call.arguments[0]);
  const double segments = call.arguments[3].is_none() ? 32 : std::floor(call.number(3));
  if (segments < 3 || segments > 10'000) wrong_kind(call.arguments[3], call.name_of(3), "a count from 3 to 10,000");
  if (std::abs(call.number(1)) > max_coordinate) wrong_kind(call.arguments[1], call.name_of(1), "a smaller distance");
  constexpr std::size_t steps_per_point = 4000;
  call.budget().spend(profile.points().size() * (steps_per_point + static_cast<std::size_t>(segments)));
  const bool is_round = choice_of(call.arguments[2], call.name_of(2), {"round", "miter"}) == 0;
  return value_of(offset_profile(profile, {call.number(1), is_round, static_cast<std::size_t>(segments)}));
}

Value text(const BuiltinCall& call) {
  const Value &string = call.arguments[0], &font = call.arguments[2];
  std::string letters;
  for (const Value& line : string.is_list() ? std::span(string.items()) : std::span(&string, 1)) {
    if (!line.is_text() && !line.is_number())
      wrong_kind(line, call.name_of(0), "a string, a number, or a list of lines");
    letters += to_text(line) + "\n";
  }
  if (!font.is_none() && !font.is_text()) wrong_kind(font, call.name_of(2), "a file name in double quotes");
  if (call.context.model == nullptr) throw Fault("no font can be read here; call text in a rule file");
  constexpr std::size_t steps_per_call = 20'000, steps_per_byte = 5000;
  call.budget().spend(steps_per_call + letters.size() * steps_per_byte);
  const double size = call.arguments[1].is_none() ? 1 : size_at(call, 1);
  if (size > max_coordinate) wrong_kind(call.arguments[1], call.name_of(1), "a smaller size");
  const double anchor =
      std::array{0.5, 0.0, 1.0}[choice_of(call.arguments[3], call.name_of(3), {"center", "left", "right"})];
  const std::string_view bytes = call.context.model->font(font.is_none() ? "DejaVuSans.ttf" : font.text(), call.place);
  return value_of(outline::profile_of({letters, bytes, size, anchor}));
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
      {parse_signature("profile_area(profile)"),
       {"The area of a profile, without its holes.", "profile_area([rectangle(4, 3), rectangle(1, 2)]) == 10"},
       profile_area},
      {parse_signature(R"(profile_offset(profile, d, join = "round", segments = 32))"),
       {R"(The profile grown by d, or shrunk if d is negative. Its corners are "round", with so many segments in a full turn, or "miter".)",
        R"(len(profile_offset(rectangle(4, 2), 1, "miter")) == 4)"},
       profile_offset},
      {parse_signature(R"(text(string, size = 1, font = "DejaVuSans.ttf", align = "center"))"),
       {R"(The profile of shaped, kerned text, with its baseline on y = 0 and capitals `size` high. It is aligned to x = 0 by its "left", "center" or "right". A list gives several lines.)",
        R"(len(text("O")) == 2)"},
       text,
       Builtin::Result::any,
       Builtin::Nature::of_model},
  };
}

}  // namespace sgen
