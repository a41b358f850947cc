#include "io/gltf_document.hpp"

#include <fmt/format.h>
#include <tiny_gltf.h>

#include <deque>
#include <sstream>

#include "base/diagnostic.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "io/buffer.hpp"
#include "io/image.hpp"

namespace sgen {
namespace {

template <class Item>
int add(std::vector<Item>& items, Item item) {
  items.push_back(std::move(item));
  return static_cast<int>(items.size()) - 1;
}

std::vector<double> as_stored(Vec3 v) {
  const Float3 rounded = to_floats(v);
  return {rounded.begin(), rounded.end()};
}

// Nodes are read in single precision, and further digits would only make the file longer.
std::vector<double> shortened(std::initializer_list<double> numbers) {
  std::vector<double> result;
  for (const double number : numbers) result.push_back(parse_number(fmt::format("{:.9g}", number + 0.0)).value_or(0));
  return result;
}

// From its largest component, which is the stable way.
std::vector<double> quaternion_of(const std::array<Vec3, 3>& m) {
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
  return shortened({x / size, y / size, z / size, w / size});
}

}  // namespace

class GltfDocument::Builder {
 public:
  explicit Builder(Vec3 translation) {
    model.asset.version = "2.0";
    model.asset.generator = "sgen";
    model.defaultScene = 0;
    model.scenes.emplace_back().nodes = {0};
    tinygltf::Node& root = model.nodes.emplace_back();
    root.name = "model";
    if (translation != Vec3()) root.translation = {translation.x, translation.y, translation.z};
  }

  tinygltf::Node& node(int number) { return model.nodes[static_cast<std::size_t>(number)]; }

  int add_child(int parent, const std::string& name) {
    const int child = add(model.nodes, {});
    node(child).name = name;
    node(parent).children.push_back(child);
    return child;
  }

  int node_of(const Group* group) {
    std::vector<const Group*> missing;
    for (; !group_nodes_.contains(group); group = group->parent) missing.push_back(group);
    int number = group_nodes_[group];
    for (auto next = missing.rbegin(); next != missing.rend(); ++next) {
      number = group_nodes_[*next] = add_child(number, (*next)->name);
    }
    return number;
  }

  int add_empty_mesh(const std::string& name) {
    model.meshes.emplace_back().name = name;
    return static_cast<int>(model.meshes.size()) - 1;
  }

  void add_primitive(int mesh, const Material& material, std::vector<GltfBlock>& blocks) {
    const std::size_t stride = floats_per_vertex(material);
    std::vector<std::string_view> vertex_bytes;
    std::vector<std::string_view> index_bytes;
    std::size_t vertices = 0;
    std::size_t indices = 0;
    Bounds bounds;
    std::vector<Index> firsts;
    for (const GltfBlock& block : blocks) {
      firsts.push_back(static_cast<Index>(vertices));

      vertices += block.vertices.size() / stride;
      indices += block.indices.size();
      bounds.add(block.bounds);
      vertex_bytes.push_back(bytes_of(block.vertices));
      index_bytes.push_back(bytes_of(block.indices));
    }
    parallel_each(blocks.size(), [&](std::size_t i) {
      const Index first = firsts[i];
      for (Index& index : blocks[i].indices) index += first;
    });
    const int view = add_view(vertex_bytes, TINYGLTF_TARGET_ARRAY_BUFFER);
    model.bufferViews.back().byteStride = stride * sizeof(float);

    tinygltf::Primitive primitive;
    primitive.mode = TINYGLTF_MODE_TRIANGLES;
    primitive.material = material_number(material);
    primitive.attributes["POSITION"] = add_accessor(view, 0, TINYGLTF_TYPE_VEC3, vertices);
    model.accessors.back().minValues = as_stored(bounds.min);
    model.accessors.back().maxValues = as_stored(bounds.max);
    primitive.attributes["NORMAL"] = add_accessor(view, 3, TINYGLTF_TYPE_VEC3, vertices);
    if (is_textured(material)) primitive.attributes["TEXCOORD_0"] = add_accessor(view, 6, TINYGLTF_TYPE_VEC2, vertices);
    primitive.indices =
        add_accessor(add_view(index_bytes, TINYGLTF_TARGET_ELEMENT_ARRAY_BUFFER), 0, TINYGLTF_TYPE_SCALAR, indices);
    model.accessors.back().componentType = TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT;
    model.meshes[static_cast<std::size_t>(mesh)].primitives.push_back(std::move(primitive));
  }

