#include "gltf/kit.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/random.hpp"
#include "base/text.hpp"
#include "gltf/read_primitive.hpp"
#include "io/image.hpp"
#include "mesh/builder.hpp"
#include "mesh/weld.hpp"

namespace sgen::gltf {
namespace {

// Normals say only that a triangle is flat if they lie as near to its own as quantisation leaves them.
bool is_flat(const std::array<Corner, 3>& corners, Vec3 area) {
  constexpr double near = 0.9998;
  return corners[0].normal == corners[1].normal && corners[0].normal == corners[2].normal &&
         (area == Vec3() || dot(unit(area), unit(*corners[0].normal)) > near);
}

// Gathers nodes into one mesh.
class NodeBaker {
 public:
  NodeBaker(Input& input, const NodeTree& tree, std::function<const ReadMaterial&(int)> material, Vec3 origin)
      : input_(input),
        tree_(tree),
        read_material_(std::move(material)),
        to_model_(z_up_to_y_up.inverse() * Transform{-origin}) {
    file_->files_read = input.files_read;
  }

  void add(int node) {
    const std::vector<tinygltf::Primitive>& given = input_.model.meshes[input_.model.nodes[node].mesh].primitives;
    std::vector<std::pair<int, ReadPrimitive>> primitives;
    std::vector<Vec3> positions;
    for (std::size_t i = 0; i < given.size(); ++i) {
      has_lines_ = has_lines_ || !has_triangles(given[i]);
      if (!has_triangles(given[i])) continue;
      const int material = given[i].material;
      const TextureMapping mapping =
          material >= 0 ? read_material_(material).mapping.value_or(TextureMapping()) : TextureMapping();
      const ReadPrimitive& read =
          primitives.emplace_back(material, read_primitive(input_, tree_, node, i, mapping)).second;
      for (const Vec3 position : read.positions) positions.push_back(checked(position, node));
    }
    if (positions.empty()) return;
    // glTF repeats a vertex at each seam and crease, which would leave every solid open.
    const Welded welded = weld_in_order(positions, 0);
    for (const NodeTree::Copy& copy : tree_.copies_of(node)) {
      const Transform transform =
          primitives[0].second.is_in_world ? to_model_ : to_model_ * tree_.in_world(node) * copy.transform;
      // A scale of zero is how files hide a node.
      if (largest_component(transform.for_normals().sizes()) == 0) continue;
      first_vertex_ = static_cast<Index>(builder_.vertex_count());
      points_.clear();
      for (const Vec3 position : welded.positions)
        builder_.add_vertex(points_.emplace_back(checked(transform.point(position), node)));
      std::span<const Index> vertices = welded.index_of;
      for (const auto& [material, read] : primitives) {
        add_triangles(read, vertices, transform, material, copy.tint);
        vertices = vertices.subspan(read.positions.size());
      }
    }
  }

  std::unique_ptr<MeshFile> finish() && {
    for (const auto& [key, used] : materials_) {
      if (!key.second) continue;
      const double share = 1 / std::max(used.corners, 1.0);
      used.material->appearance.mean_vertex_color = VertexColor({used.sum.color * share, used.sum.alpha * share});
    }
    if (has_lines_)
      file_->remarks.push_back(input_.describe(Severity::hint, "its points and lines are left out; sgen reads faces"));
    Mesh& mesh = file_->mesh = std::move(builder_).finish();
    mesh.is_dense = mesh.face_count >= dense_mesh_faces;
    mesh.rounding = mesh.reach * 0x1p-24;
    file_->keeps_own_uvs = true;
    return std::move(file_);
  }

 private:
  struct UsedMaterial {
    Material* material = nullptr;
    LinearColor sum{{}, 0};
    double corners = 0;
  };

  Vec3 checked(Vec3 point, int node) {
    if (!(std::abs(point.x) + std::abs(point.y) + std::abs(point.z) <= max_coordinate))
      input_.refuse({"nodes", node}, fmt::format("has a vertex that is not finite or is beyond {}", max_coordinate));
    return point;
  }

  // Faces without a material take that of their shape, unless they have colours.
  UsedMaterial& material_for(int index, bool has_colors) {
    const auto [entry, is_new] = materials_.try_emplace({index, has_colors});
    if (!is_new || (index < 0 && !has_colors)) return entry->second;
    const ReadMaterial& read =
        index >= 0 ? read_material_(index)
                   : ReadMaterial{{"vertex_colors", {.color = {1, 1, 1}, .alpha_mode = AlphaMode::opaque}}};
    file_->remarks.insert(file_->remarks.end(), read.remarks.begin(), read.remarks.end());
    file_->files_read.insert(file_->files_read.end(), read.files_read.begin(), read.files_read.end());
    entry->second.material = &file_->materials.emplace_back(read.material);
    return entry->second;
  }

