#pragma once

#include <deque>
#include <map>

#include "base/json.hpp"
#include "base/output_file.hpp"

namespace sgen::batch {

constexpr std::string_view manifest_name = "manifest.json";

/// As schemas/manifest.schema.json describes it. Rows are kept as compact text, which is a tenth of their size as JSON.
struct Manifest {
  /// The version of sgen, the rule file, the options that decide a file's bytes, and the plan.
  Json head = Json::object();
  std::map<std::string, std::string> inputs;  ///< Their hashes.
  std::deque<std::string> rows;

  void add(const Json& row) { rows.push_back(line_of(row)); }

  template <class Visit>
  void each_row(const Visit& visit) const {
    for (const std::string& row : rows) visit(Json::parse(row));
  }
};

/// Throws `Error` if the file is not a manifest, or is of a later format.
Manifest read_manifest(const std::filesystem::path& path);

/// Whether `row` has every field of a variant, each of its type, and names only files within its folder.
bool is_row(const Json& row);

/// Equal for rows of the same seed and attributes, in whatever sweep.
std::string identity_of_row(const Json& row);

/// Marks `row` as a duplicate if an earlier one had its geometry, and else remembers it.
class DuplicateFinder {
 public:
  std::optional<std::string> original_of(const Json& statistics) const;
  void judge(Json& row);

 private:
  std::map<std::string, std::string> names_;  // by hash
};

/// Adds manifest.json, manifest.csv and index.html in `folder` to `files`.
void write_records(const Manifest& manifest, const std::filesystem::path& folder, OutputFiles& files);

/// Throws `Error` if `folder` has a file by one of those names that no sweep wrote.
void refuse_foreign_records(const std::filesystem::path& folder);

/// Collects text, and writes it to a file in large blocks.
class BlockWriter {
 public:
  explicit BlockWriter(OutputFile& file) : file_(file) {}
  void operator()(std::string_view text) {
    if ((block_ += text).size() > std::size_t{1} << 18) flush();
  }
  void flush() { file_.write(std::exchange(block_, {})); }

 private:
  OutputFile& file_;
  std::string block_;
};

// One file each.
void write_csv(const Manifest& manifest, BlockWriter& out);
void write_gallery(const Manifest& manifest, BlockWriter& out);

}  // namespace sgen::batch