  // tinygltf would copy the binary chunk twice, so it writes the file for an empty buffer and the bytes follow here.
  void write(OutputFile& file) {
    constexpr std::size_t header_bytes = 20;
    if (binary_size_ > 0) model.buffers.emplace_back();
    std::ostringstream stream;
    tinygltf::TinyGLTF writer;
    writer.SetImageWriter(nullptr, nullptr);
    if (!writer.WriteGltfSceneToStream(&model, stream, false, true)) throw Error("tinygltf could not write the scene");
    std::string json = std::move(stream).str().substr(header_bytes);
    json.erase(json.rfind('}') + 1);
    constexpr std::string_view length_field = R"("buffers":[{"byteLength":)";
    if (binary_size_ > 0) json.replace(json.find(length_field) + length_field.size(), 1, std::to_string(binary_size_));
    json.append((4 - json.size() % 4) % 4, ' ');

    const std::size_t total = header_bytes + json.size() + (binary_size_ > 0 ? 8 + binary_size_ : 0);
    if (total > UINT32_MAX) throw Error("the model is larger than the 4 GiB that a GLB file can hold; write OBJ");
    file.reserve(total);
    const auto word = [](std::size_t number) { return static_cast<std::uint32_t>(number); };
    file.write(fmt::format("glTF{}JSON{}", bytes_of(std::array{2U, word(total), word(json.size())}), json));
    if (binary_size_ > 0) file.write(bytes_of(std::array{word(binary_size_), 0x004E4942U}));  // "BIN"
    file.write(binary_);
  }

  tinygltf::Model model;

 private:
  static bool is_textured(const Material& material) {
    return material.needs_uv && material.appearance.image != nullptr;
  }

  int add_view(const std::vector<std::string_view>& pieces, int target) {
    tinygltf::BufferView view;
    view.buffer = 0;
    view.byteOffset = binary_size_;
    view.target = target;
    for (const std::string_view piece : pieces) view.byteLength += binary_.emplace_back(piece).size();
    binary_size_ += view.byteLength + binary_.emplace_back("\0\0\0", (4 - view.byteLength % 4) % 4).size();
    return add(model.bufferViews, std::move(view));
  }

  int add_accessor(int view, std::size_t floats_before, int type, std::size_t count) {
    tinygltf::Accessor accessor;
    accessor.sparse = {};
    accessor.bufferView = view;
    accessor.byteOffset = floats_before * sizeof(float);
    accessor.componentType = TINYGLTF_COMPONENT_TYPE_FLOAT;
    accessor.type = type;
    accessor.count = count;
    return add(model.accessors, std::move(accessor));
  }

  int material_number(const Material& material) {
    if (const auto found = materials_.find(&material); found != materials_.end()) return found->second;
    const Appearance& look = material.appearance;
    tinygltf::Material result;
    result.name = material_names_.name(&material, material.name);
    tinygltf::PbrMetallicRoughness& surface = result.pbrMetallicRoughness;
    surface.baseColorFactor = shortened(
        {srgb_to_linear(look.color[0]), srgb_to_linear(look.color[1]), srgb_to_linear(look.color[2]), look.alpha});
    surface.metallicFactor = look.metallic;
    surface.roughnessFactor = look.roughness;
    if (is_textured(material)) surface.baseColorTexture.index = texture_number(*look.image);
    if (is_textured(material) && look.image->has_holes) result.alphaMode = "MASK";
    if (look.alpha < 1) result.alphaMode = "BLEND";
    return materials_[&material] = add(model.materials, std::move(result));
  }

