#pragma once

#include <unordered_map>

#include "scene/scene_data.hpp"
#include "sgen/scene.hpp"

namespace sgen {

/// The lists of a public `Scene`. The library knows meshes, materials and groups by their addresses. This numbers them
/// in the order in which the model first uses them, and makes one mesh of those that are equal.
class SceneIndex {
 public:
  explicit SceneIndex(const SceneData& scene);

  std::vector<const Placement*> placements;  ///< One for each instance.
  std::vector<Scene::Mesh> meshes;
  std::vector<Scene::Instance> instances;
  std::vector<Scene::Material> materials;
  std::vector<Scene::Image> images;
  std::vector<Scene::Group> groups;
  std::vector<Scene::Label> labels;
  std::vector<Scene::Grip> grips;
  Scene::Meta meta;
  std::vector<const Image*> image_origins;  ///< One for each image.

 private:
  std::size_t index_of(const Mesh& mesh);
  std::size_t index_of(const Material& material);
  std::size_t index_of(const Image& image);
  std::size_t index_of(const Group* group);

  std::unordered_map<const Mesh*, std::size_t> mesh_indices_;
  std::unordered_map<std::uint64_t, std::size_t> meshes_by_content_;
  std::unordered_map<const Material*, std::size_t> material_indices_;
  std::unordered_map<const Image*, std::size_t> image_indices_;
  std::unordered_map<const Group*, std::size_t> group_indices_{{nullptr, no_index}};
};

}  // namespace sgen
