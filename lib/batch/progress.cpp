#include "batch/progress.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>

#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "batch/sha256.hpp"

namespace sgen::batch {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view journal_name = ".sgen-journal";

std::string key_of(const Json& row) { return row["name"].dump() + identity_of_row(row); }

// A line that a kill has cut short is no JSON, and is passed over.
Manifest read_journal(const fs::path& path) {
  Manifest journal;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    const Json entry = Json::parse(line, nullptr, false);
    if (!entry.is_object()) continue;
    if (entry.contains("head") && entry["head"].is_object()) journal.head = entry["head"];
    if (is_row(entry)) journal.add(entry);
    const Json inputs = entry.value("inputs", Json::object());
    for (const auto& input : inputs.items())
      journal.inputs[input.key()] = input.value().is_string() ? input.value() : "";
  }
  return journal;
}

// A kill between giving a file a temporary name and its real one leaves it behind.
void remove_temporary_files(const fs::path& folder) {
  std::error_code ignored;
  for (fs::recursive_directory_iterator entry(folder, ignored); entry != fs::recursive_directory_iterator();
       entry.increment(ignored)) {
    if (is_abandoned_temporary(entry->path())) fs::remove(entry->path(), ignored);
  }
}

}  // namespace

FolderLock::FolderLock(const fs::path& folder) {
  refuse_foreign_records(folder);
  std::error_code problem;
  fs::create_directories(folder, problem);
  descriptor_ = ::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor_ < 0) {
    throw Error(fmt::format("cannot use the folder {}: {}", quoted_name(folder.string()),
                            problem ? problem.message() : system_message(errno)));
  }
  // A file system without locks gives another error, and the sweep goes on unguarded.
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    ::close(descriptor_);
    throw Error(fmt::format("the folder {} is in use by another sweep; wait for it, or choose another folder",
                            quoted_name(folder.string())));
  }
}

FolderLock::~FolderLock() { ::close(descriptor_); }

Progress::Progress(fs::path folder, const Json& head, Inputs& inputs, bool resumes) : folder_(std::move(folder)) {
  if (is_file(folder_ / journal_name)) remove_temporary_files(folder_);
  for (const Manifest& earlier : read_earlier()) {
    earlier.each_row([&](const Json& row) {
      for (const Json& file : row["files"]) written_[file["path"]] = file["sha256"];
    });
    const auto agrees_on = [&](const char* key) { return earlier.head.value(key, Json()) == head[key]; };
    if (resumes && agrees_on("version") && agrees_on("options") && inputs.adopt_if_unchanged(earlier.inputs))
      keep_intact_rows(earlier);
  }

  // The new journal starts with all that is kept, so that a second interruption loses none of it.
  const Hashes hashes = inputs.hashes();
  inputs_recorded_ = hashes.size();
  OutputFiles files;
  BlockWriter out(files.create(folder_ / journal_name));
  out(line_of({{"format", 1}, {"head", head}, {"inputs", hashes}}) + "\n");
  for (const auto& [key, row] : kept_) out(row + "\n");
  out.flush();
  files.commit();
  journal_ = ::open((folder_ / journal_name).c_str(), O_WRONLY | O_APPEND | O_CLOEXEC);
}

Progress::~Progress() { ::close(journal_); }

std::vector<Manifest> Progress::read_earlier() const {
  std::vector<Manifest> earlier;
  try {
    if (is_file(folder_ / manifest_name)) earlier.push_back(read_manifest(folder_ / manifest_name));
  } catch (const Error&) {
    earlier.clear();  // a damaged manifest vouches for nothing, and is replaced
  }
  if (is_file(folder_ / journal_name)) earlier.push_back(read_journal(folder_ / journal_name));
  return earlier;
}

void Progress::keep_intact_rows(const Manifest& earlier) {
  std::map<std::string, std::optional<std::string>> hashes;
  earlier.each_row([&](const Json& row) {
    for (const Json& file : row["files"]) hashes[file["path"]];
  });
  std::vector<decltype(hashes)::value_type*> entries;
  for (auto& entry : hashes) entries.push_back(&entry);
  parallel_each(entries.size(),
                [&](std::size_t i) { entries[i]->second = sha256_of_file(folder_ / entries[i]->first); });
  for (const std::string& text : earlier.rows) {
    const Json row = Json::parse(text);
    const auto is_intact = [&](const Json& file) { return hashes[file["path"]] == file["sha256"].get<std::string>(); };
    // What failed may have run out of time or lacked a file, so it is tried again.
    if (row["status"] != "failed" && std::all_of(row["files"].begin(), row["files"].end(), is_intact))
      kept_[key_of(row)] = text;
  }
}

std::optional<Json> Progress::kept_row(const Json& row) const {
  const auto found = kept_.empty() ? kept_.end() : kept_.find(key_of(row));
  return found == kept_.end() ? std::nullopt : std::optional(Json::parse(found->second));
}

bool Progress::was_written_by_sweep(const fs::path& path) const {
  return written_.contains(path.lexically_relative(folder_).string());
}

void Progress::record(const Json& row, const Hashes& inputs) {
  if (std::exchange(inputs_recorded_, inputs.size()) != inputs.size()) append({{"inputs", inputs}});
  append(row);
}

void Progress::append(const Json& entry) {
  const std::string line = line_of(entry) + "\n";
  for (std::size_t done = 0; done < line.size();) {
    const ssize_t written = ::write(journal_, line.data() + done, line.size() - done);
    if (written < 0)
      throw OutputError(fmt::format("cannot write in {}: {}", quoted_name(folder_.string()), system_message(errno)));
    done += static_cast<std::size_t>(written);
  }
}

void Progress::remove_outdated(const std::vector<std::string>& paths) const {
  for (const std::string& path : paths) {
    const auto found = written_.find(path);
    std::error_code ignored;
    if (found != written_.end() && sha256_of_file(folder_ / found->first) == found->second)
      fs::remove(folder_ / found->first, ignored);
  }
}

void Progress::finish() {
  std::error_code ignored;
  fs::remove(folder_ / journal_name, ignored);
}

}  // namespace sgen::batch
