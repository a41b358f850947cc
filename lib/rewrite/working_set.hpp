#pragma once

#include <deque>

#include "rewrite/collisions.hpp"
#include "rewrite/matches.hpp"

namespace sgen::rewrite {

/// The objects of an `assemble`, with their matches and the space that they take.
class WorkingSet {
 public:
  WorkingSet(std::span<const Rewrite* const> rewrites, const Environment& environment, bool avoids_collisions,
             Kernel kernel);

  /// Replaces `match`, which is empty for the initial set. If a new solid is in the way of something, it changes
  /// nothing and says what.
  std::optional<std::string> apply(const Match& match, Change change);

  const Objects& objects() const { return objects_; }
  /// In the order of the rewrites.
  Matches& matches(std::size_t rewrite) { return matches_[rewrite]; }
  Collisions::Volume volume_of(const Object& object) const { return collisions_.volume_of(object); }
  std::uint64_t faces() const { return faces_; }

 private:
  Objects objects_;
  std::deque<Matches> matches_;
  Collisions collisions_;
  bool avoids_collisions_;
  std::uint64_t faces_ = 0;
};

}  // namespace sgen::rewrite
