#include "batch/verdict.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen::batch {
namespace {

std::string geometry_of(const Json& row) {
  const Json& stats = row["stats"];
  if (stats.is_null() || row["status"] == "failed") return "no model, " + row["status"].get<std::string>();
  return (row["status"] == "rejected" ? "no model, rejected with hash " : "hash ") + stats["hash"].get<std::string>();
}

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

std::string for_xml(const std::string& text) {
  static const std::map<char, std::string> entities{{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}, {'"', "&quot;"}};
  std::string result;
  for (const char letter : printable(text))
    result += entities.contains(letter) ? entities.at(letter) : std::string(1, letter);
  return result;
}

void write_junit(const Manifest& manifest, const Verdict& verdict, const std::filesystem::path& path) {
  const auto outcome_of = [&](const Json& row) -> std::pair<std::string, std::string> {
    if (row["status"] == "failed") return {"failure", row["message"]};
    if (const auto change = verdict.changes.find(row["id"]); change != verdict.changes.end()) {
      return {"failure", "the geometry changed: " + change->second.second};
    }
    return {row["status"] == "ok" ? "" : "skipped", row["message"]};
  };
  std::map<std::string, std::size_t> counts;
  manifest.each_row([&](const Json& row) { ++counts[outcome_of(row).first]; });

  OutputFiles files;
  BlockWriter out(files.create(path));
  const std::string suite = for_xml(manifest.head.value("rule", ""));
  const std::string totals = fmt::format(R"(tests="{}" failures="{}" errors="0" skipped="{}")", manifest.rows.size(),
                                         counts["failure"], counts["skipped"]);
  out(fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite name=\"{1}\" {0}>\n",
                  totals, suite));
  manifest.each_row([&](const Json& row) {
    const auto [tag, message] = outcome_of(row);
    out(fmt::format(R"(    <testcase classname="{}" name="{}")", suite, for_xml(row["name"])));
    out(tag.empty() ? "/>\n" : fmt::format("><{} message=\"{}\"/></testcase>\n", tag, for_xml(message)));
  });
  out("  </testsuite>\n</testsuites>\n");
  out.flush();
  files.commit();
}

}  // namespace

Baseline::Baseline(const std::filesystem::path& path)
    : path_(std::filesystem::is_directory(path) ? path / manifest_name : path) {
  const Manifest manifest = read_manifest(path_);
  manifest.each_row([&](const Json& row) {
    by_identity_[identity_of_row(row)] = by_varied_[varied_identity(manifest, row)] = entries_.size();
    entries_.push_back({row["name"], geometry_of(row)});
  });
}

void Baseline::compare(const Manifest& manifest, Verdict& verdict) const {
  std::vector<bool> is_met(entries_.size());
  manifest.each_row([&](const Json& row) {
    auto found = by_identity_.find(identity_of_row(row));
    if (found == by_identity_.end() && (found = by_varied_.find(varied_identity(manifest, row))) == by_varied_.end()) {
      ++verdict.not_in_baseline;
      return;
    }
    is_met[found->second] = true;
    const std::string &before = entries_[found->second].geometry, now = geometry_of(row);
    if (before != now) verdict.changes[row["id"]] = {row["name"], fmt::format("was {}; now {}", before, now)};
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
