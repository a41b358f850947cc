#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "batch/axes.hpp"
#include "batch/manifest.hpp"

namespace sgen::batch {
namespace {

std::string cell_of(const Json& value) {
  if (value.is_null()) return "";
  if (value.is_number() || value.is_boolean()) return value.dump();
  std::string text = typed_of(value);
  // A spreadsheet would run it as a formula.
  if (const std::size_t first = text.find_first_not_of(' ');
      first != std::string::npos && text.find_first_of("=+-@\t\r\n") == first) {
    text.insert(0, "'");
  }
  if (text.find_first_of(",;\"\t\r\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char letter : text) quoted.append(letter == '"' ? 2 : 1, letter);
  return quoted + '"';
}

}  // namespace

void write_csv(const Manifest& manifest, BlockWriter& out) {
  using Path = Json::json_pointer;
  const std::vector<std::string> fields{"id", "name", "seed", "status", "message", "files"};
  const std::vector<std::string> measures{"shapes", "vertices", "faces", "triangles", "materials", "area", "volume",
                                          "closed", "manifold", "parts", "genus",     "convexity", "hash"};
  std::set<std::string> reports;
  Json attributes = Json::object();  // The rows of a table may each set others.
  manifest.each_row([&](const Json& row) {
    attributes.update(row["attrs"]);
    const Json made = row.value(Path("/stats/reports"), Json::object());
    for (const auto& report : made.items()) reports.insert(report.key());
  });

  std::vector<std::pair<std::string, Path>> columns;
  for (const std::string& field : std::span(fields).first(4)) columns.emplace_back(field, Path() / field);
  for (const auto& attribute : attributes.items()) {
    const std::string& name = attribute.key();
    const bool is_taken =
        std::count(fields.begin(), fields.end(), name) + std::count(measures.begin(), measures.end(), name) > 0;
    columns.emplace_back((is_taken ? "attrs." : "") + name, Path("/attrs") / name);
  }
  for (const std::string& measure : measures) columns.emplace_back(measure, Path("/stats") / measure);
  for (const std::string end : {"min", "max"}) {
    for (std::size_t axis = 0; axis < 3; ++axis)
      columns.emplace_back(fmt::format("bounds.{}.{}", end, "xyz"[axis]), Path("/stats/bounds") / end / axis);
  }
  for (const std::string& report : reports)
    columns.emplace_back("report." + report, Path("/stats/reports") / report / "sum");
  columns.emplace_back("message", Path("/message"));

  const auto write_to = [&](const auto& take) {
    for (const auto& column : columns) take(cell_of(column.first) + ",");
    take("files\r\n");
    manifest.each_row([&](const Json& row) {
      for (const auto& column : columns) take(cell_of(row.value(column.second, Json())) + ",");
      std::vector<std::string> paths;
      for (const Json& file : row["files"]) paths.push_back(file["path"]);
      take(cell_of(fmt::format("{}", fmt::join(paths, "|"))) + "\r\n");
    });
  };
  // Spreadsheets take a file for UTF-8 only if it starts with a byte-order mark. Plain ASCII needs none.
  bool needs_mark = false;
  if (!std::all_of(manifest.rows.begin(), manifest.rows.end(), is_ascii)) {
    write_to([&](std::string_view text) { needs_mark = needs_mark || !is_ascii(text); });
  }
  if (needs_mark) out("\xEF\xBB\xBF");
  write_to(std::ref(out));
}

}  // namespace sgen::batch
