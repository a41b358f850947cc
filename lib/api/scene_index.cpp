#include "api/scene_index.hpp"

#include "api/public_values.hpp"
#include "base/cancellation_scope.hpp"
#include "mesh/fingerprint.hpp"
#include "mesh/group_numbers.hpp"

namespace sgen {
namespace {

constexpr Vector3 white{1, 1, 1};

// A section lists its triangles face by face, as wedges. Each face takes the next ones that are made of its own wedges.
void append_section(Scene::Mesh& mesh, const Section& section, std::uint32_t material_slot) {
  constexpr std::uint32_t unused = UINT32_MAX;
  std::vector<std::uint32_t> latest_corner(section.wedges.size(), unused);
  auto triangle = section.triangles.begin();
  for (std::size_t index = 0; index < section.face_count(); ++index) {
    stop_if_cancelled(index);
    const std::span<const Index> wedges = section.face(index);
    const auto first = static_cast<std::uint32_t>(mesh.corners.size());
    for (const Index wedge : wedges) {
      latest_corner[wedge] = static_cast<std::uint32_t>(mesh.corners.size());
      if (const VertexColor color = section.wedges[wedge].color) {
        mesh.colors.resize(mesh.corners.size(), white);
        mesh.colors.push_back(to_public(color.linear().color));
      }
      mesh.corners.push_back({section.wedges[wedge].vertex, to_public(section.wedges[wedge].normal)});
    }
    const auto is_own = [&](Index wedge) { return latest_corner[wedge] != unused && latest_corner[wedge] >= first; };
    for (; triangle != section.triangles.end() && std::all_of(triangle->begin(), triangle->end(), is_own); ++triangle) {
      const auto& [a, b, c] = *triangle;
      mesh.triangles.push_back(
          {{latest_corner[a], latest_corner[b], latest_corner[c]}, static_cast<std::uint32_t>(mesh.faces.size())});
    }
    mesh.faces.push_back({first, static_cast<std::uint32_t>(wedges.size()), material_slot});
  }
  if (!mesh.colors.empty()) mesh.colors.resize(mesh.corners.size(), white);
}

}  // namespace

SceneIndex::SceneIndex(const SceneData& scene) : placements(scene.placements()) {
  for (const auto& [group, frame] : scene.pivots) {
    const std::size_t index = index_of(group);
    groups[index].pivot = to_public(frame);
  }
  instances.reserve(placements.size());
  for (const Placement* placement : placements) {
    stop_if_cancelled(instances.size());
    instances.push_back({index_of(*placement->mesh), to_public(placement->transform), index_of(placement->group)});
    for (const Section& section : placement->mesh->sections)
      instances.back().materials.push_back(index_of(placement->material(section)));
  }
  for (const auto& [group, key, json] : scene.meta) {
    const std::size_t index = index_of(group);
    (index == no_index ? meta : groups[index].meta).emplace_back(key, json);
  }
  for (const Label& label : scene.labels)
    labels.push_back({label.name, label.color, to_public(label.frame), index_of(label.group)});
  for (const Grip& grip : scene.grips) grips.push_back({grip.attribute, to_public(grip.frame)});
}

std::size_t SceneIndex::index_of(const Mesh& mesh) {
  if (const auto known = mesh_indices_.find(&mesh); known != mesh_indices_.end()) return known->second;
  const auto [entry, is_new] =
      meshes_by_content_.try_emplace(Address().child(fingerprint(mesh)).named(mesh.name).bits(), meshes.size());
  if (is_new) {
    Scene::Mesh& copy = meshes.emplace_back(Scene::Mesh{mesh.name});
    for (const Vec3& position : mesh.positions) copy.positions.push_back(to_public(position));
    for (std::uint32_t slot = 0; slot < mesh.sections.size(); ++slot) append_section(copy, mesh.sections[slot], slot);
  }
  return mesh_indices_[&mesh] = entry->second;
}

std::size_t SceneIndex::index_of(const Material& material) {
  const auto [entry, is_new] = material_indices_.try_emplace(&material, materials.size());
  if (is_new) {
    const Appearance& look = material.appearance;
    const auto index = [&](const Image* image) { return image != nullptr ? index_of(*image) : no_index; };
    materials.push_back({material.name,
                         look.uniform_color(),
                         look.alpha,
                         look.metallic,
                         look.roughness,
                         index(look.image),
                         index(look.normal_image),
                         index(look.roughness_image),
                         index(look.metallic_image),
                         index(look.occlusion_image),
                         index(look.emissive_image),
                         {look.emission[0], look.emission[1], look.emission[2]},
                         look.is_two_sided,
                         look.mean_vertex_color ? std::optional(look.color) : std::nullopt});
  }
  return entry->second;
}

std::size_t SceneIndex::index_of(const Image& image) {
  const auto [entry, is_new] = image_indices_.try_emplace(&image, images.size());
  if (is_new) {
    images.push_back({image.path, image.bytes});
    image_origins.push_back(&image);
  }
  return entry->second;
}

std::size_t SceneIndex::index_of(const Group* group) {
  return number_of_group(group_indices_, group, [&](std::size_t parent, const Group& added) {
    groups.push_back({added.name, parent});
    return groups.size() - 1;
  });
}

}  // namespace sgen
