#include "editor/documents.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/output_file.hpp"
#include "base/text.hpp"
#include "batch/sha256.hpp"
#include "editor/encoding.hpp"

namespace sgen::editor {
namespace {

namespace fs = std::filesystem;

// Nothing where there is no file. Anything else in its place, such as a pipe, is refused.
std::optional<std::string> bytes_at(const fs::path& path) {
  if (is_file(path)) return read_file(path, max_rule_file_bytes);
  std::error_code ignored;
  if (fs::exists(path, ignored)) throw Error(quoted_name(path.filename().string()) + " is no ordinary file");
  return std::nullopt;
}

std::string version_of(const std::optional<std::string>& bytes) {
  if (!bytes) return "";
  batch::Sha256 hash;
  hash.add(*bytes);
  return hash.finish();
}

}  // namespace

void Documents::note_use(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  used_.insert(path);
}

bool Documents::is_used(const fs::path& path) const {
  const std::lock_guard lock(mutex_);
  return used_.contains(path);
}

bool Documents::is_readable(const fs::path& path) const {
  if (!path.is_absolute() || path.native().find('\0') != std::string::npos) return false;
  const fs::path name = session_.name_of(path);
  return name == session_.file || (extension_of(name) == "rule" && (session_.holds(path) || is_used(name)));
}

void Documents::require_readable(const fs::path& path) const {
  if (is_readable(path)) return;
  throw Forbidden(fmt::format("the editor opens only rule files that lie within {} or that the grammar uses, not {}",
                              printable(session_.folder().string()), quoted_name(path.string())));
}

Json Documents::read(const fs::path& path) const {
  require_readable(path);
  const fs::path name = session_.name_of(path);
  const std::string stamp = stamp_of(name);
  const std::optional<std::string> bytes = bytes_at(name);
  const bool is_locked = bytes && ::access(name.c_str(), W_OK) != 0;
  return {{"path", name},
          {"text", decode_text(bytes.value_or(""))},
          {"version", version_of(bytes)},
          {"stamp", stamp},
          {"writable", (name == session_.file || session_.holds(name)) && !is_locked}};
}

Json Documents::save(const fs::path& path, const std::string& text, const std::string& version) {
  if (path != session_.file) {
    session_.require_within(path);
    const fs::path real = identity_of(path);
    if (extension_of(real) != "rule" && !real.filename().string().ends_with(".trace.json"))
      throw Forbidden("the editor saves only rule files and traces, not " + quoted_name(path.filename().string()));
  }
  const std::lock_guard lock(saving_);
  const std::optional<std::string> original = bytes_at(path);
  if (version_of(original) != version) return {{"conflict", true}};
  const std::string bytes = encoded_like(original.value_or(""), text);
  if (bytes.size() > max_rule_file_bytes) refuse_large_file(path, max_rule_file_bytes);
  OutputFiles files;
  files.create(path).write(bytes);
  files.commit();
  return {{"version", version_of(bytes)}};
}

Json Documents::stamps(const std::vector<std::string>& paths) const {
  Json stamps = Json::array();
  for (const std::string& path : paths) {
    if (is_used(path) || is_readable(path)) stamps.push_back(Json::array({path, stamp_of(path)}));
  }
  return {{"stamps", stamps}};
}

}  // namespace sgen::editor
