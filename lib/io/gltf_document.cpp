#include "io/gltf_document.hpp"

#include <fmt/ranges.h>

#include "base/cancellation_scope.hpp"
#include "base/json_document.hpp"
#include "base/text.hpp"
#include "mesh/group_numbers.hpp"

namespace sgen {
namespace {

// Nodes are read in single precision, and further digits would only make the file longer.
std::string short_member(std::string_view name, Vec3 v) {
  return fmt::format(R"(,"{}":[{:.9g},{:.9g},{:.9g}])", name, v.x + 0.0, v.y + 0.0, v.z + 0.0);
}

// A far translation keeps all its digits, for the readers that have double precision.
std::string translation_member(Vec3 v) {
  if (largest_component(v) < 1e5) return short_member("translation", v);
  return fmt::format(R"(,"translation":[{},{},{}])", v.x + 0.0, v.y + 0.0, v.z + 0.0);
}

// The quaternion of a rotation matrix, found from its largest component, which is the stable way (Shepperd, 1978).
std::array<double, 4> quaternion_of(const std::array<Vec3, 3>& m) {
  const std::array<std::array<double, 4>, 4> candidates{{
      {1 + m[0].x - m[1].y - m[2].z, m[0].y + m[1].x, m[2].x + m[0].z, m[1].z - m[2].y},
      {m[0].y + m[1].x, 1 - m[0].x + m[1].y - m[2].z, m[1].z + m[2].y, m[2].x - m[0].z},
      {m[2].x + m[0].z, m[1].z + m[2].y, 1 - m[0].x - m[1].y + m[2].z, m[0].y - m[1].x},
      {m[1].z - m[2].y, m[2].x - m[0].z, m[0].y - m[1].x, 1 + m[0].x + m[1].y + m[2].z},
  }};
  std::size_t best = 3;
  for (std::size_t i = 0; i < 3; ++i) best = candidates[i][i] > candidates[best][best] ? i : best;
  const auto& [x, y, z, w] = candidates[best];
  const double size = std::sqrt(x * x + y * y + z * z + w * w);
  return {x / size + 0.0, y / size + 0.0, z / size + 0.0, w / size + 0.0};
}

}  // namespace

GltfDocument::GltfDocument(Vec3 translation)
    : nodes_{{"model", translation != Vec3() ? translation_member(translation) : ""}} {}

int GltfDocument::add_child(int parent, const std::string& name) {
  stop_if_cancelled(nodes_.size());
  nodes_.push_back({name});
  return nodes_[parent].children.emplace_back(static_cast<int>(nodes_.size()) - 1);
}

int GltfDocument::node_of(const Group* group) {
  return number_of_group(group_nodes_, group,
                         [&](int parent, const std::string& name) { return add_child(parent, name); });
}

int GltfDocument::add_empty_mesh(const std::string& name) {
  meshes_.push_back({name});
  return static_cast<int>(meshes_.size()) - 1;
}

void GltfDocument::add_to_groups(const GltfGeometry& geometry, Vec3 offset) {
  std::map<const Group*, int> children;
  for (const std::uint32_t run : geometry.numbers.by_group()) {
    const auto& [group, material] = geometry.numbers.keys()[run];
    int number = node_of(group);
    if (offset != Vec3()) {
      if (!children.contains(group)) children[group] = add_child(number, nodes_[number].name + ".far");
      number = children[group];
      nodes_[number].pose = translation_member(offset);
    }
    GltfNode& node = nodes_[number];
    if (node.mesh < 0) node.mesh = add_empty_mesh(node.name);
    glb_.add_primitive(meshes_[node.mesh].primitives, *material, geometry.runs[run]);
  }
}

int GltfDocument::add_mesh(const std::string& name, const GltfGeometry& geometry) {
  const int mesh = add_empty_mesh(as_utf8(name));
  for (std::size_t run = 0; run < geometry.runs.size(); ++run)
    glb_.add_primitive(meshes_[mesh].primitives, *geometry.numbers.keys()[run].material, geometry.runs[run]);
  return mesh;
}

void GltfDocument::add_instance(int mesh, const Group* group, const Transform& transform) {
  add_empty(meshes_[mesh].name, group, transform);
  nodes_.back().mesh = mesh;
}

void GltfDocument::add_empty(const std::string& name, const Group* group, const Transform& transform) {
  Vec3 sizes = transform.sizes();
  if (transform.mirrors()) sizes.x = -sizes.x;
  const std::array rotation = quaternion_of(transform.scaled({1 / sizes.x, 1 / sizes.y, 1 / sizes.z}).axes);
  nodes_[add_child(node_of(group), name)].pose =
      fmt::format(R"({},"rotation":[{:.9g}]{})", translation_member(transform.origin), fmt::join(rotation, ","),
                  short_member("scale", sizes));
}

void GltfDocument::write(OutputFile& file) {
  JsonList nodes, meshes;
  for (; !nodes_.empty(); nodes_.pop_front()) {
    stop_if_cancelled(nodes_.size());
    const auto& [name, pose, mesh, children] = nodes_.front();
    nodes.add(R"({{"name":{}{}{}{}}})", json_string(name), pose, mesh < 0 ? "" : fmt::format(R"(,"mesh":{})", mesh),
              children.empty() ? "" : fmt::format(R"(,"children":[{}])", fmt::join(children, ",")));
  }
  for (; !meshes_.empty(); meshes_.pop_front())
    meshes.add(R"({{"name":{},"primitives":[{}]}})", json_string(meshes_.front().name),
               meshes_.front().primitives.text());
  glb_.write(file, nodes, meshes);
}

}  // namespace sgen
