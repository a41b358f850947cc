#include "gltf/read_primitive.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "gltf/accessors.hpp"
#include "gltf/primitive_data.hpp"

namespace sgen::gltf {
namespace {

std::vector<Vec3> morphed(PrimitiveData& data, const std::string& name, std::span<const double> weights) {
  const Elements base = data.attribute(name, 3, 3);
  std::vector<Vec3> vectors(base.size());
  for (std::size_t i = 0; i < base.size(); ++i) vectors[i] = base.vector(i);
  for (std::size_t target = 0; target < weights.size() && !vectors.empty(); ++target) {
    if (weights[target] == 0) continue;
    const Elements moves = data.displacement(target, name);
    for (std::size_t i = 0; i < moves.size(); ++i) vectors[i] += moves.vector(i) * weights[target];
  }
  return vectors;
}

// The transform that each joint gives to the vertices that follow it alone.
std::vector<Transform> joint_transforms(Input& input, const NodeTree& tree, int index) {
  const tinygltf::Skin& skin = input.model.skins[index];
  std::vector<Transform> joints;
  for (const int joint : skin.joints) joints.push_back(tree.in_world(joint));
  if (!input.json_of({"skins", index})["inverseBindMatrices"]) return joints;
  const Elements matrices = read_accessor(input, skin.inverseBindMatrices, 16, 16);
  if (matrices.size() < joints.size()) input.refuse({"skins", index}, "has fewer inverse bind matrices than joints");
  for (std::size_t i = 0; i < joints.size(); ++i) joints[i] = joints[i] * transform_of_matrix(matrices[i]);
  return joints;
}

void put_on_skin(Input& input, const NodeTree& tree, int node, PrimitiveData& data, ReadPrimitive& read) {
  const int skin = input.model.nodes[node].skin;
  const std::vector<Transform> joints = joint_transforms(input, tree, skin);
  std::vector<std::pair<double, Transform>> sums(read.positions.size(), {0, Transform().scaled({})});
  for (std::size_t set = 0;; ++set) {
    const Elements indices = data.attribute(fmt::format("JOINTS_{}", set), 4, 4);
    const Elements weights = data.attribute(fmt::format("WEIGHTS_{}", set), 4, 4);
    if (indices.numbers.empty() || weights.numbers.empty()) break;
    read.is_in_world = true;
    for (std::size_t i = 0; i < weights.numbers.size(); ++i) {
      const double weight = weights.numbers[i], joint = indices.numbers[i];
      if (weight == 0) continue;
      if (!(joint >= 0 && joint < static_cast<double>(joints.size())))
        input.refuse({"skins", skin},
                     fmt::format("has {} joints, but a vertex follows joint {}", joints.size(), joint));
      const Transform& added = joints[static_cast<std::size_t>(joint)];
      auto& [total, sum] = sums[i / 4];
      total += weight;
      sum.origin += added.origin * weight;
      for (std::size_t axis = 0; axis < 3; ++axis) sum.axes[axis] += added.axes[axis] * weight;
    }
  }
  for (std::size_t i = 0; i < sums.size() && read.is_in_world; ++i) {
    const auto& [total, sum] = sums[i].first > 0 ? sums[i] : std::pair(1.0, tree.in_world(node));
    read.positions[i] = sum.point(read.positions[i]) / total;
    if (!read.normals.empty()) read.normals[i] = sum.for_normals().vector(read.normals[i]);
  }
}

}  // namespace

bool has_triangles(const tinygltf::Primitive& primitive) {
  return primitive.mode >= TINYGLTF_MODE_TRIANGLES && primitive.attributes.contains("POSITION");
}

ReadPrimitive read_primitive(Input& input, const NodeTree& tree, int node, std::size_t primitive,
                             const TextureMapping& mapping) {
  const tinygltf::Node& user = input.model.nodes[node];
  const tinygltf::Mesh& mesh = input.model.meshes[user.mesh];
  const tinygltf::Primitive& given = mesh.primitives[primitive];
  if (given.mode > TINYGLTF_MODE_TRIANGLE_FAN)
    input.refuse({"meshes", user.mesh}, fmt::format("has a primitive of the unknown mode {}", given.mode));
  std::span<const double> weights = user.weights.empty() ? mesh.weights : user.weights;
  weights = weights.first(std::min(weights.size(), given.targets.size()));

  PrimitiveData data(input, user.mesh, primitive);
  ReadPrimitive read{morphed(data, "POSITION", weights), morphed(data, "NORMAL", weights)};
  read.indices = data.triangle_indices();
  if (user.skin >= 0) put_on_skin(input, tree, node, data, read);

  const Elements uvs = data.attribute(fmt::format("TEXCOORD_{}", mapping.set), 2, 2);
  const Transform to_own = mapping.transform();
  for (std::size_t i = 0; i < uvs.size(); ++i) {
    const Vec3 uv = to_own.point({uvs[i][0], uvs[i][1], 0});
    read.uvs.push_back(std::abs(uv.x) + std::abs(uv.y) <= 1e9 ? Vec2{uv.x, uv.y} : Vec2());
  }

  const Elements colors = data.attribute("COLOR_0", 3, 4);
  if (std::all_of(colors.numbers.begin(), colors.numbers.end(), [](double channel) { return channel >= 1; }))
    return read;
  for (std::size_t i = 0; i < colors.size(); ++i) {
    const auto channel = [&](std::size_t k) {
      return k < colors.width ? std::min(1.0, std::max(0.0, colors[i][k])) : 1;
    };
    read.colors.push_back({{channel(0), channel(1), channel(2)}, channel(3)});
  }
  return read;
}

}  // namespace sgen::gltf
