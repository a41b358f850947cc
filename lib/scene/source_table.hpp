#pragma once

#include <deque>
#include <map>
#include <mutex>
#include <string_view>

#include "base/source.hpp"
#include "mesh/source_slots.hpp"

namespace sgen {

/// Says which terminal each source slot of a model stands for; mesh/source_slots.hpp explains slots. Any thread may
/// call it. Its numbers depend on the order in which threads arrive, so no result may depend on them.
class SourceTable {
 public:
  /// A path of rules from a root. 0 is the empty one.
  using PathId = std::uint32_t;

  /// A rule or a rewrite that has fired.
  struct Firing {
    std::string_view handle;  ///< Empty for a rewrite.
    Place place;              ///< Of its name.
  };

  /// One terminal on the way to a face.
  struct Step {
    Place place;
    std::string_view operation;
    std::vector<Firing> rules;
  };

  // The names that these are given must outlive the table.
  PathId extended(PathId path, Firing rule);
  /// `inner` is the source of the part that the terminal places, or 0.
  SourceId terminal(Place place, std::string_view operation, PathId path, SourceId inner);
  /// The source of a mesh that is made from several placements.
  SourceId combined(const SlotLayout& layout);

  /// The terminals that have led to a slot: first those that placed includes and parts, and last the one that made it.
  std::vector<Step> trace(SourceId source, Index slot) const;

 private:
  struct Entry {
    std::vector<SlotLayout::Run> runs;  // A combined source has only these.
    Place place;
    std::string_view operation;
    PathId path = 0;
    SourceId inner = 0;
  };

  mutable std::mutex mutex_;
  std::deque<Entry> entries_{1};
  std::deque<std::pair<PathId, Firing>> paths_{1};
  std::map<std::tuple<PathId, const Source*, std::size_t>, PathId> path_ids_;
  std::map<std::tuple<const Source*, std::size_t, PathId, SourceId>, SourceId> terminal_ids_;
};

}  // namespace sgen
