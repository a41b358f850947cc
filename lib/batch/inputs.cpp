#include "batch/inputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "base/wildcards.hpp"
#include "batch/sha256.hpp"
#include "sgen/sgen.hpp"

namespace sgen::batch {

namespace fs = std::filesystem;

namespace {

// A pattern stands for the names that it matches.
std::optional<std::string> hash_of_input(const fs::path& path) {
  if (is_file(path) || !has_wildcards(path.native())) return sha256_of_file(path);
  const auto is_pattern = [](const fs::path& part) { return has_wildcards(part.native()); };
  const auto plain_parts = std::distance(path.begin(), std::find_if(path.begin(), path.end(), is_pattern));
  Sha256 hash;
  for (const fs::path& file : files_matching("", path).files) {
    for (auto part = std::next(file.begin(), plain_parts); part != file.end(); ++part) hash.add(part->native() + '/');
  }
  return hash.finish();
}

}  // namespace

Inputs::Inputs(const fs::path& rule, const std::vector<fs::path>& search_folders) {
  roots_.emplace_back("", rule.parent_path());
  for (const fs::path& folder : search_folders) roots_.emplace_back(fmt::format("<I{}>/", roots_.size()), folder);
  roots_.emplace_back("<std>/", standard_library());
}

std::string Inputs::name_of(const fs::path& path) const {
  const auto from = [&](const fs::path& root) {
    return fs::absolute(path).lexically_normal().lexically_relative(fs::absolute(root / ".").lexically_normal());
  };
  for (auto root = roots_.rbegin(); root != roots_.rend(); ++root) {
    const fs::path name = from(root->second);
    if (!name.empty() && *name.begin() != "..") return root->first + as_utf8(name.string());
  }
  return as_utf8(from(roots_[0].second).string());
}

fs::path Inputs::path_of(const std::string& name) const {
  const auto root =
      std::find_if(roots_.rbegin(), roots_.rend(), [&](const auto& one) { return name.starts_with(one.first); });
  return root->second / name.substr(root->first.size());
}

void Inputs::note(const fs::path& path) {
  if (!is_file(path) && !has_wildcards(name_of(path))) return;
  const std::optional<std::string> hash = hash_of_input(path);
  const std::lock_guard lock(mutex_);
  hashes_.try_emplace(name_of(path), hash.value_or(""));
}

Hashes Inputs::hashes() const {
  const std::lock_guard lock(mutex_);
  return hashes_;
}

void Inputs::confirm(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  confirmed_.insert(name_of(path));
}

Hashes Inputs::confirmed_hashes() const {
  const std::lock_guard lock(mutex_);
  Hashes confirmed = hashes_;
  std::erase_if(confirmed, [&](const auto& input) { return !confirmed_.contains(input.first); });
  return confirmed;
}

bool Inputs::adopt_if_unchanged(const Hashes& recorded) {
  const std::lock_guard lock(mutex_);
  if (!std::includes(recorded.begin(), recorded.end(), hashes_.begin(), hashes_.end())) return false;
  // Files with computed names are read only when a variant comes to them.
  for (const auto& [name, hash] : recorded) {
    if (!hashes_.contains(name) && hash_of_input(path_of(name)) != hash) return false;
  }
  hashes_ = recorded;
  for (const auto& [name, hash] : recorded) confirmed_.insert(name);
  return true;
}

std::string Inputs::portable(std::string text) const {
  for (auto root = roots_.rbegin(); root != roots_.rend(); ++root) {
    std::string folder = root->second.string();
    if (folder.ends_with('/')) folder.pop_back();
    for (std::size_t at = text.find(folder); !folder.empty() && at != std::string::npos;
         at = text.find(folder, at + 1)) {
      const std::size_t end = at + folder.size();
      if (at > 0 && text[at - 1] != ' ' && text[at - 1] != '\'') continue;
      if (text[end] == '/') {
        text.replace(at, folder.size() + 1, root->first);
      } else if (text[end] == ',' || text[end] == ')') {
        text.replace(at, folder.size(), root->first.empty() ? "./" : root->first);
      }
    }
  }
  return text;
}

}  // namespace sgen::batch
