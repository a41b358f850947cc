// How a face remembers where it came from. A mesh is shared by many placements, so it cannot name its rules itself.
// Each face has only a slot, and each placement names an entry of the model's `SourceTable` that says what the slots
// stand for there. A terminal has the one slot 0. A mesh that is made from several placements, such as the result of a
// Boolean, has their slots one after another. Where sources are not traced all slots are 0, and take no memory.

#pragma once

#include "mesh/placement.hpp"

namespace sgen {

/// A mesh on the way to a result has no entry in the table. This source only says whether its slots are to be kept.
inline SourceId interim_source(bool is_traced) { return is_traced ? 1 : 0; }
inline SourceId interim_source(const Mesh& mesh) { return interim_source(mesh.source_slot_count > 1); }

/// Numbers the slots of the placements that one mesh is made from.
struct SlotLayout {
  /// The slots from `first` to the next run belong to `source`.
  struct Run {
    Index first = 0;
    SourceId source = 0;
  };

  /// Returns the first slot of the placement.
  Index add(const Placement& placement) {
    if (placement.paint.source == 0) return 0;
    runs.push_back({end, placement.paint.source});
    end += placement.mesh->source_slot_count;
    return runs.back().first;
  }
  bool is_traced() const { return !runs.empty(); }
  /// The value for `Mesh::source_slot_count`.
  Index count() const { return std::max<Index>(end, 1); }

  std::vector<Run> runs;
  Index end = 0;
};

}  // namespace sgen
