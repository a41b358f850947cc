#pragma once

#include <memory>

#include "io/glb_file.hpp"

namespace sgen {

/// A glTF scene being put together: one root node, a node for each group, and meshes on them.
class GltfDocument {
 public:
  /// The root node moves everything by `translation`, Y up.
  explicit GltfDocument(Vec3 translation);

  // These two keep pointers into `geometry` until `write`.

  /// Gives each group's node a mesh with a primitive for each material. With an `offset`, Y up, the mesh goes to a
  /// new child of that node, which is moved by so much.
  void add_to_groups(const GltfGeometry& geometry, Vec3 offset = {});
  /// Returns the number of a mesh that no node shows yet.
  int add_mesh(const std::string& name, const GltfGeometry& geometry);

  /// `transform` is Y up, with axes at right angles.
  void add_instance(int mesh, const Group* group, const Transform& transform);
  void add_empty(const std::string& name, const Group* group, const Transform& transform);

  void write(OutputFile& file);

 private:
  struct GltfNode {
    std::string name;
    std::string pose;  // These are the JSON members for its transform, each after a comma.
    int mesh = -1;
    std::vector<int> children;
  };
  struct GltfMesh {
    std::string name;
    JsonList primitives;
  };

  int add_child(int parent, const std::string& name);
  int node_of(const Group* group);
  int add_empty_mesh(const std::string& name);

  GlbFile glb_;
  std::deque<GltfNode> nodes_;
  std::deque<GltfMesh> meshes_;
  std::map<const Group*, int> group_nodes_{{nullptr, 0}};
};

}  // namespace sgen
