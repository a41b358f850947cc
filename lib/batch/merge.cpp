#include <fmt/format.h>

#include <fstream>

#include "base/files.hpp"
#include "base/text.hpp"
#include "batch/progress.hpp"
#include "batch/sha256.hpp"
#include "batch/sheet.hpp"
#include "batch/sweep.hpp"

namespace sgen::batch {
namespace {

namespace fs = std::filesystem;

struct Shard {
  fs::path folder;
  Manifest manifest;
  std::uint64_t index = 1;
  std::uint64_t count = 1;

  std::string name() const { return fmt::format("shard {}/{} in {}", index, count, quoted_name(folder.string())); }
};

Shard read_shard(const fs::path& folder) {
  if (!is_file(folder / manifest_name)) {
    throw Error(fmt::format("the manifest of the shard {} is missing; run that shard to its end",
                            quoted_name(folder.string())));
  }
  Shard shard{folder, read_manifest(folder / manifest_name)};
  const auto number = [&](const char* path) {
    const Json value = shard.manifest.head.value(Json::json_pointer(path), Json(1U));
    return value.is_number_unsigned() ? value.get<std::uint64_t>() : 0;
  };
  shard.index = number("/shard/index");
  shard.count = number("/shard/count");
  shard.manifest.head.erase("shard");
  if (shard.index < 1 || shard.index > shard.count || shard.count > max_variants)
    throw Error(shard.name() + " has a damaged manifest");
  return shard;
}

// Checks that the shards are all of one sweep, and puts them in order. Returns the inputs of all.
Hashes check_shards(std::vector<Shard>& shards) {
  std::stable_sort(shards.begin(), shards.end(), [](const Shard& a, const Shard& b) { return a.index < b.index; });
  std::vector<Diagnostic> faults;
  const auto fault = [&](std::string message) { faults.push_back({.message = std::move(message)}); };
  const Shard& first = shards[0];
  Hashes inputs;
  std::set<std::uint64_t> present;
  for (const Shard& shard : shards) {
    const auto mismatch = [&](const std::string& what) {
      fault(fmt::format("{} does not match {}: {} differs; run both from the same files and options", shard.name(),
                        first.name(), what));
    };
    if (shard.count != first.count) mismatch("the number of shards");
    for (const std::string key : {"version", "rule", "options", "plan"}) {
      if (shard.manifest.head.value(key, Json()) != first.manifest.head.value(key, Json()))
        mismatch("its " + quoted_name(key));
    }
    for (const auto& [path, hash] : shard.manifest.inputs) {
      if (inputs.try_emplace(path, hash).first->second != hash) mismatch("the input " + quoted_name(path));
    }
    if (shard.manifest.head["complete"] != true) fault(shard.name() + " is not complete; finish it with --resume");
    if (!present.insert(shard.index).second) fault(shard.name() + " is given twice; leave one out");
  }
  std::vector<std::string> missing;
  for (std::uint64_t index = 1; index <= first.count && missing.size() < 50; ++index) {
    if (!present.contains(index)) missing.push_back(fmt::format("{}/{}", index, first.count));
  }
  if (!missing.empty())
    fault(fmt::format("missing shard {}; name the folder of every shard", fmt::join(missing, ", ")));
  if (!faults.empty()) throw Error(std::move(faults));
  return inputs;
}

void copy_whole(const fs::path& from, const fs::path& to) {
  OutputFiles files;
  OutputFile& copy = files.create(to);
  std::ifstream source(from, std::ios::binary);
  std::string block(std::size_t{1} << 18, '\0');
  while (source.read(block.data(), std::ssize(block)) || source.gcount() > 0)
    copy.write({block.data(), static_cast<std::size_t>(source.gcount())});
  if (!source.eof() || source.bad()) throw Error("cannot read " + quoted_name(from.string()));
  files.commit();
}

}  // namespace

Verdict merge(const std::vector<fs::path>& folders, const Destination& destination) {
  std::vector<Shard> shards;
  for (const fs::path& folder : folders) shards.push_back(read_shard(folder));
  Manifest merged{.inputs = check_shards(shards)};
  merged.head = shards[0].manifest.head;
  const std::optional<Baseline> baseline =
      destination.baseline.empty() ? std::nullopt
                                   : std::optional(Baseline(destination.baseline, destination.compares_appearance));

  // Variants were dealt to the shards in turn. All files are verified before any is copied.
  std::map<std::string, std::pair<const Shard*, std::string>> files;
  DuplicateFinder duplicates;
  const Json plan = merged.head["plan"];
  std::size_t total = 0;
  for (const Shard& shard : shards) total += shard.manifest.rows.size();
  for (std::uint64_t id = 0; id < total; ++id) {
    const Shard& shard = shards[id % shards.size()];
    const std::size_t position = id / shards.size();
    Json row = position < shard.manifest.rows.size() ? Json::parse(shard.manifest.rows[position]) : Json();
    if (row["id"] != id) throw Error(fmt::format("{} lacks variant {}; run it again with --resume", shard.name(), id));
    if (plan.value("unique", Json()) == true) duplicates.judge(row);
    for (const Json& file : row["files"]) {
      const auto [entry, is_new] = files.try_emplace(file["path"], &shard, file["sha256"]);
      if (is_new ? sha256_of_file(shard.folder / entry->first) != entry->second.second
                 : file["sha256"] != entry->second.second) {
        throw Error(fmt::format("{} of {} is missing or damaged; run that shard again with --resume",
                                quoted_name(entry->first), shard.name()));
      }
    }
    merged.add(row);
  }

  const FolderLock lock(destination.folder);
  for (const auto& [path, origin] : files) {
    if (sha256_of_file(destination.folder / path) != origin.second)
      copy_whole(origin.first->folder / path, destination.folder / path);
  }
  OutputFiles written;
  write_records(merged, destination.folder, written);
  written.commit();
  if (!destination.sheet.empty()) write_sheet(merged, destination.folder, destination.sheet, {}, nullptr);
  return judge(merged, baseline, destination.junit);
}

}  // namespace sgen::batch
