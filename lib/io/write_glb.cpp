// Lays a scene out as glTF nodes. A part that is used often becomes one mesh with a node for each use, if that makes
// the file smaller. Everything else is baked into one mesh for each group, since engines are slow with many small
// nodes.

#include <optional>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "io/buffer.hpp"
#include "io/gltf_document.hpp"
#include "io/writers.hpp"

namespace sgen {
namespace {

// About what each costs in the JSON.
constexpr std::size_t node_bytes = 170;
constexpr std::size_t primitive_bytes = 600;

// Within this distance of the origin single precision resolves a tenth of a millimetre.
constexpr double near_enough = 1000;

// What lies further from the model's anchor is counted from the nearest point of a grid of this pitch. Single precision
// then resolves half a millimetre, and holds the grid's points exactly.
constexpr double far_pitch = 16384;
// One task sorts and measures this many placements.
constexpr std::size_t slice_size = 2048;

std::size_t baked_bytes(const Mesh& mesh) {
  std::size_t bytes = mesh.triangle_count * sizeof(Triangle);
  for (const Section& section : mesh.sections) bytes += section.wedges.size() * 6 * sizeof(float);
  return bytes;
}

bool shows_image_of_shape(const Placement& placement) {
  return std::any_of(placement.mesh->sections.begin(), placement.mesh->sections.end(), [&](const Section& section) {
    return placement.material(section).needs_uv && !(placement.paint.keeps_own && section.material != nullptr);
  });
}

// A node can neither shear a mesh nor give it other texture coordinates.
bool can_be_instanced(const Placement& placement) {
  return baked_bytes(*placement.mesh) > 2 * node_bytes && !placement.mesh->name.empty() &&
         placement.transform.is_square(1e-9) && !(placement.paint.is_projected && shows_image_of_shape(placement));
}

// Placements with equal keys look the same but for their transforms.
auto instance_key(const Placement& placement) {
  std::vector<const Material*> materials;
  for (const Section& section : placement.mesh->sections) materials.push_back(&placement.material(section));
  const Paint paint = shows_image_of_shape(placement) ? placement.paint : Paint();
  return std::tuple(placement.mesh, materials, paint.uv_offset, paint.uv_scale, paint.keeps_own);
}

// The point that the root node stands at. It is the origin, unless the model starts far from there.
Vec3 anchor_of(std::span<const Placement* const> placements) {
  if (placements.empty()) return {};
  const Vec3 point = placements[0]->transform.point(placements[0]->mesh->positions[0]);
  // It is rounded to what single precision holds exactly, since that is how engines read a translation.
  const auto whole = [](double x) { return static_cast<double>(static_cast<float>(std::round(x))) + 0.0; };
  return largest_component(point) <= near_enough ? Vec3() : Vec3{whole(point.x), whole(point.y), whole(point.z)};
}

class GlbWriter {
 public:
  explicit GlbWriter(const SceneData& scene)
      : scene_(scene),
        placements_(scene.placements()),
        anchor_(anchor_of(placements_)),
        document_(z_up_to_y_up.point(anchor_)) {}

  void write(OutputFile& file, const WriteSettings& settings) {
    sort_placements();
    add_instances();
    document_.add_to_groups(baked_);
    for (const auto& [offset, geometry] : far_) document_.add_to_groups(geometry, turned_y_up(offset));
    for (const Label& label : scene_.labels) document_.add_empty(label.name, label.group, in_file(label.frame));
    if (has_blurred_) {
      settings.warn({.severity = Severity::hint,
                     .message = "a part is so small for where it lies that the single precision of GLB distorts it; "
                                "move it nearer to the rest, or write PLY or OBJ",
                     .file = file.path().string()});
    }
    document_.write(file);
  }

 private:
  struct SortedSlice {
    std::span<const Placement* const> placements;
    GltfGeometry baked;
    std::vector<const Placement*> instances, far;
  };

