#pragma once

#include <deque>
#include <set>

#include "rewrite/point_index.hpp"
#include "rewrite/unifier.hpp"

namespace sgen::rewrite {

/// The objects of the set that the objects of a pattern match, in the pattern's order.
using Match = std::vector<ObjectId>;

/// All matches of one rewrite, kept up to date as objects come and go.
class Matches {
 public:
  Matches(const Rewrite& rewrite, const Objects& objects, const Environment& environment);

  /// Ids must rise from call to call.
  void add(ObjectId object);
  void remove(ObjectId object);

  /// The order depends only on the order of the changes.
  std::size_t size() const { return live_.size(); }
  const Match& operator[](std::size_t index) const { return live_[index]->match; }

  struct Binding {
    std::vector<Value> locals;
    Transform frame;
  };
  /// Nothing if `match`, which may hold any numbers, is no match.
  std::optional<Binding> bind(const Match& match);
  /// Why there has been no match, or nothing if there has.
  std::optional<std::string> miss() const;

 private:
  static constexpr ObjectId open = ~ObjectId{0};
  struct Entry {
    Match match;
    std::size_t position = 0;  // in `live_`
  };
  // One object of the pattern.
  struct Part {
    Part(const IdSet* references, double reach)
        : origins(candidates, reach), expectations(references != nullptr ? *references : candidates, reach) {}

    IdSet candidates;
    std::size_t anchor = 0;  // its first element that has a place
    PointIndex origins;      // of the candidates and their parts
    // The candidates for the reference: by where each wants this object, or apart if that is not known yet.
    PointIndex expectations;
    IdSet expect_anywhere;
  };

  /// Fills the places of `match_` that are open, and calls `found` for each way to fit the elements before `end`.
  bool search(std::size_t element, std::size_t end, const Unifier::Next& found);
  bool search_parts(std::size_t element, const Unifier::Next& next);
  bool search_set(std::size_t element, const Unifier::Next& next);
  void collect(ObjectId reference, std::size_t role, ObjectId object, std::set<Match>& found);
  void add_expectations(ObjectId reference);
  void add_entry(const Match& match);

  const Rewrite& rewrite_;
  const Pattern& pattern_;
  const Objects& objects_;
  const Environment& environment_;
  Unifier unifier_;
  Match match_;
  std::deque<Part> parts_;
  std::vector<std::shared_ptr<Entry>> live_;
  std::vector<std::vector<std::weak_ptr<Entry>>> entries_of_;  // by id
  bool has_matched_ = false;
};

}  // namespace sgen::rewrite
