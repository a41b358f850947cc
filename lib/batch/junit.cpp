#include "batch/junit.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace sgen::batch {
namespace {

std::string for_xml(const std::string& text) {
  static const std::map<char, std::string> entities{{'<', "&lt;"}, {'>', "&gt;"}, {'&', "&amp;"}, {'"', "&quot;"}};
  std::string result;
  for (const char letter : printable(text))
    result += entities.contains(letter) ? entities.at(letter) : std::string(1, letter);
  return result;
}

}  // namespace

void write_junit(const Manifest& manifest, const Verdict& verdict, const std::filesystem::path& path) {
  const auto outcome_of = [&](const Json& row) -> std::pair<std::string, std::string> {
    if (row["status"] == "failed") return {"failure", row["message"]};
    if (const auto change = verdict.changes.find(row["id"]); change != verdict.changes.end()) {
      return {"failure", fmt::format("the {} changed: {}", change->second.what, change->second.how)};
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

}  // namespace sgen::batch
