#include "load/library.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "base/wildcards.hpp"
#include "io/image.hpp"
#include "map/read_map.hpp"
#include "syntax/parse.hpp"

namespace sgen {

namespace fs = std::filesystem;

Library::Library(RuleLoader rules, std::vector<fs::path> search_folders, std::function<void(const fs::path&)> on_file,
                 FileSystem::Supplier supplier)
    : rules_(std::move(rules)),
      file_system_(std::move(supplier)),
      search_folders_(std::move(search_folders)),
      on_file_(std::move(on_file)) {}

// Errors are kept too: a faulty file that is named twice at each of many levels would else be read without end.
template <class Content, class Load>
const Content* Library::cached(Cache<Content>& cache, const fs::path& path, Place place, const Load& load) {
  const std::lock_guard lock(mutex_);
  Slot<Content>& slot = cache[identity(path)];
  if (!being_loaded_.empty()) used_by_[being_loaded_.back()].insert(path);
  if (!slot.is_loaded) {
    being_loaded_.push_back(identity(path));
    const std::shared_ptr<void> leave(nullptr, [&](void*) { being_loaded_.pop_back(); });
    try {
      slot.content = load();
    } catch (const Error& error) {
      slot.error = error;
    } catch (const Fault& fault) {
      place.fail(fault.what());
    }
    slot.is_loaded = true;
  }
  if (slot.error) throw Error(*slot.error);
  return slot.content.get();
}

Search Library::search(const std::string& name, FileKind kind, Place place, const Source& user) {
  const std::lock_guard lock(mutex_);
  const std::tuple key(place.source, &user, kind, name);
  if (const auto known = found_.find(key); known != found_.end()) return known->second;
  Search result = find_file(name, kind, std::array{place.source->path(), user.path()}, search_folders_, file_system_);
  if (on_file_) std::for_each(result.tried.begin(), result.tried.end(), on_file_);
  if (result.found) found_.emplace(key, result);
  return result;
}

fs::path Library::find(const std::string& name, FileKind kind, Place place, const Source& user) {
  const Search result = search(name, kind, place, user);
  if (!result.found) place.fail(result.failure(name));
  return *result.found;
}

const Library::Listing& Library::list(const std::string& pattern, Place place, const Source& user) {
  const std::lock_guard lock(mutex_);
  const std::tuple key(place.source, &user, pattern);
  if (const auto known = listings_.find(key); known != listings_.end()) return known->second;
  const fs::path written = portable_path(pattern);
  Listing listing;
  for (const fs::path& folder :
       folders_to_search(FileKind::mesh, std::array{place.source->path(), user.path()}, search_folders_)) {
    listing.tried.push_back(folder / written);
    if (on_file_) on_file_(listing.tried.back());
    const Matches matches = files_matching(folder, written);
    folders_listed_.insert(matches.folders.begin(), matches.folders.end());
    for (const fs::path& file : matches.files) listing.names.push_back(file.string());
    if (!listing.names.empty() || written.is_absolute()) break;
  }
  // The folder that the pattern names may not be there yet.
  if (listing.names.empty())
    folders_listed_.insert(place.source->path().has_parent_path() ? place.source->path().parent_path() : ".");
  return listings_[key] = std::move(listing);
}

std::set<fs::path> Library::folders_listed() {
  const std::lock_guard lock(mutex_);
  return folders_listed_;
}

const syntax::File& Library::parsed(const fs::path& path, Place place) {
  return *cached(files_, path, place, [&] {
    note_read(path);
    auto source = std::make_shared<Source>(Source::decoded(path, file_system_.read(path, max_rule_file_bytes), "//"));
    return std::make_unique<syntax::File>(syntax::parse_file(std::move(source), rules_.is_operation));
  });
}

const Program& Library::program(const fs::path& path, Place place) {
  const std::lock_guard lock(mutex_);
  refuse_cycle(being_checked_, path, place);
  return *cached(programs_, path, place, [&] {
    being_checked_.push_back(path);
    const std::shared_ptr<void> leave(nullptr, [&](void*) { being_checked_.pop_back(); });
    return rules_.check(parsed(path, place), *this);
  });
}

Library::PartFile Library::find_part(const std::string& name, Place place, const Source& user) {
  const std::optional<gltf::NodeName> split = gltf::split_node_name(name);
  if (!split || search(name, FileKind::mesh, place, user).found) return {find(name, FileKind::mesh, place, user)};
  return {find(split->file, FileKind::mesh, place, user), split->node};
}

std::unique_ptr<MeshFile> Library::read_part(const PartFile& file, Place place) {
  if (gltf::is_gltf(file.path)) {
    const auto parse = [&] { return std::make_unique<gltf::Kit>(file.path, file_system_, kit_images_); };
    return cached(kits_, file.path, place, parse)->mesh(file.node);
  }
  std::unique_ptr<MeshFile> read = std::move(read_ahead_[file.path]);
  return read ? std::move(read) : read_mesh(file.path, file_system_);
}

const MeshFile& Library::mesh(const PartFile& wanted, Place place) {
  const std::lock_guard lock(mutex_);
  const fs::path& path = wanted.path;
  const MeshFile& file = *cached(wanted.node ? node_meshes_[*wanted.node] : meshes_, path, place, [&] {
    note_read(path);
    try {
      std::unique_ptr<MeshFile> read = read_part(wanted, place);
      for (const fs::path& companion : read->files_read) note_read(companion);
      return read;
    } catch (const Error& error) {
      const Diagnostic& cause = error.diagnostics().front();
      const std::string where = cause.line > 0 ? fmt::format(":{}:{}", cause.line, cause.column) : "";
      throw Fault(fmt::format("cannot read the mesh {}{}: {}", cause.file, where, cause.message));
    }
  });
  if (file.mesh.face_count == 0) {
    place.fail(fmt::format("the mesh {} has no faces; export it with polygons",
                           quoted_name(path.string() + (wanted.node ? "#" + *wanted.node : ""))));
  }
  return file;
}

void Library::read_ahead(std::vector<fs::path> meshes) {
  const std::lock_guard lock(mutex_);
  // A small file is read sooner than a thread is started.
  constexpr std::uintmax_t small_bytes = 30'000;
  std::set<fs::path> seen;
  std::erase_if(meshes, [&](const fs::path& path) {
    std::error_code problem;
    const bool is_small = fs::file_size(path, problem) <= small_bytes || problem;
    return is_small || gltf::is_gltf(path) || meshes_.contains(identity(path)) || !seen.insert(identity(path)).second;
  });
  if (meshes.size() < 2) return;
  std::vector<std::unique_ptr<MeshFile>> files(meshes.size());
  parallel_each(meshes.size(), [&](std::size_t i) {
    try {
      files[i] = read_mesh(meshes[i], file_system_);
    } catch (const Error&) {
      files[i] = nullptr;
    }
  });
  for (std::size_t i = 0; i < meshes.size(); ++i) read_ahead_[meshes[i]] = std::move(files[i]);
}

const std::string& Library::bytes(const fs::path& path, Place place) {
  return *cached(plain_files_, path, place, [&] {
    note_read(path);
    return std::make_unique<std::string>(file_system_.read(path, max_asset_file_bytes));
  });
}

const MapFile& Library::map(const fs::path& path, Place place) {
  return *cached(maps_, path, place, [&] {
    note_read(path);
    auto file = std::make_unique<MapFile>(read_map(path, file_system_));
    for (const fs::path& sidecar : file->sidecars) note_read(sidecar);
    if (on_file_) std::for_each(file->missing_sidecars.begin(), file->missing_sidecars.end(), on_file_);
    return file;
  });
}

const MapShapes& Library::map_shapes(const MapFile& file, FeatureKind kind, const MapOptions& options, Place place) {
  const std::lock_guard lock(mutex_);
  return *cached(map_shapes_[{kind, options}], file.path, place,
                 [&] { return std::make_unique<MapShapes>(shapes_of(file, kind, options)); });
}

Library::FoundImage Library::image(const std::string& name, Place place, const Source& user) {
  const Search result = search(name, FileKind::image, place, user);
  if (!result.found) return {nullptr, "the material keeps a plain colour, since sgen " + result.failure(name)};
  const fs::path& path = *result.found;
  const Image* const image = cached(images_, path, place, [&] {
    note_read(path);
    return load_image(path, file_system_);
  });
  // Nobody edits the standard library, so a copy that hides it does no harm.
  const bool may_be_hidden = path.parent_path() == standard_library();
  if (image != nullptr) return {&first_alike(*image), "", path, may_be_hidden ? std::vector<fs::path>() : result.tried};
  return {nullptr,
          fmt::format("the material keeps a plain colour, since {} is not a whole image; save it as PNG or JPEG",
                      quoted_name(path.string())),
          path};
}

// A copy that an earlier run left beside the rule file must not make a second material of one image.
const Image& Library::first_alike(const Image& image) {
  const std::lock_guard lock(mutex_);
  return *first_alike_.try_emplace({image.path.filename(), image.bytes}, &image).first->second;
}

const fs::path& Library::identity(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  const auto known = identities_.find(path.native());
  return known != identities_.end() ? known->second : identities_[path.native()] = identity_of(path);
}

void Library::note_read(const fs::path& path) {
  files_read_.push_back(path);
  used_by_[being_loaded_.back()].insert(path);
  if (on_file_) on_file_(path);
}

std::vector<fs::path> Library::files_read() {
  const std::lock_guard lock(mutex_);
  std::vector<fs::path> files = files_read_;
  if (files.empty()) return files;
  std::sort(files.begin() + 1, files.end());
  files.erase(std::unique(files.begin(), files.end()), files.end());
  return files;
}

std::set<fs::path> Library::files_behind(const fs::path& path) {
  const std::lock_guard lock(mutex_);
  std::set<fs::path> files{path};
  for (std::vector<fs::path> open{path}; !open.empty();) {
    const std::set<fs::path>& used = used_by_[identity(open.back())];
    open.pop_back();
    std::copy_if(used.begin(), used.end(), std::back_inserter(open),
                 [&](const fs::path& file) { return files.insert(file).second; });
  }
  return files;
}

void refuse_cycle(std::span<const fs::path> chain, const fs::path& next, Place place) {
  std::error_code ignored;
  const auto start = std::find_if(chain.begin(), chain.end(), [&](const fs::path& file) {
    return fs::equivalent(file, next, ignored) || identity_of(file) == identity_of(next);
  });
  if (start != chain.end()) {
    std::vector<std::string> names;
    for (auto file = start; file != chain.end(); ++file) names.push_back(file->filename().string());
    names.push_back(next.filename().string());
    place.fail(fmt::format("these files use each other in a cycle: {}; remove one link", arrow_chain(names)));
  }
  if (chain.size() >= max_nesting) {
    place.fail(fmt::format("files are nested more than {} deep here; include fewer within each other", max_nesting));
  }
}

bool is_rule_file(const fs::path& path) { return extension_of(path) == "rule"; }

}  // namespace sgen
