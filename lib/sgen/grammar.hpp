#pragma once

#include "sgen/attributes.hpp"
#include "sgen/draft.hpp"
#include "sgen/scene.hpp"

namespace sgen {

struct LoadedGrammar;

/// A shape of the model component tree, or a terminal below one.
struct TreeNode {
  std::string name;         ///< Of its handle, or else of the step that made it.
  std::uint32_t level = 0;  ///< 0 for a root. Its parent is the nearest earlier node of a lower level.
  Affine scope;
  std::optional<std::string> material;
  bool is_terminal = false;
  std::size_t faces = 0;  ///< Of a terminal, before any Boolean.
};

/// A checked rule file with all that it uses. Copies share it, and any number of threads may derive from it at once.
/// Whatever evaluates a variant throws `Error`, `UnmetRequirement` or `Cancelled`.
class Grammar {
 public:
  /// Throws `Error` with every fault that needs no derivation.
  explicit Grammar(const std::filesystem::path& file, const LoadOptions& options = {});

  const std::filesystem::path& path() const;
  const std::vector<Diagnostic>& warnings() const;
  const std::vector<Diagnostic>& hints() const;
  /// `file`, and all other files that were read in order to load it: imports, parts, materials and images.
  std::vector<std::filesystem::path> files_behind(const std::filesystem::path& file) const;

  /// In the order in which they are declared.
  std::vector<AttributeInfo> attributes(const Variant& variant = {}, const AttributeOptions& options = {}) const;

  /// The nodes down to `depth` levels below the roots, depth first. No Boolean is computed, and no file is written.
  std::vector<TreeNode> tree(const Variant& variant = {}, std::uint32_t depth = UINT32_MAX,
                             const GenerateOptions& options = {}) const;
  /// The same nodes one by one, for a tree that is too large to hold. Without `on_node` it only finds the faults.
  void visit_tree(const Variant& variant, std::uint32_t depth, const GenerateOptions& options,
                  const std::function<void(const TreeNode&)>& on_node) const;

  /// Derives one model and writes all outputs, or throws and leaves every file as it was. OBJ, OFF, STL and PLY files
  /// are streamed in constant memory.
  Result generate(const Variant& variant, const GenerateOptions& options) const;
  /// The same in two steps.
  Draft draft(const Variant& variant, const GenerateOptions& options) const;
  /// Derives one model into memory, and writes nothing.
  Scene scene(const Variant& variant = {}, const GenerateOptions& options = {}) const;

 private:
  std::shared_ptr<LoadedGrammar> loaded_;
};

}  // namespace sgen
