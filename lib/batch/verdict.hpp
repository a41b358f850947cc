// The summary of a sweep or a merge: its counts, and its differences from a baseline.

#pragma once

#include "batch/manifest.hpp"
#include "sgen/options.hpp"

namespace sgen::batch {

/// What a finished sweep or merge comes to.
struct Verdict {
  std::map<std::string, std::uint64_t> by_status{{"ok", 0}, {"rejected", 0}, {"duplicate", 0}, {"failed", 0}};
  struct Change {
    std::string name;
    std::string what;  ///< "geometry" or "appearance".
    std::string how;
  };
  std::map<std::uint64_t, Change> changes;  ///< From the baseline, by id.
  std::uint64_t not_in_baseline = 0;
  std::vector<std::string> only_in_baseline;  ///< Their names, in its order.
  std::uint64_t reused = 0;
  bool is_interrupted = false;
};

/// The geometry and the appearance that an earlier sweep gave each variant.
class Baseline {
 public:
  /// `path` is a manifest or its folder. Throws `Error`.
  Baseline(const std::filesystem::path& path, bool compares_appearance);
  /// Throws `Error` if no variant is in both, since a gate that compares nothing must not pass.
  void compare(const Manifest& manifest, Verdict& verdict) const;

 private:
  struct Entry {
    std::string name;
    std::string geometry;
    std::string appearance;  // as JSON
  };

  std::optional<std::size_t> entry_for(const Manifest& manifest, const Json& row) const;
  /// Throws `Error` if it is to be compared and has not been recorded.
  Json appearance_of(const Json& row, std::string_view owner) const;

  std::filesystem::path path_;
  bool compares_appearance_;
  std::vector<Entry> entries_;
  // The positions of the entries by their seeds and all their attributes, and by only those attributes that are varied.
  std::map<std::string, std::size_t> by_identity_;
  std::map<std::string, std::size_t> by_varied_;
  std::map<std::string, std::size_t> by_name_;  // only of a table, whose rows keep their names when they are edited
};

/// The member "appearance" of a row.
Json json_of_appearance(const AppearanceHashes& hashes);

/// Counts the variants, compares them with `baseline` if there is one, and writes a JUnit report if there is a path.
Verdict judge(const Manifest& manifest, const std::optional<Baseline>& baseline, const std::filesystem::path& junit);

}  // namespace sgen::batch
