// The summary of a sweep or a merge: its counts, its differences from a baseline, and its JUnit report.

#pragma once

#include "batch/manifest.hpp"

namespace sgen::batch {

/// What a finished sweep or merge comes to.
struct Verdict {
  std::map<std::string, std::uint64_t> by_status{{"ok", 0}, {"rejected", 0}, {"duplicate", 0}, {"failed", 0}};
  /// The names of the variants whose geometry differs from the baseline's, with how, by id.
  std::map<std::uint64_t, std::pair<std::string, std::string>> changes;
  std::uint64_t not_in_baseline = 0;
  std::vector<std::string> only_in_baseline;  ///< Their names, in its order.
  std::uint64_t reused = 0;
  bool is_interrupted = false;
};

/// The geometry that an earlier sweep gave each variant.
class Baseline {
 public:
  /// `path` is a manifest or its folder. Throws `Error`.
  explicit Baseline(const std::filesystem::path& path);
  /// Throws `Error` if no variant is in both, since a gate that compares nothing must not pass.
  void compare(const Manifest& manifest, Verdict& verdict) const;

 private:
  struct Entry {
    std::string name;
    std::string geometry;
  };

  std::filesystem::path path_;
  std::vector<Entry> entries_;
  // The positions of the entries by their seeds and all their attributes, and by only those attributes that are varied.
  std::map<std::string, std::size_t> by_identity_;
  std::map<std::string, std::size_t> by_varied_;
};

/// Counts the variants, compares them with `baseline` if there is one, and writes a JUnit report if there is a path.
Verdict judge(const Manifest& manifest, const std::optional<Baseline>& baseline, const std::filesystem::path& junit);

}  // namespace sgen::batch
