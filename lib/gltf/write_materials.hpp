#pragma once

#include <set>

#include "gltf/json_list.hpp"
#include "io/names.hpp"
#include "io/runs.hpp"

namespace sgen::gltf {

/// The materials of a glTF file, with their textures, samplers and images, each numbered when it is first used.
class MaterialList {
 public:
  int number_of(const Material& material);

  JsonList materials, textures, samplers;
  std::vector<const Image*> images;  ///< In formats that glTF allows. No two have the same bytes.
  std::set<std::string_view> extensions;

 private:
  /// A member that refers to a texture, after a comma. It is empty if there is no image.
  std::string texture_member(std::string_view name, const Image* image, Sampling sampling, std::string_view more = "");
  std::string emission_members(const Appearance& look, JsonList& own_extensions);

  std::map<const Material*, int> material_numbers_;
  std::map<Sampling, int> sampler_numbers_;
  std::map<std::uint64_t, int> image_numbers_;
  std::map<std::pair<int, int>, int> texture_numbers_;
  UniqueNames names_;
};

}  // namespace sgen::gltf
