// Keeps all matches of a rewrite up to date without searching the whole set at each step. A new object can only add
// matches that contain it. The first object of a pattern is its reference, and the others are placed relative to it. If
// the new object can be the reference, the others are looked up at the positions that the pattern gives them. If it can
// be one of the others, a second index gives the references that expect such an object just there.

#include "rewrite/matches.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"

namespace sgen::rewrite {
namespace {

constexpr std::size_t max_matches = 1'000'000;
constexpr std::uint64_t steps_to_keep_match = 10;

void gather_origins(const Subject& subject, std::vector<Vec3>& origins) {
  origins.push_back(subject.frame.origin);
  for (const Subject& part : subject.parts) gather_origins(part, origins);
}

}  // namespace

Matches::Matches(const Rewrite& rewrite, const Objects& objects, const Environment& environment)
    : rewrite_(rewrite),
      pattern_(*rewrite.pattern),
      objects_(objects),
      environment_(environment),
      unifier_(rewrite, environment) {
  // The tolerance holds along each of three axes that may be turned.
  const double reach = 2 * environment.tolerance;
  parts_.emplace_back(nullptr, reach);
  for (std::size_t role = 1; role < pattern_.roles.size(); ++role) {
    std::size_t& anchor = parts_.emplace_back(&parts_[0].candidates, reach).anchor = pattern_.roles[role];
    while (pattern_.elements[anchor].placing.empty()) ++anchor;
  }
}

void Matches::add(ObjectId object) {
  const Subject& subject = objects_[object]->subject;
  std::set<Match> found;
  std::vector<Vec3> origins;
  for (std::size_t role = 0; role < parts_.size(); ++role) {
    if (!unifier_.could_fit(pattern_.roles[role], subject)) continue;
    Part& part = parts_[role];
    part.candidates.insert(object);
    if (role == 0) {
      collect(object, 0, object, found);
      add_expectations(object);
      continue;
    }
    if (origins.empty()) gather_origins(subject, origins);
    std::vector<ObjectId> expecting;
    for (const Vec3& origin : origins) {
      part.origins.insert(object, origin);
      part.expectations.find(origin, expecting);
    }
    if (expecting.empty() && part.expect_anywhere.empty() && !parts_[0].candidates.empty())
      unifier_.note_miss(part.anchor, "place");
    for (const ObjectId reference : expecting) collect(reference, role, object, found);
    part.expect_anywhere.for_each([&](ObjectId reference) { collect(reference, role, object, found); });
  }
  for (const Match& match : found) add_entry(match);
}

void Matches::remove(ObjectId object) {
  for (Part& part : parts_) {
    part.candidates.erase(object);
    part.expect_anywhere.erase(object);
  }
  if (object >= entries_of_.size()) return;
  for (const std::weak_ptr<Entry>& weak : std::exchange(entries_of_[object], {})) {
    const std::shared_ptr<Entry> entry = weak.lock();
    if (!entry) continue;
    live_.back()->position = entry->position;
    std::swap(live_[entry->position], live_.back());
    live_.pop_back();
  }
}

void Matches::add_entry(const Match& match) {
  has_matched_ = true;
  live_.push_back(std::make_shared<Entry>(Entry{match, live_.size()}));
  for (const ObjectId object : match) {
    if (object >= entries_of_.size()) entries_of_.resize(object + std::size_t{1});
    std::vector<std::weak_ptr<Entry>>& entries = entries_of_[object];
    if (entries.size() == entries.capacity()) {
      std::erase_if(entries, [](const auto& entry) { return entry.expired(); });
      entries.reserve(2 * entries.size());
    }
    entries.push_back(live_.back());
  }
}

void Matches::collect(ObjectId reference, std::size_t role, ObjectId object, std::set<Match>& found) {
  if (role > 0 && reference == object) return;
  stop_if_cancelled();
  match_.assign(parts_.size(), open);
  match_[0] = reference;
  match_[role] = object;
  search(0, pattern_.elements.size(), [&] {
    if (!unifier_.meets_condition(match_) || !found.insert(match_).second) return false;
    environment_.budget.spend(steps_to_keep_match, rewrite_.rule->place);
    if (live_.size() + found.size() <= max_matches) return parts_.size() == 1;
    rewrite_.rule->place.fail(
        fmt::format("{} has more than the limit of {} matches; make its pattern choosier, with sizes, places or where",
                    quoted_name(rewrite_.name), with_commas(max_matches)));
  });
}

void Matches::add_expectations(ObjectId reference) {
  if (parts_.size() == 1) return;
  match_.assign(1, reference);
  search(0, pattern_.roles[1], [&] {
    for (std::size_t role = 1; role < parts_.size(); ++role) {
      Part& part = parts_[role];
      if (const std::optional<Vec3> position = unifier_.position_of(part.anchor)) {
        part.expectations.insert(reference, *position);
      } else {
        part.expect_anywhere.insert(reference);
      }
    }
    return false;
  });
}

bool Matches::search(std::size_t element, std::size_t end, const Unifier::Next& found) {
  if (element == end) return found();
  const auto go_on = [&] { return search(element + 1, end, found); };
  const Unifier::Next next = std::ref(go_on);
  return pattern_.elements[element].parent != Pattern::none ? search_parts(element, next) : search_set(element, next);
}

bool Matches::search_parts(std::size_t element, const Unifier::Next& next) {
  const std::size_t parent = pattern_.elements[element].parent;
  const Subject& whole = unifier_.subject(parent);
  const bool is_base = element == parent + 1 && whole.kind == "difference";
  for (const Subject& part : std::span(whole.parts).first(is_base ? 1 : whole.parts.size())) {
    bool is_taken = false;
    for (std::size_t earlier = parent + 1; earlier < element; ++earlier)
      is_taken = is_taken || &unifier_.subject(earlier) == &part;
    if (!is_taken && unifier_.fit(element, part, next)) return true;
  }
  return false;
}

bool Matches::search_set(std::size_t element, const Unifier::Next& next) {
  const std::size_t role = pattern_.elements[element].role;
  if (match_[role] != open) return unifier_.fit(element, objects_[match_[role]]->subject, next);
  const auto fits = [&](ObjectId object) {
    if (std::find(match_.begin(), match_.end(), object) != match_.end()) return false;
    match_[role] = object;
    const bool ends = unifier_.fit(element, objects_[object]->subject, next);
    match_[role] = open;
    return ends;
  };
  Part& part = parts_[role];
  if (part.candidates.empty()) unifier_.note_miss(element, "kind");
  const std::optional<Vec3> position = unifier_.position_of(part.anchor);
  if (!position) return part.candidates.any_of(fits);
  std::vector<ObjectId> near;
  part.origins.find(*position, near);
  if (near.empty() && !part.candidates.empty()) unifier_.note_miss(part.anchor, "place");
  return std::any_of(near.begin(), near.end(), fits);
}

std::optional<Matches::Binding> Matches::bind(const Match& match) {
  if (match.size() != parts_.size() || std::set(match.begin(), match.end()).size() < match.size()) return std::nullopt;
  for (std::size_t role = 0; role < match.size(); ++role) {
    if (!parts_[role].candidates.contains(match[role])) return std::nullopt;
  }
  match_ = match;
  std::optional<Binding> binding;
  search(0, pattern_.elements.size(), [&] {
    if (unifier_.meets_condition(match)) binding = {unifier_.locals(), unifier_.subject(pattern_.reference).frame};
    return binding.has_value();
  });
  return binding;
}

std::optional<std::string> Matches::miss() const {
  return has_matched_ ? std::nullopt : std::optional(unifier_.miss());
}

}  // namespace sgen::rewrite
