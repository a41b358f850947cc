#pragma once

#include "gltf/accessors.hpp"

namespace sgen::gltf {

/// The vertex attributes and the indices of a primitive, whether they are in accessors or packed by Draco.
class PrimitiveData {
 public:
  /// Throws `Error`, as do the members.
  PrimitiveData(Input& input, int mesh, std::size_t primitive);

  /// Empty if there is none of that name. It has one element for each position.
  Elements attribute(const std::string& name, std::size_t least, std::size_t most);
  /// The same for a morph target.
  Elements displacement(std::size_t target, const std::string& name);
  /// Three indices for each triangle, whatever the mode. Each is below the number of positions.
  std::vector<std::uint32_t> triangle_indices();

 private:
  void unpack_draco(JsonValue extension);
  Elements one_for_each_vertex(Elements elements, int accessor);

  Input& input_;
  Item mesh_;
  const tinygltf::Primitive& primitive_;
  std::size_t vertex_count_ = 0;
  std::map<std::string, Elements> unpacked_;
  std::optional<std::vector<std::uint32_t>> unpacked_indices_;
};

}  // namespace sgen::gltf
