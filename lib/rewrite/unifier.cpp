#include "rewrite/unifier.hpp"

#include <numbers>

#include <fmt/format.h>

#include "base/angles.hpp"
#include "base/text.hpp"
#include "expr/profiles.hpp"

namespace sgen::rewrite {
namespace {

using Angles = std::array<double, 3>;

constexpr std::uint64_t steps_to_compare = 4;

bool is_alike(const Value& a, const Value& b, double tolerance) {
  const auto is_numeric = [](const Value& value) { return value.is_number() || value.is_boolean(); };
  if (is_numeric(a) && is_numeric(b)) return std::abs(a.number() - b.number()) <= tolerance;
  if (!a.is_list() || !b.is_list()) return a == b;
  return std::equal(a.items().begin(), a.items().end(), b.items().begin(), b.items().end(),
                    [&](const Value& x, const Value& y) { return is_alike(x, y, tolerance); });
}

// A ring of `count` points can be listed from any point and in either direction. This is the `i`-th point in the
// `way`-th of those listings.
std::size_t going_round(std::size_t way, std::size_t i, std::size_t count) {
  return (way < count ? way + i : way - i) % count;
}

bool is_same_profile(const Value& a, const Value& b, double tolerance) {
  if (!a.is_list() || !b.is_list() || a.items().size() != b.items().size()) return false;
  const std::vector<Value>&first = a.items(), &second = b.items();
  if (has_rings(a)) {
    return std::equal(first.begin(), first.end(), second.begin(),
                      [&](const Value& x, const Value& y) { return is_same_profile(x, y, tolerance); });
  }
  for (std::size_t way = 0; way < 2 * first.size(); ++way) {
    std::size_t i = 0;
    while (i < first.size() && is_alike(first[i], second[going_round(way, i, first.size())], tolerance)) ++i;
    if (i == first.size()) return true;
  }
  return false;
}

// As `place` turns: about z, then y, then x.
std::array<Vec3, 3> axes_of(const Angles& angles) {
  const auto [sy, cy] = sine_cosine(angles[0]);
  const auto [sp, cp] = sine_cosine(angles[1]);
  const auto [sr, cr] = sine_cosine(angles[2]);
  const Vec3 y{-sy, cy, 0}, z{cy * sp, sy * sp, cp};
  return {Vec3{cy * cp, sy * cp, -sp}, y * cr + z * sr, z * cr - y * sr};
}

// A measured number that differs from a round one only by rounding is snapped to it, so that `where z >= 15` holds for
// a z of 15.
double tidied(double number) {
  const double round = std::nearbyint(number * 1e6) / 1e6;
  return (std::abs(round - number) < 1e-10 ? round : number) + 0.0;
}

double half_turned(double degrees) {
  const double turned = tidied(std::remainder(degrees, 360));
  return turned == -180 ? 180 : turned;
}

}  // namespace

Unifier::Unifier(const Rewrite& rewrite, const Environment& environment)
    : pattern_(*rewrite.pattern),
      environment_(environment),
      locals_(rewrite.rule->slots),
      subjects_(pattern_.elements.size()) {}

template <class Work>
bool Unifier::attempt(const Work& work, const Next& next) {
  const Names bound = bound_;
  const std::size_t waiting = waiting_.size();
  const auto is_met = [&](const Waiting& one) {
    return (one.needs & ~bound_) != 0 || (one.needs & ~bound) == 0 || holds(one);
  };
  const bool ends = work() && std::all_of(waiting_.begin(), waiting_.end(), is_met) && next();
  bound_ = bound;
  waiting_.resize(waiting);
  return ends;
}

bool Unifier::fit(std::size_t element, const Subject& subject, const Next& next) {
  const Pattern::Element& wanted = pattern_.elements[element];
  environment_.budget.spend(steps_to_compare, wanted.place);
  fitting_ = element;
  if (subject.kind != wanted.kind || subject.parts.size() != wanted.part_count) {
    note_miss(element, "kind");
    return false;
  }
  subjects_[element] = &subject;
  return fit_arguments(element, 0, next);
}

bool Unifier::could_fit(std::size_t element, const Subject& subject) {
  const Pattern::Element& wanted = pattern_.elements[element];
  if (subject.kind != wanted.kind || subject.parts.size() != wanted.part_count) return false;
  fitting_ = element;
  for (std::size_t i = 0; i < wanted.arguments.size(); ++i) {
    const Term& term = wanted.arguments[i];
    if (term.kind == Term::Kind::value && term.needs == 0 && !holds({element, &term, subject.arguments[i]}))
      return false;
  }
  return true;
}

bool Unifier::fit_arguments(std::size_t element, std::size_t first, const Next& next) {
  const std::vector<Term>& terms = pattern_.elements[element].arguments;
  const std::vector<Value>& actual = subjects_[element]->arguments;
  // A profile is always the first argument, and the only one that can fit in several ways.
  if (first == 0 && !terms.empty() && terms[0].is_profile && terms[0].kind == Term::Kind::list) {
    const Next rest = [&] { return fit_arguments(element, 1, next); };
    return has_rings(actual[0]) ? fit_rings(element, terms[0], actual[0], 0, rest)
                                : fit_ring(element, terms[0], actual[0], rest);
  }
  const auto fits = [&] {
    fitting_ = element;
    for (std::size_t i = first; i < terms.size(); ++i) {
      if (!fit_term(element, terms[i], actual[i])) return false;
    }
    return fit_placing(element);
  };
  return attempt(fits, next);
}

bool Unifier::fit_rings(std::size_t element, const Term& term, const Value& actual, std::size_t first,
                        const Next& next) {
  if (term.items.size() != actual.items().size()) {
    note_miss(element, term.name);
    return false;
  }
  if (first == term.items.size()) return next();
  return fit_ring(element, term.items[first], actual.items()[first],
                  [&] { return fit_rings(element, term, actual, first + 1, next); });
}

bool Unifier::fit_ring(std::size_t element, const Term& term, const Value& ring, const Next& next) {
  const std::size_t count = term.items.size();
  if (term.kind != Term::Kind::list || ring.items().size() != count) {
    return attempt([&] { return fit_term(element, term, ring); }, next);
  }
  for (std::size_t way = 0; way < 2 * count; ++way) {
    environment_.budget.spend(count, pattern_.elements[element].place);
    const auto fits = [&] {
      fitting_ = element;
      for (std::size_t i = 0; i < count; ++i) {
        if (!fit_term(element, term.items[i], ring.items()[going_round(way, i, count)])) return false;
      }
      return true;
    };
    if (attempt(fits, next)) return true;
  }
  return false;
}

Transform Unifier::relative_frame(std::size_t element) const {
  return seen_from(subjects_[pattern_.elements[element].base]->frame, subjects_[element]->frame);
}

bool Unifier::fit_placing(std::size_t element) {
  const std::vector<Term>& terms = pattern_.elements[element].placing;
  if (terms.empty()) return true;
  const Transform relative = relative_frame(element);
  for (std::size_t axis = 0; axis < 3; ++axis) {
    if (!fit_term(element, terms[axis], tidied(relative.origin[axis]))) return false;
  }
  const auto all_are = [&](Term::Kind kind) {
    return terms[3].kind == kind && terms[4].kind == kind && terms[5].kind == kind;
  };
  if (all_are(Term::Kind::anything)) return true;
  if (all_are(Term::Kind::value))
    return require({element, nullptr, {}, terms[3].needs | terms[4].needs | terms[5].needs});
  if (!relative.mirrors()) return fit_angles(element, relative);
  note_miss(element, "place");
  return false;
}

// Each rotation has two triples of Euler angles, and infinitely many at a pitch of 90 degrees. The angles that the
// pattern already knows decide which triple is used.
bool Unifier::fit_angles(std::size_t element, const Transform& relative) {
  const std::span<const Term> terms = std::span(pattern_.elements[element].placing).subspan(3);
  const auto& [x, y, z] = relative.axes;
  const double level = length(Vec2{x.x, x.y});
  Angles angles{degrees_of(x.y, x.x), degrees_of(-x.z, level), degrees_of(y.z, z.z)};
  if (level < 1e-9) {
    const double sign = x.z < 0 ? 1 : -1;
    const double yaw_at_no_roll = degrees_of(-y.x, y.y);
    angles[2] = is_ready(terms[2])   ? number_of(terms[2])
                : is_ready(terms[0]) ? sign * (number_of(terms[0]) - yaw_at_no_roll)
                                     : 0;
    angles[0] = yaw_at_no_roll + sign * angles[2];
  }
  const auto error = [&](const Angles& some) {
    double sum = 0;
    for (std::size_t i = 0; i < 3; ++i)
      sum += is_ready(terms[i]) ? std::abs(half_turned(number_of(terms[i]) - some[i])) : 0;
    return sum;
  };
  if (const Angles other{angles[0] + 180, 180 - angles[1], angles[2] + 180}; error(other) < error(angles))
    angles = other;
  for (std::size_t i = 0; i < 3; ++i) {
    if (!fit_term(element, terms[i], half_turned(angles[i]), true)) return false;
  }
  return true;
}

bool Unifier::fit_term(std::size_t element, const Term& term, const Value& actual, bool is_angle) {
  if (term.kind == Term::Kind::anything) return true;
  if (term.kind == Term::Kind::value) return require({element, &term, actual, term.needs, is_angle});
  if (term.kind == Term::Kind::binder && !actual.is_none()) {
    locals_[term.slot] = actual;
    bound_ |= Names{1} << term.slot;
    return true;
  }
  if (!actual.is_list() || actual.items().size() != term.items.size()) {
    note_miss(element, term.name);
    return false;
  }
  for (std::size_t i = 0; i < term.items.size(); ++i) {
    if (!fit_term(element, term.items[i], actual.items()[i])) return false;
  }
  return true;
}

bool Unifier::require(Waiting waiting) {
  if ((waiting.needs & ~bound_) == 0) return holds(waiting);
  waiting_.push_back(std::move(waiting));
  return true;
}

bool Unifier::holds(const Waiting& waiting) {
  const double tolerance = environment_.tolerance;
  const Term* const term = waiting.term;
  bool is_met = false;
  if (term == nullptr) {
    const std::vector<Term>& terms = pattern_.elements[waiting.element].placing;
    const auto wanted = axes_of({number_of(terms[3]), number_of(terms[4]), number_of(terms[5])});
    const auto axes = relative_frame(waiting.element).axes;
    is_met = 180 / std::numbers::pi *
                 (std::max({length(axes[0] - wanted[0]), length(axes[1] - wanted[1]), length(axes[2] - wanted[2])})) <=
             tolerance;
  } else if (waiting.is_angle) {
    is_met = std::abs(half_turned(number_of(*term) - waiting.actual.number())) <= tolerance;
  } else {
    const Value wanted = evaluate(*term->value, environment_.address);
    environment_.budget.spend(wanted.weight() / steps_to_compare, term->value->place);
    is_met = term->is_profile ? is_same_profile(wanted, waiting.actual, tolerance)
                              : is_alike(wanted, waiting.actual, tolerance);
  }
  if (!is_met) note_miss(waiting.element, term != nullptr ? std::string_view(term->name) : "place");
  return is_met;
}

std::optional<Vec3> Unifier::position_of(std::size_t element) {
  const Pattern::Element& wanted = pattern_.elements[element];
  const std::vector<Term>& terms = wanted.placing;
  if (!is_ready(terms[0]) || !is_ready(terms[1]) || !is_ready(terms[2])) return std::nullopt;
  const auto coordinate = [&](std::size_t axis) {
    return std::clamp(number_of(terms[axis]), -4 * max_coordinate, 4 * max_coordinate);
  };
  return subjects_[wanted.base]->frame.point({coordinate(0), coordinate(1), coordinate(2)});
}

bool Unifier::meets_condition(std::span<const ObjectId> match) {
  if (!pattern_.condition) return true;
  Address address = environment_.address;
  for (const ObjectId object : match) address = address.child(object);
  const Value truth = evaluate(*pattern_.condition, address);
  if (pattern_.condition->located([&] { return as_boolean(truth, "the condition after where"); })) return true;
  miss_depth_ = SIZE_MAX;
  return false;
}

Value Unifier::evaluate(const Expression& expression, Address address) {
  if (const Value* const constant = expression.constant()) return *constant;
  Evaluator& evaluator = environment_.evaluator;
  evaluator.context.locals = locals_.data();
  evaluator.context.address = address;
  Value value = evaluator.evaluate(expression);
  environment_.budget.spend(std::exchange(evaluator.steps_spent, 0), expression.place);
  return value;
}

double Unifier::number_of(const Term& term) {
  const Value value = evaluate(*term.value, environment_.address);
  return term.value->located([&] { return as_number(value, "an argument of place"); });
}

void Unifier::note_miss(std::size_t element, std::string_view what) {
  const std::size_t depth = 3 * std::max(element, fitting_) + (what == "kind" ? 0 : what == "place" ? 2 : 1);
  if (depth < miss_depth_) return;
  miss_depth_ = depth;
  miss_element_ = element;
  miss_ = what;
}

std::string Unifier::miss() const {
  if (miss_depth_ == SIZE_MAX) return "its pattern was found, but the condition after where was false";
  const Pattern::Element& element = pattern_.elements[miss_element_];
  const std::string which = fmt::format("object {} of its pattern ({})", element.role + 1, element.place.brief());
  if (miss_.empty() || miss_ == "kind") return fmt::format("no {} was there for {}", element.kind, which);
  return fmt::format("no {} had the {} that {} asks for", element.kind, miss_, which);
}

}  // namespace sgen::rewrite
