#include "editor/draws.hpp"

#include <boost/container_hash/hash.hpp>
#include <cmath>
#include <map>
#include <unordered_map>

namespace sgen::editor {
namespace {

using Uvs = std::vector<std::array<double, 2>>;

// A draw of its own costs about as much as this many triangles.
constexpr std::size_t triangles_for_a_draw = 400;

double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vector3 combined(const std::array<Vector3, 3>& axes, const Vector3& weights, Vector3 sum = {}) {
  for (std::size_t i = 0; i < 3; ++i) sum[i] += dot({axes[0][i], axes[1][i], axes[2][i]}, weights);
  return sum;
}

bool mirrors(const Affine& map) { return dot(cross(map.axes[0], map.axes[1]), map.axes[2]) < 0; }

// The page's shaders turn the normals of a copy correctly only if its axes are at right angles.
bool shears(const Affine& map) {
  for (std::size_t i = 0; i < 3; ++i) {
    const Vector3 &a = map.axes[i], &b = map.axes[(i + 1) % 3];
    if (dot(a, b) * dot(a, b) > 1e-6 * dot(a, a) * dot(b, b)) return true;
  }
  return false;
}

void append(std::vector<float>& numbers, const Vector3& vector, double factor = 1) {
  for (const double part : vector) numbers.push_back(static_cast<float>(part * factor));
}

bool has_images(const Scene::Material& material) {
  return std::min({material.image, material.normal_image, material.roughness_image, material.metallic_image,
                   material.occlusion_image, material.emissive_image}) != no_index;
}

struct DrawArrays {
  std::size_t material = 0;
  std::size_t group = no_index;
  std::vector<float> positions, normals, uvs, colors, matrices;
  std::vector<std::uint32_t> indices;
  std::vector<std::uint32_t> faces;      // It has an entry for each triangle.
  std::vector<std::uint32_t> instances;  // It has one for each matrix, or else for each triangle.
};

// Instances of one kind differ only in their transforms.
struct InstanceKind {
  std::size_t mesh = 0;
  std::size_t group = no_index;
  std::size_t look = 0;  // a hash of the materials and the texture coordinates
  bool is_mirrored = false;
  bool is_sheared = false;
  friend bool operator==(const InstanceKind&, const InstanceKind&) = default;
};

class DrawMaker {
 public:
  DrawMaker(const Scene& scene, bool splits_groups) : scene_(scene), splits_groups_(splits_groups) {
    // Single precision must serve a model that lies far from the origin, so all is measured from a vertex of it.
    for (const Scene::Instance& instance : scene.instances()) {
      const std::vector<Vector3>& positions = scene.meshes()[instance.mesh].positions;
      if (positions.empty()) continue;
      origin_ = combined(instance.transform.axes, positions[0], instance.transform.origin);
      break;
    }
  }

  Json make(Packet& packet) && {
    for (const auto& [kind, members] : sorted_by_kind()) {
      const std::size_t saved = (members.size() - 1) * scene_.meshes()[kind.mesh].triangles.size();
      if (kind.is_sheared || saved < triangles_for_a_draw) {
        for (const std::uint32_t member : members) merge(member, kind);
      } else {
        repeat(members, kind);
      }
    }
    packet.reserve(bytes_);
    Json list = Json::array();
    for (DrawArrays& taken : draws_) {
      const DrawArrays draw = std::move(taken);
      list.push_back({{"material", draw.material},
                      {"group", static_cast<std::ptrdiff_t>(draw.group)},
                      {"positions", packet.attach(draw.positions)},
                      {"normals", packet.attach(draw.normals)},
                      {"uvs", packet.attach(draw.uvs)},
                      {"colors", packet.attach(draw.colors)},
                      {"indices", packet.attach(draw.indices)},
                      {"faces", packet.attach(draw.faces)},
                      {"instances", packet.attach(draw.instances)},
                      {"matrices", packet.attach(draw.matrices)}});
    }
    return {{"origin", origin_},
            {"bounds", low_[0] <= high_[0] ? Json::array({low_, high_}) : Json()},
            {"instanceCount", scene_.instances().size()},
            {"draws", list}};
  }

 private:
  using Kinds = std::vector<std::pair<InstanceKind, std::vector<std::uint32_t>>>;

  Uvs uvs_of(std::size_t instance) const {
    const std::vector<std::size_t>& materials = scene_.instances()[instance].materials;
    const auto is_textured = [&](std::size_t material) { return has_images(scene_.materials()[material]); };
    return std::any_of(materials.begin(), materials.end(), is_textured) ? scene_.texture_coordinates(instance) : Uvs();
  }

  Kinds sorted_by_kind() const {
    const auto hash = [](const InstanceKind& kind) { return kind.look + kind.mesh * 0x9E3779B97F4A7C15 + kind.group; };
    std::unordered_map<InstanceKind, std::size_t, decltype(hash)> numbers;
    Kinds kinds;
    for (std::uint32_t index = 0; index < scene_.instances().size(); ++index) {
      const Scene::Instance& instance = scene_.instances()[index];
      const Uvs uvs = uvs_of(index);
      std::size_t look = std::hash<std::string_view>()(bytes_of(instance.materials));
      if (!uvs.empty()) boost::hash_combine(look, std::hash<std::string_view>()(bytes_of(uvs)));
      const InstanceKind kind{instance.mesh, splits_groups_ ? instance.group : no_index, look,
                              mirrors(instance.transform), shears(instance.transform)};
      const auto [entry, is_new] = numbers.try_emplace(kind, kinds.size());
      (is_new ? kinds.emplace_back(kind, 0) : kinds[entry->second]).second.push_back(index);
    }
    return kinds;
  }