  void add_triangles(const ReadPrimitive& read, std::span<const Index> vertices, const Transform& transform,
                     int material, const std::optional<LinearColor>& tint) {
    const bool has_colors = tint || !read.colors.empty(), mirrors = transform.mirrors();
    UsedMaterial& used = material_for(material, has_colors);
    const Transform normals = transform.for_normals();
    for (std::size_t start = 0; start < read.indices.size(); start += 3) {
      std::array<Corner, 3> corners;
      std::array<Vec3, 3> points;
      bool is_smooth = !read.normals.empty();
      for (std::size_t k = 0; k < 3; ++k) {
        const std::uint32_t i = read.indices[start + (mirrors ? turned_over(k, 3) : k)];
        corners[k].vertex = first_vertex_ + vertices[i];
        points[k] = points_[vertices[i]];
        if (!read.uvs.empty()) corners[k].uv = read.uvs[i];
        if (is_smooth) corners[k].normal = normals.vector(read.normals[i]);
        is_smooth = is_smooth && std::isnormal(length(*corners[k].normal));
        if (!has_colors) continue;
        const LinearColor color = (read.colors.empty() ? LinearColor() : read.colors[i]) * tint.value_or(LinearColor());
        corners[k].color = VertexColor(color);
        used.sum = {used.sum.color + color.color, used.sum.alpha + color.alpha};
        ++used.corners;
      }
      if (!is_smooth || is_flat(corners, cross(points[1] - points[0], points[2] - points[0])))
        corners[0].normal.reset();
      builder_.add_face(corners, used.material);
    }
  }

  Input& input_;
  const NodeTree& tree_;
  std::function<const ReadMaterial&(int)> read_material_;
  Transform to_model_;
  std::unique_ptr<MeshFile> file_ = std::make_unique<MeshFile>();
  MeshBuilder builder_{MeshBuilder::Slivers::keep};
  std::map<std::pair<int, bool>, UsedMaterial> materials_;  // by index, and by whether its faces have colours
  Index first_vertex_ = 0;
  std::vector<Vec3> points_;  // of the copy that is being added
  bool has_lines_ = false;
};

// A small file can use one mesh a million times, so what it claims is added up before any of it is read.
void limit_size(Input& input, const NodeTree& tree, const std::vector<int>& nodes) {
  const tinygltf::Model& model = input.model;
  double corners = 0;
  for (const int node : nodes) {
    double own = 3;
    for (const tinygltf::Primitive& primitive : model.meshes[model.nodes[node].mesh].primitives) {
      own += 3;
      if (!has_triangles(primitive)) continue;
      const std::size_t vertices = model.accessors[primitive.attributes.at("POSITION")].count;
      const std::size_t listed = primitive.indices >= 0 ? model.accessors[primitive.indices].count : vertices;
      own += static_cast<double>(std::max(vertices, primitive.mode == TINYGLTF_MODE_TRIANGLES ? listed : 3 * listed));
    }
    corners += own * static_cast<double>(std::max<std::size_t>(tree.copy_count(node), 1));
    if (corners <= 3.0 * max_gltf_triangles) continue;
    input.fail({"nodes", node},
               fmt::format("brings what the accessors claim above the limit of {} triangles; the file is damaged, or "
                           "else take single nodes of it, as in \"kit.glb#Door\"",
                           with_commas(max_gltf_triangles)));
  }
}

}  // namespace

bool is_gltf(const std::filesystem::path& path) { return extension_of(path) == "glb" || extension_of(path) == "gltf"; }

std::optional<NodeName> split_node_name(const std::string& name) {
  for (std::size_t mark = name.find('#'); mark != std::string::npos; mark = name.find('#', mark + 1)) {
    if (is_gltf(name.substr(0, mark))) return NodeName{name.substr(0, mark), name.substr(mark + 1)};
  }
  return std::nullopt;
}

const Image* ImageStore::image(const std::filesystem::path& path, std::string bytes) {
  const std::lock_guard lock(mutex_);
  const std::pair key(path.filename(), hash_text(bytes));
  if (const auto known = images_.find(key); known != images_.end()) return known->second.get();
  std::unique_ptr<Image> image = image_of(path, std::move(bytes));
  if (image) image->has_common_name = true;
  return (images_[key] = std::move(image)).get();
}

struct Kit::Content {
  Content(const std::filesystem::path& path, const FileSystem& files, ImageStore& store)
      : input(path, files), images(store) {}

  const ReadMaterial& material(int index) {
    const auto known = materials.find(index);
    return known != materials.end() ? known->second : materials[index] = read_material(input, index, images);
  }

  Input input;
  ImageStore& images;
  NodeTree tree{input};
  std::map<int, ReadMaterial> materials;
};

Kit::Kit(const std::filesystem::path& path, const FileSystem& files, ImageStore& images)
    : content_(naming_file(path, [&] { return std::make_unique<Content>(path, files, images); })) {}

Kit::~Kit() = default;

std::unique_ptr<MeshFile> Kit::mesh(const std::optional<std::string>& node) const {
  Input& input = content_->input;
  const NodeTree& tree = content_->tree;
  return naming_file(input.path, [&] {
    const std::vector<int> starts = node ? std::vector{tree.named(*node)} : tree.roots();
    const auto [shown, helpers] = tree.meshes_below(starts, node.has_value());
    limit_size(input, tree, shown);
    const auto material = [this](int index) -> const ReadMaterial& { return content_->material(index); };
    NodeBaker baker(input, tree, material, node ? tree.in_world(starts[0]).origin : Vec3());
    for (const int each : shown) baker.add(each);
    std::unique_ptr<MeshFile> file = std::move(baker).finish();
    file->mesh.name = node ? *node : input.path.stem().string();
    if (helpers.empty()) return file;
    file->remarks.push_back(input.describe(
        Severity::hint, fmt::format("colliders, further levels of detail and hidden nodes are left out, such as {}; "
                                    "name one after a # to get it",
                                    quoted_name(input.model.nodes[helpers[0]].name))));
    return file;
  });
}

}  // namespace sgen::gltf