  void sort_placements() {
    std::vector<SortedSlice> slices;
    for (std::span<const Placement* const> rest = placements_; !rest.empty();) {
      const std::size_t count = std::min(rest.size(), slice_size);
      slices.push_back({rest.first(count)});
      rest = rest.subspan(count);
    }
    parallel_each(slices.size(), [&](std::size_t i) {
      SortedSlice& slice = slices[i];
      std::vector<const Placement*> near;
      near.reserve(slice.placements.size());
      for (const Placement* placement : slice.placements)
        (can_be_instanced(*placement) ? slice.instances : is_near(*placement) ? near : slice.far).push_back(placement);
      slice.baked = GltfGeometry(near, anchor_);
    });
    for (SortedSlice& slice : slices) {
      stop_if_cancelled();
      baked_.append(std::exchange(slice.baked, {}));
      bake_each_from_nearby(slice.far);
      for (const Placement* placement : slice.instances) {
        const auto [entry, is_new] = kind_numbers_.try_emplace(instance_key(*placement), kinds_.size());
        if (is_new) kinds_.emplace_back();
        kinds_[entry->second].push_back(placement);
      }
    }
  }

  // From the model's anchor to the point that a placement is counted from.
  Vec3 offset_for(const Placement& placement) const {
    const Vec3 steps = (placement.transform.point(placement.mesh->positions[0]) - anchor_) / far_pitch;
    return Vec3{std::round(steps.x), std::round(steps.y), std::round(steps.z)} * far_pitch + Vec3();
  }

  bool is_near(const Placement& placement) const {
    const double distance = largest_component(placement.transform.point(placement.mesh->positions[0]) - anchor_);
    return distance < far_pitch && !is_blurred_in_floats(placement, anchor_);
  }

  void bake_each_from_nearby(std::span<const Placement* const> placements) {
    std::map<Vec3, std::vector<const Placement*>> by_offset;
    for (const Placement* placement : placements) {
      const Vec3 offset = is_near(*placement) ? Vec3() : offset_for(*placement);
      by_offset[offset].push_back(placement);
      has_blurred_ = has_blurred_ || is_blurred_in_floats(*placement, anchor_ + offset);
    }
    for (const auto& [offset, some] : by_offset)
      (offset == Vec3() ? baked_ : far_[offset]).append(GltfGeometry(some, anchor_ + offset));
  }

  Transform in_file(const Transform& frame) const {
    return z_up_to_y_up * Transform{frame.origin - anchor_, frame.axes} * z_up_to_y_up.inverse();
  }

  void add_instances() {
    std::vector<const Placement*> rare;
    for (const std::vector<const Placement*>& uses : kinds_) {
      const Mesh& mesh = *uses[0]->mesh;
      const std::size_t instanced =
          baked_bytes(mesh) + mesh.sections.size() * primitive_bytes + uses.size() * node_bytes;
      if (instanced >= uses.size() * baked_bytes(mesh)) {
        rare.insert(rare.end(), uses.begin(), uses.end());
        continue;
      }
      const Vec3 pivot{mesh.bounds.center().x, mesh.bounds.center().y, mesh.bounds.min.z};
      auto& [prototype, geometry] = prototypes_.emplace_back(Placement{&mesh, {}, uses[0]->paint}, GltfGeometry());
      geometry = GltfGeometry(std::array{&prototype}, pivot);
      const int number = document_.add_mesh(mesh.name, geometry);
      for (const Placement* use : uses)
        document_.add_instance(number, use->group, in_file({use->transform.point(pivot), use->transform.axes}));
    }
    bake_each_from_nearby(rare);
  }

  const SceneData& scene_;
  std::vector<const Placement*> placements_;
  Vec3 anchor_;
  GltfDocument document_;
  GltfGeometry baked_;
  std::map<Vec3, GltfGeometry> far_;  // by offset
  bool has_blurred_ = false;
  std::map<decltype(instance_key(Placement())), std::size_t> kind_numbers_;
  std::vector<std::vector<const Placement*>> kinds_;
  std::deque<std::pair<const Placement, GltfGeometry>> prototypes_;
};

}  // namespace

void write_glb(const SceneData& scene, OutputFile& file, const WriteSettings& settings) {
  GlbWriter(scene).write(file, settings);
}

}  // namespace sgen
