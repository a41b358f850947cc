// The first stage: from file names to parsed rule files, meshes, images and maps. Most files are loaded while the
// grammar is checked. One whose name is computed is loaded when a derivation first comes to it.

#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <unordered_map>

#include "gltf/kit.hpp"
#include "io/read_mesh.hpp"
#include "load/finder.hpp"
#include "map/shapes.hpp"
#include "syntax/parse.hpp"

namespace sgen {

class Library;
struct Program;

/// What the library needs to know of the language, in order to turn a rule file into a program.
struct RuleLoader {
  syntax::IsOperation is_operation;
  /// Checks a parsed file. It may ask the library for the files that this one names.
  std::function<std::shared_ptr<const Program>(const syntax::File&, Library&)> check;
};

/// Finds, reads and keeps the files of one grammar, so that each is read once however many models use it.
/// Any thread may call it. Where a function takes a `place`, that is where the file is named, and where a fault in
/// finding it is reported as an `Error`.
class Library {
 public:
  /// `on_file` hears of each file that is read or looked for.
  Library(RuleLoader rules, std::vector<std::filesystem::path> search_folders,
          std::function<void(const std::filesystem::path&)> on_file, FileSystem::Supplier supplier);

  /// `user` is the file being derived, which is searched from too where `place` lies in one that it imports.
  std::filesystem::path find(const std::string& name, FileKind kind, Place place, const Source& user);

  /// The same, without an error if it is missing.
  Search search(const std::string& name, FileKind kind, Place place, const Source& user);

  /// What a pattern with wildcards matches in the first search folder that has any match.
  struct Listing {
    std::vector<std::string> names;
    /// The pattern as it was tried in each folder.
    std::vector<std::filesystem::path> tried;
  };
  const Listing& list(const std::string& pattern, Place place, const Source& user);

  const syntax::File& parsed(const std::filesystem::path& path, Place place);
  /// Throws `Error` with all that is wrong in the file and in those that it uses.
  const Program& program(const std::filesystem::path& path, Place place);

  /// A file that a `part` names, and perhaps one node of it.
  struct PartFile {
    std::filesystem::path path;
    std::optional<std::string> node;
  };
  /// As `find` does, but it also takes a name such as "kit.glb#Door".
  PartFile find_part(const std::string& name, Place place, const Source& user);
  const MeshFile& mesh(const PartFile& wanted, Place place);

  /// Reads mesh files side by side, for `mesh` to find later. It leaves their faults to that call.
  void read_ahead(std::vector<std::filesystem::path> meshes);
  /// The bytes of a file as they stand.
  const std::string& bytes(const std::filesystem::path& path, Place place);

  const MapFile& map(const std::filesystem::path& path, Place place);
  const MapShapes& map_shapes(const MapFile& file, FeatureKind kind, const MapOptions& options, Place place);

  struct FoundImage {
    const Image* image = nullptr;
    std::string warning;  ///< Why there is none.
    std::filesystem::path path;
    /// Places where a copy of the same name would be found first next time, and would hide later edits to this file.
    std::vector<std::filesystem::path> hiding_places;
  };
  FoundImage image(const std::string& name, Place place, const Source& user);

  /// `identity_of(path)`, which is asked of the file system only once.
  const std::filesystem::path& identity(const std::filesystem::path& path);
  /// The first file read, then the others by name.
  std::vector<std::filesystem::path> files_read();

  /// The folders in which a new file could match a pattern.
  std::set<std::filesystem::path> folders_listed();
  /// `path`, and all other files that were read in order to load it.
  std::set<std::filesystem::path> files_behind(const std::filesystem::path& path);

 private:
  template <class Content>
  struct Slot {
    std::shared_ptr<const Content> content;
    std::optional<Error> error;
    bool is_loaded = false;
  };
  template <class Content>
  using Cache = std::map<std::filesystem::path, Slot<Content>>;

  template <class Content, class Load>
  const Content* cached(Cache<Content>& cache, const std::filesystem::path& path, Place place, const Load& load);
  std::unique_ptr<MeshFile> read_part(const PartFile& file, Place place);
  const Image& first_alike(const Image& image);
  void note_read(const std::filesystem::path& path);

  RuleLoader rules_;
  FileSystem file_system_;
  std::recursive_mutex mutex_;
  std::vector<std::filesystem::path> search_folders_;
  std::function<void(const std::filesystem::path&)> on_file_;
  std::vector<std::filesystem::path> files_read_;
  std::vector<std::filesystem::path> being_checked_;
  // By their identities: the files that are being loaded, and what loading each file has used directly.
  std::vector<std::filesystem::path> being_loaded_;
  std::map<std::filesystem::path, std::set<std::filesystem::path>> used_by_;
  // Each model of a sweep asks for the same files again.
  std::unordered_map<std::string, std::filesystem::path> identities_;
  std::map<std::tuple<const Source*, const Source*, FileKind, std::string>, Search> found_;
  std::map<std::tuple<const Source*, const Source*, std::string>, Listing> listings_;
  std::set<std::filesystem::path> folders_listed_;
  Cache<syntax::File> files_;
  Cache<Program> programs_;
  gltf::ImageStore kit_images_;
  Cache<gltf::Kit> kits_;
  Cache<MeshFile> meshes_;
  std::map<std::string, Cache<MeshFile>> node_meshes_;
  std::map<std::filesystem::path, std::unique_ptr<MeshFile>> read_ahead_;
  Cache<Image> images_;
  Cache<std::string> plain_files_;
  Cache<MapFile> maps_;
  std::map<std::pair<FeatureKind, MapOptions>, Cache<MapShapes>> map_shapes_;
  std::map<std::pair<std::filesystem::path, std::string_view>, const Image*> first_alike_;  // by name and bytes
};

/// Throws `Error` at `place` if going from the last file of `chain` into `next` closes a cycle or nests too deep.
void refuse_cycle(std::span<const std::filesystem::path> chain, const std::filesystem::path& next, Place place);

bool is_rule_file(const std::filesystem::path& path);

}  // namespace sgen