  int texture_number(const Image& image) {
    if (const auto found = textures_.find(&image); found != textures_.end()) return found->second;
    const bool is_allowed = suits_gltf(image);
    tinygltf::Image embedded;
    embedded.name = as_utf8(image.path.stem().string());
    embedded.mimeType = is_allowed && format_of(image) == "jpg" ? "image/jpeg" : "image/png";
    embedded.bufferView = add_view({is_allowed ? image.bytes : converted_.emplace_back(encode_png(decode(image)))}, 0);
    if (model.samplers.empty()) {
      model.samplers.emplace_back().minFilter = TINYGLTF_TEXTURE_FILTER_LINEAR_MIPMAP_LINEAR;
      model.samplers.back().magFilter = TINYGLTF_TEXTURE_FILTER_LINEAR;
    }
    tinygltf::Texture texture;
    texture.sampler = 0;
    texture.source = add(model.images, std::move(embedded));
    return textures_[&image] = add(model.textures, std::move(texture));
  }

  std::map<const Group*, int> group_nodes_{{nullptr, 0}};
  std::map<const Material*, int> materials_;
  std::map<const Image*, int> textures_;
  UniqueNames material_names_;
  std::deque<std::string> converted_;
  std::vector<std::string_view> binary_;
  std::size_t binary_size_ = 0;
};

GltfDocument::GltfDocument(Vec3 translation) : builder_(std::make_unique<Builder>(translation)) {}

GltfDocument::~GltfDocument() = default;

void GltfDocument::add_to_groups(GltfGeometry& geometry, Vec3 offset) {
  std::map<const Group*, int> children;
  for (const std::uint32_t run : geometry.numbers.by_group()) {
    const auto& [group, material] = geometry.numbers.keys()[run];
    int number = builder_->node_of(group);
    if (offset != Vec3()) {
      if (!children.contains(group))
        children[group] = builder_->add_child(number, builder_->node(number).name + ".far");
      number = children[group];
      builder_->node(number).translation = {offset.x, offset.y, offset.z};
    }
    tinygltf::Node& node = builder_->node(number);
    if (node.mesh < 0) node.mesh = builder_->add_empty_mesh(node.name);
    builder_->add_primitive(node.mesh, *material, geometry.runs[run]);
  }
}

int GltfDocument::add_mesh(const std::string& name, GltfGeometry& geometry) {
  const int mesh = builder_->add_empty_mesh(as_utf8(name));
  for (std::size_t run = 0; run < geometry.runs.size(); ++run) {
    builder_->add_primitive(mesh, *geometry.numbers.keys()[run].material, geometry.runs[run]);
  }
  return mesh;
}

void GltfDocument::add_instance(int mesh, const Group* group, const Transform& transform) {
  add_empty(builder_->model.meshes[static_cast<std::size_t>(mesh)].name, group, transform);
  builder_->model.nodes.back().mesh = mesh;
}

void GltfDocument::add_empty(const std::string& name, const Group* group, const Transform& transform) {
  tinygltf::Node& node = builder_->node(builder_->add_child(builder_->node_of(group), name));
  Vec3 sizes = transform.sizes();
  if (transform.mirrors()) sizes.x = -sizes.x;

  const auto [x, y, z] = transform.origin;
  node.translation = largest_component(transform.origin) < 1e5 ? shortened({x, y, z}) : std::vector{x, y, z};
  node.rotation = quaternion_of(transform.scaled({1 / sizes.x, 1 / sizes.y, 1 / sizes.z}).axes);
  node.scale = shortened({sizes.x, sizes.y, sizes.z});
}

void GltfDocument::write(OutputFile& file) { builder_->write(file); }

}  // namespace sgen
