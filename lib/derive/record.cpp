#include "derive/record.hpp"

namespace sgen {
namespace {

// Nobody could tell more apart, and a grip on every shape of a large model would fill the memory.
constexpr std::size_t max_grips = 1000;

}  // namespace

void Record::add(const Journal& journal) {
  for (const Diagnostic& message : journal.messages) add_message(message);
  const std::string* name = nullptr;
  Report* report = nullptr;
  for (const Journal::Reported& reported : journal.reports) {
    if (reported.name != name) report = &reports[*(name = reported.name)];
    report->add({1, reported.value, reported.value, reported.value});
  }
  for (const auto& [material, appearance] : journal.appearances) from_rules_[material] = appearance;
  for (const Part* part : journal.parts) {
    add_notes_of(*part->record);
    for (const auto& [material, appearance] : part->appearances) from_parts[material] = appearance;
  }
  if (!center && !journal.centers.empty()) center = journal.centers[0];
  for (const Pivot& pivot : journal.pivots) {
    if (entered_.insert(pivot.group).second) pivots.push_back(pivot);
  }
  for (const Meta& set : journal.meta) {
    const auto [entry, is_new] = meta_numbers_.try_emplace({set.group, set.key}, meta.size());
    (is_new ? meta.emplace_back() : meta[entry->second]) = set;
  }
  for (std::size_t i = 0; i < journal.grips.size() && grips.size() < max_grips; ++i) grips.push_back(journal.grips[i]);
  for (const Label& label : journal.labels) {
    if (!label.is_carried || ++carried_labels_ <= max_carried_labels) labels.push_back(label);
  }
  rewrite_logs.insert(rewrite_logs.end(), journal.rewrite_logs.begin(), journal.rewrite_logs.end());
  for (std::size_t i = 0; tagged != nullptr && i < journal.tagged.size(); ++i) tagged->accept(journal.tagged[i]);
  if (on_tree_node) std::for_each(journal.tree.begin(), journal.tree.end(), on_tree_node);
}

void Record::add_notes_of(const Record& inner) {
  if (!added_.insert(&inner).second) return;
  for (const Diagnostic& message : inner.messages) add_message(message);
  for (const auto& [name, report] : inner.reports) reports[name].add(report);
  if (!center) center = inner.center;
  rewrite_logs.insert(rewrite_logs.end(), inner.rewrite_logs.begin(), inner.rewrite_logs.end());
}

void Record::add_message(const Diagnostic& message) {
  if (on_message) return on_message(message);
  messages.push_back(message);
}

std::map<const Material*, Appearance> Record::appearances() const {
  std::map<const Material*, Appearance> result = from_rules_;
  result.insert(from_parts.begin(), from_parts.end());
  return result;
}

}  // namespace sgen
