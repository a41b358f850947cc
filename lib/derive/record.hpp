#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>

#include "base/source.hpp"
#include "derive/part.hpp"
#include "expr/value.hpp"
#include "map/frame.hpp"
#include "scene/scene_data.hpp"

// What a derivation yields besides geometry.

namespace sgen {

struct RewriteLog;

/// Further labels of parts are dropped, since a part may be placed millions of times and labels stay in memory.
constexpr std::size_t max_carried_labels = 100'000;

struct Totals {
  std::uint64_t shapes = 0;
  std::uint64_t faces = 0;
  std::uint64_t steps = 0;

  Totals& operator+=(const Totals& other) {
    return *this = {shapes + other.shapes, faces + other.faces, steps + other.steps};
  }
};

struct Report {
  std::uint64_t count = 0;
  double sum = 0;
  double min = HUGE_VAL;
  double max = -HUGE_VAL;

  void add(const Report& other) {
    *this = {count + other.count, sum + other.sum, std::min(min, other.min), std::max(max, other.max)};
  }
};

/// A shape of the model component tree, or a terminal below one.
struct TreeEntry {
  std::uint32_t level = 0;
  std::string_view name;  ///< Of its handle, or else of the step that made it.
  Transform scope;
  const Material* material = nullptr;
  bool is_terminal = false;
  std::size_t faces = 0;
};

/// What one task noted, in derivation order.
struct Journal {
  std::vector<Diagnostic> messages;
  struct Reported {
    const std::string* name;
    double value;
  };
  std::vector<Reported> reports;
  /// The last value that each named material was given.
  std::vector<std::pair<const Material*, Appearance>> appearances;
  std::vector<const Part*> parts;
  std::vector<TreeEntry> tree;
  std::vector<Label> labels;
  std::vector<Pivot> pivots;
  std::vector<Grip> grips;
  std::vector<Meta> meta;
  std::vector<MapCenter> centers;
  /// Solids of the tag that is being collected, from derivations whose solids do not go to the model.
  std::vector<std::shared_ptr<const Batch>> tagged;
  std::vector<std::shared_ptr<const RewriteLog>> rewrite_logs;
};

/// The journals of a whole derivation, read in order.
class Record {
 public:
  void add(const Journal& journal);
  /// Takes over the messages, reports and rewrite logs of a derivation within this one.
  void add_notes_of(const Record& inner);
  void add_message(const Diagnostic& message);

  /// Whether `add_notes_of` would find anything in it.
  bool has_notes() const { return !messages.empty() || !reports.empty() || !rewrite_logs.empty() || center; }

  /// The final value of each named material. It is the last that a rule gave it, or else the one in the last part that
  /// brought it.
  std::map<const Material*, Appearance> appearances() const;

  /// If set, it gets each message in place of `messages`.
  std::function<void(const Diagnostic&)> on_message;
  std::function<void(const TreeEntry&)> on_tree_node;
  Sink* tagged = nullptr;  ///< If set, it gets `Journal::tagged`.
  std::vector<Diagnostic> messages;
  std::map<std::string, Report> reports;
  std::optional<MapCenter> center;  ///< Of the first map.
  std::vector<Label> labels;
  std::vector<Pivot> pivots;
  std::vector<Grip> grips;
  std::vector<std::shared_ptr<const RewriteLog>> rewrite_logs;
  std::vector<Meta> meta;  ///< The last value of each key, in the order in which the keys first came.
  std::map<const Material*, Appearance> from_parts;

 private:
  std::map<const Material*, Appearance> from_rules_;
  std::size_t carried_labels_ = 0;
  std::set<const Record*> added_;
  std::set<const Group*> entered_;
  std::map<std::pair<const Group*, std::string>, std::size_t> meta_numbers_;
};

}  // namespace sgen
