#pragma once

#include <memory>

#include "base/output_file.hpp"
#include "io/gltf_geometry.hpp"

namespace sgen {

/// A glTF scene being put together: one root node, a node for each group, and meshes on them.
class GltfDocument {
 public:
  /// The root node moves everything by `translation`, Y up.
  explicit GltfDocument(Vec3 translation);
  ~GltfDocument();

  // These two keep pointers into `geometry` until `write`, and renumber its indices.

  /// Gives each group's node a mesh with a primitive for each material. With an `offset`, Y up, the mesh goes to a
  /// new child of that node, which is moved by so much.
  void add_to_groups(GltfGeometry& geometry, Vec3 offset = {});
  /// Returns the number of a mesh that no node shows yet.
  int add_mesh(const std::string& name, GltfGeometry& geometry);

  /// `transform` is Y up, with axes at right angles.
  void add_instance(int mesh, const Group* group, const Transform& transform);
  void add_empty(const std::string& name, const Group* group, const Transform& transform);

  void write(OutputFile& file);

 private:
  class Builder;
  std::unique_ptr<Builder> builder_;
};

}  // namespace sgen