  Affine from_origin(std::size_t instance) const {
    Affine map = scene_.instances()[instance].transform;
    for (std::size_t i = 0; i < 3; ++i) map.origin[i] -= origin_[i];
    return map;
  }

  void merge(std::uint32_t instance, const InstanceKind& kind) {
    const std::vector<std::size_t> targets = draws_for(instance, kind, merged_);
    add_faces(instance, from_origin(instance), kind.is_mirrored, targets);
    for (const std::size_t target : targets) draws_[target].instances.resize(draws_[target].faces.size(), instance);
    const Affine& map = scene_.instances()[instance].transform;
    for (const Vector3& position : scene_.meshes()[kind.mesh].positions)
      bound(combined(map.axes, position, map.origin));
  }

  void repeat(const std::vector<std::uint32_t>& members, const InstanceKind& kind) {
    DrawNumbers own;
    add_faces(members[0], Affine(), kind.is_mirrored, draws_for(members[0], kind, own));
    constexpr std::size_t bytes_of_copy = 17 * sizeof(float);
    limit_packet(bytes_ += own.size() * members.size() * bytes_of_copy);
    const std::vector<Vector3> corners = outermost_of(scene_.meshes()[kind.mesh].positions);
    std::vector<float> matrices;
    matrices.reserve(16 * members.size());
    for (const std::uint32_t member : members) {
      const auto [origin, axes] = from_origin(member);
      for (const Vector3* column : {axes.data(), &axes[1], &axes[2], &origin}) {
        append(matrices, *column);
        matrices.push_back(column == &origin ? 1 : 0);
      }
      for (const Vector3& corner : corners) bound(combined(axes, corner, scene_.instances()[member].transform.origin));
    }
    for (const auto& [key, number] : own) {
      draws_[number].instances = members;
      draws_[number].matrices = number == own.rbegin()->second ? std::exchange(matrices, {}) : matrices;
    }
  }

  // The positions themselves if they are few, and else the corners of their box.
  static std::vector<Vector3> outermost_of(const std::vector<Vector3>& positions) {
    if (positions.size() <= 8) return positions;
    std::vector<Vector3> corners(8, positions[0]);
    for (const Vector3& position : positions) {
      for (std::size_t i = 0; i < 24; ++i) {
        double& part = corners[i / 3][i % 3];
        part = (i / 3 >> i % 3 & 1) != 0 ? std::max(part, position[i % 3]) : std::min(part, position[i % 3]);
      }
    }
    return corners;
  }

  void bound(const Vector3& point) {
    for (std::size_t i = 0; i < 3; ++i) {
      low_[i] = std::min(low_[i], point[i]);
      high_[i] = std::max(high_[i], point[i]);
    }
  }

  using DrawNumbers = std::map<std::pair<std::size_t, std::size_t>, std::size_t>;  // by material and group

  // The draw for each material slot of an instance.
  std::vector<std::size_t> draws_for(std::size_t instance, const InstanceKind& kind, DrawNumbers& numbers) {
    std::vector<std::size_t> targets;
    for (const std::size_t material : scene_.instances()[instance].materials) {
      const auto [entry, is_new] = numbers.try_emplace({material, kind.group}, draws_.size());
      if (is_new) draws_.push_back({material, kind.group});
      targets.push_back(entry->second);
    }
    return targets;
  }

  void add_faces(std::size_t instance, const Affine& map, bool turns_over, const std::vector<std::size_t>& targets) {
    const Scene::Mesh& mesh = scene_.meshes()[scene_.instances()[instance].mesh];
    const Uvs uvs = uvs_of(instance);
    limit_packet(bytes_ += mesh.corners.size() * (uvs.empty() ? 24 : 32) + mesh.triangles.size() * 20);
    const auto& [x, y, z] = map.axes;
    const std::array cofactors{cross(y, z), cross(z, x), cross(x, y)};
    const double sign = mirrors(map) ? -1 : 1;
    auto triangle = mesh.triangles.begin();
    for (std::uint32_t index = 0; index < mesh.faces.size(); ++index) {
      const Scene::Face& face = mesh.faces[index];
      DrawArrays& draw = draws_[targets[face.material_slot]];
      const Scene::Material& material = scene_.materials()[draw.material];
      const auto shift = static_cast<std::uint32_t>(draw.positions.size() / 3) - face.first_corner;
      for (std::size_t corner = face.first_corner; corner < face.first_corner + face.corner_count; ++corner) {
        append(draw.positions, combined(map.axes, mesh.positions[mesh.corners[corner].vertex], map.origin));
        const Vector3 normal = combined(cofactors, mesh.corners[corner].normal);
        append(draw.normals, normal, sign / std::max(std::sqrt(dot(normal, normal)), 1e-300));
        for (std::size_t i = 0; i < 2 && has_images(material); ++i)
          draw.uvs.push_back(static_cast<float>(uvs[corner][i]));
        if (material.vertex_color_factor)
          append(draw.colors, mesh.colors.empty() ? Vector3{1, 1, 1} : mesh.colors[corner]);
      }
      for (; triangle != mesh.triangles.end() && triangle->face == index; ++triangle) {
        const auto& [a, b, c] = triangle->corners;
        draw.indices.insert(draw.indices.end(),
                            {shift + a, shift + (turns_over ? c : b), shift + (turns_over ? b : c)});
        draw.faces.push_back(index);
      }
    }
  }

  const Scene& scene_;
  bool splits_groups_;
  Vector3 origin_{};
  Vector3 low_{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high_{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  std::vector<DrawArrays> draws_;
  DrawNumbers merged_;
  std::size_t bytes_ = 0;
};

}  // namespace

Json draws_of(const Scene& scene, bool splits_groups, Packet& packet) {
  return DrawMaker(scene, splits_groups).make(packet);
}

}  // namespace sgen::editor
