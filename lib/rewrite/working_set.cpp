#include "rewrite/working_set.hpp"

#include <fmt/format.h>

namespace sgen::rewrite {

WorkingSet::WorkingSet(std::span<const Rewrite* const> rewrites, const Environment& environment, bool avoids_collisions,
                       Kernel kernel)
    : collisions_(environment, kernel), avoids_collisions_(avoids_collisions) {
  for (const Rewrite* rewrite : rewrites) matches_.emplace_back(*rewrite, objects_, environment);
}

std::optional<std::string> WorkingSet::apply(const Match& match, Change change) {
  std::vector<Collisions::Volume> volumes(change.made.size());
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    const Object& made = *change.made[i];
    const bool is_tested = !match.empty() && !made.is_obstacle() && !collisions_.empty();
    if (is_tested || avoids_collisions_ || made.is_obstacle()) volumes[i] = collisions_.volume_of(made);
    if (const std::optional<ObjectId> hit = is_tested ? collisions_.overlapped_by(volumes[i], match) : std::nullopt) {
      const Object& other = *objects_[*hit];
      return fmt::format("its {} would overlap the {}{} from {}", to_text(made.subject),
                         other.is_obstacle() ? "obstacle " : "", to_text(other.subject), other.place().brief());
    }
  }
  for (std::size_t i = 0; i < match.size(); ++i) {
    if (change.is_kept[i]) continue;
    for (Matches& matches : matches_) matches.remove(match[i]);
    collisions_.remove(match[i]);
    faces_ -= std::exchange(objects_[match[i]], nullptr)->faces;
  }
  for (std::size_t i = 0; i < volumes.size(); ++i) {
    const auto id = static_cast<ObjectId>(objects_.size());
    const Object& object = *objects_.emplace_back(std::move(change.made[i]));
    faces_ += object.faces;
    if (avoids_collisions_ || object.is_obstacle()) collisions_.add(id, std::move(volumes[i]));
    if (object.is_obstacle()) continue;
    for (Matches& matches : matches_) matches.add(id);
  }
  return std::nullopt;
}

}  // namespace sgen::rewrite
