#include "batch/verdict.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "batch/junit.hpp"

namespace sgen::batch {
namespace {

std::string geometry_of(const Json& row) {
  const Json& stats = row["stats"];
  if (stats.is_null() || row["status"] == "failed") return "no model, " + row["status"].get<std::string>();
  return (row["status"] == "rejected" ? "no model, rejected with hash " : "hash ") + stats["hash"].get<std::string>();
}

// The members of a row's appearance, with what a message calls them.
constexpr std::array<std::tuple<const char*, std::string_view, std::uint64_t AppearanceHashes::*>, 4> aspects{
    {{"materials", "materials", &AppearanceHashes::materials},
     {"images", "images", &AppearanceHashes::images},
     {"uvs", "texture coordinates", &AppearanceHashes::uvs},
     {"groups", "group names", &AppearanceHashes::groups}}};

// Empty if there are none.
std::string differences_between(const Json& before, const Json& now) {
  std::vector<std::string_view> differing;
  for (const auto& [key, words, member] : aspects) {
    if (before.value(key, Json()) != now.value(key, Json())) differing.push_back(words);
  }
  return differing.empty() ? "" : fmt::format("other {}", fmt::join(differing, ", other "));
}

bool is_from_table(const Manifest& manifest) { return manifest.head["plan"].contains("table"); }

// Tells the variants of one sweep apart, whatever values -D gives to all of them.
std::string varied_identity(const Manifest& manifest, const Json& row) {
  const Json varied = manifest.head["plan"].value("varied", Json::array());
  Json reduced{{"seed", row["seed"]}, {"attrs", Json::object()}};
  for (const auto& attribute : row["attrs"].items()) {
    if (std::find(varied.begin(), varied.end(), attribute.key()) != varied.end())
      reduced["attrs"][attribute.key()] = attribute.value();
  }
  return identity_of_row(reduced);
}

}  // namespace

Json json_of_appearance(const AppearanceHashes& hashes) {
  Json json;
  for (const auto& [key, words, member] : aspects) json[key] = fmt::format("{:016x}", hashes.*member);
  return json;
}

Baseline::Baseline(const std::filesystem::path& path, bool compares_appearance)
    : path_(std::filesystem::is_directory(path) ? path / manifest_name : path),
      compares_appearance_(compares_appearance) {
  const Manifest manifest = read_manifest(path_);
  manifest.each_row([&](const Json& row) {
    by_identity_[identity_of_row(row)] = by_varied_[varied_identity(manifest, row)] = entries_.size();
    if (is_from_table(manifest)) by_name_[row["name"]] = entries_.size();
    entries_.push_back({row["name"], geometry_of(row), line_of(appearance_of(row, "this baseline"))});
  });
}

Json Baseline::appearance_of(const Json& row, std::string_view owner) const {
  if (!compares_appearance_ || (row["status"] != "ok" && row["status"] != "duplicate")) return Json::object();
  if (row.contains("appearance") && row["appearance"].is_object()) return row["appearance"];
  throw Error(Diagnostic{
      .message = fmt::format(
          "{} was made by a release that did not record appearance; make it again, or use --compare geometry", owner),
      .file = path_.string()});
}

std::optional<std::size_t> Baseline::entry_for(const Manifest& manifest, const Json& row) const {
  if (const auto found = by_name_.find(row["name"]); found != by_name_.end() && is_from_table(manifest))
    return found->second;
  if (const auto found = by_identity_.find(identity_of_row(row)); found != by_identity_.end()) return found->second;
  const auto found = by_varied_.find(varied_identity(manifest, row));
  return found != by_varied_.end() ? std::optional(found->second) : std::nullopt;
}

void Baseline::compare(const Manifest& manifest, Verdict& verdict) const {
  std::vector<bool> is_met(entries_.size());
  manifest.each_row([&](const Json& row) {
    const std::optional<std::size_t> found = entry_for(manifest, row);
    if (!found) {
      ++verdict.not_in_baseline;
      return;
    }
    is_met[*found] = true;
    const Entry& before = entries_[*found];
    if (const std::string now = geometry_of(row); before.geometry != now) {
      verdict.changes[row["id"]] = {row["name"], "geometry", fmt::format("was {}; now {}", before.geometry, now)};
    } else if (const std::string how = differences_between(
                   Json::parse(before.appearance), appearance_of(row, "a shard that is held against this baseline"));
               !how.empty()) {
      verdict.changes[row["id"]] = {row["name"], "appearance", how};
    }
  });
  // What one shard lacks, another may have.
  for (std::size_t i = 0; i < entries_.size() && !manifest.head.contains("shard"); ++i) {
    if (!is_met[i]) verdict.only_in_baseline.push_back(entries_[i].name);
  }
  if (verdict.not_in_baseline < manifest.rows.size() || manifest.rows.empty()) return;
  throw Error(
      Diagnostic{.message = "this baseline has none of the sweep's variants; make it with the same --seeds and --vary",
                 .file = path_.string()});
}

Verdict judge(const Manifest& manifest, const std::optional<Baseline>& baseline, const std::filesystem::path& junit) {
  Verdict verdict;
  manifest.each_row([&](const Json& row) { ++verdict.by_status[row["status"]]; });
  if (baseline) baseline->compare(manifest, verdict);
  if (!junit.empty()) write_junit(manifest, verdict, junit);
  return verdict;
}

}  // namespace sgen::batch
