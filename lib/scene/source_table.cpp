#include "scene/source_table.hpp"

#include <algorithm>

namespace sgen {

SourceTable::PathId SourceTable::extended(PathId path, Firing rule) {
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = path_ids_.try_emplace({path, rule.place.source, rule.place.offset}, paths_.size());
  if (is_new) paths_.emplace_back(path, rule);
  return entry->second;
}

SourceId SourceTable::terminal(Place place, std::string_view operation, PathId path, SourceId inner) {
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = terminal_ids_.try_emplace({place.source, place.offset, path, inner}, entries_.size());
  if (is_new) entries_.push_back({{}, place, operation, path, inner});
  return entry->second;
}

SourceId SourceTable::combined(const SlotLayout& layout) {
  if (!layout.is_traced()) return 0;
  const std::lock_guard lock(mutex_);
  entries_.push_back({layout.runs});
  return static_cast<SourceId>(entries_.size() - 1);
}

std::vector<SourceTable::Step> SourceTable::trace(SourceId source, Index slot) const {
  const std::lock_guard lock(mutex_);
  std::vector<Step> steps;
  while (source != 0) {
    const Entry& entry = entries_[source];
    if (!entry.runs.empty()) {
      const auto run = std::partition_point(entry.runs.begin(), entry.runs.end(),
                                            [&](const auto& one) { return one.first <= slot; }) -
                       1;
      source = run->source;
      slot -= run->first;
      continue;
    }
    std::vector<Firing> rules;
    for (PathId path = entry.path; path != 0; path = paths_[path].first) rules.push_back(paths_[path].second);
    steps.push_back({entry.place, entry.operation, {rules.rbegin(), rules.rend()}});
    source = entry.inner;
  }
  return steps;
}

}  // namespace sgen
