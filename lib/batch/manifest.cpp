#include "batch/manifest.hpp"

#include <fmt/format.h>

#include <fstream>

#include "base/files.hpp"
#include "base/json.hpp"
#include "base/text.hpp"

namespace sgen::batch {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;

bool has(const Json& object, const char* key, Json::value_t type) {
  return object.contains(key) && object[key].type() == type;
}

bool is_file_entry(const Json& file) {
  if (!has(file, "path", Json::value_t::string) || !has(file, "sha256", Json::value_t::string)) return false;
  const fs::path path = file["path"].get<std::string>();
  return path.is_relative() && std::find(path.begin(), path.end(), "..") == path.end();
}

void write_json(const Manifest& manifest, BlockWriter& out) {
  Json head{{"format", format_version}};
  head.update(manifest.head);
  head["inputs"] = Json::array();
  for (const auto& [path, hash] : manifest.inputs) head["inputs"].push_back({{"path", path}, {"sha256", hash}});
  const std::string text = text_of(head);
  out(text.substr(0, text.rfind('\n', text.size() - 2)) + ",\n  \"variants\": [");
  // One line each, so that manifests compare well.
  const char* separator = "\n    ";
  for (const std::string& row : manifest.rows) out(std::exchange(separator, ",\n    ") + row);
  out("\n  ]\n}\n");
}

struct Record {
  std::string_view name;
  std::string_view mark;  // stands near the start of every such file
  void (*write)(const Manifest&, BlockWriter&);
};

constexpr std::array<Record, 3> records{{{manifest_name, R"("format")", write_json},
                                         {"manifest.csv", "id,name,seed,status", write_csv},
                                         {"index.html", R"(<meta name="generator" content="sgen">)", write_gallery}}};

}  // namespace

Manifest read_manifest(const fs::path& path) {
  Manifest manifest;
  bool is_sound = true;
  bool in_variants = false;
  manifest.head = read_json(path, [&](int depth, Json::parse_event_t event, Json& parsed) {
    if (depth == 1 && event == Json::parse_event_t::key) in_variants = parsed == "variants";
    if (!in_variants || depth != 2 || event != Json::parse_event_t::object_end) return true;
    is_sound = is_sound && is_row(parsed);
    manifest.add(parsed);
    return false;
  });
  Json& head = manifest.head;
  const auto refuse = [&](const std::string& why) { return Error(Diagnostic{.message = why, .file = path.string()}); };
  if (has(head, "format", Json::value_t::number_unsigned) && head["format"] > format_version) {
    throw refuse("this manifest is of a later format than this sgen reads; use the release that wrote it");
  }
  using Type = Json::value_t;
  if (!is_sound || !has(head, "variants", Type::array) || !head["variants"].empty() ||
      !has(head, "inputs", Type::array) || !has(head, "options", Type::object) || !has(head, "plan", Type::object) ||
      !has(head, "complete", Type::boolean)) {
    throw refuse("this is not a whole manifest of a sweep; name the manifest.json in a sweep's folder");
  }
  for (const Json& input : head["inputs"]) {
    if (!has(input, "path", Type::string) || !has(input, "sha256", Type::string))
      throw refuse("an input in this manifest is damaged");
    manifest.inputs[input["path"]] = input["sha256"];
  }
  for (const char* key : {"format", "inputs", "variants"}) head.erase(key);
  return manifest;
}

bool is_row(const Json& row) {
  using Type = Json::value_t;
  const bool has_stats = has(row, "stats", Type::object) && has(row["stats"], "hash", Type::string) &&
                         has(row["stats"], "reports", Type::object);
  return has(row, "id", Type::number_unsigned) && has(row, "name", Type::string) &&
         has(row, "seed", Type::number_unsigned) && has(row, "attrs", Type::object) &&
         has(row, "status", Type::string) && has(row, "message", Type::string) &&
         (has_stats || (has(row, "stats", Type::null) && row["status"] != "ok" && row["status"] != "duplicate")) &&
         has(row, "files", Type::array) && std::all_of(row["files"].begin(), row["files"].end(), is_file_entry);
}

std::string identity_of_row(const Json& row) {
  nlohmann::json attributes = row["attrs"];
  // A stored manifest may hold a string with the quotes that it was typed in.
  for (nlohmann::json& value : attributes) {
    if (value.is_string()) value = without_double_quotes(value.get<std::string>()).value_or(value);
  }
  return row["seed"].dump() + attributes.dump();
}

std::optional<std::string> DuplicateFinder::original_of(const Json& statistics) const {
  const auto found = names_.find(statistics["hash"]);
  return found == names_.end() ? std::nullopt : std::optional(found->second);
}

void DuplicateFinder::judge(Json& row) {
  if (row["status"] != "ok" && row["status"] != "duplicate") return;
  const auto [entry, is_new] = names_.try_emplace(row["stats"]["hash"], row["name"]);
  if (is_new) return;
  row["status"] = "duplicate";
  row["message"] = "the same geometry as " + entry->second;
  row["files"] = Json::array();
}

void write_records(const Manifest& manifest, const fs::path& folder, OutputFiles& files) {
  for (const Record& record : records) {
    BlockWriter out(files.create(folder / record.name));
    record.write(manifest, out);
    out.flush();
  }
}

void refuse_foreign_records(const fs::path& folder) {
  // If any of the records is recognisably from a sweep, the others count as its own too, even if they are damaged.
  const auto is_own = [&](const Record& record) {
    std::string start(256, '\0');
    std::ifstream(folder / record.name).read(start.data(), std::ssize(start));
    return start.find(record.mark) != std::string::npos;
  };
  if (std::any_of(records.begin(), records.end(), is_own)) return;
  for (const Record& record : records) {
    if (!is_file(folder / record.name)) continue;
    throw Error(fmt::format("'{}' was not written by a sweep, and would be replaced; move it, or choose another folder",
                            (folder / record.name).string()));
  }
}

}  // namespace sgen::batch
