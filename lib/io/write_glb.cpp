// Decides what is baked and what is instanced. Parts wait for the end, when it is known how often each is used.

#include <optional>

#include "base/parallel.hpp"
#include "io/buffer.hpp"
#include "io/gltf_document.hpp"
#include "io/writers.hpp"
#include "mesh/chunks.hpp"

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

class GlbWriter final : public ChunkedSink {
 public:
  GlbWriter(OutputFile& file, const std::vector<Label>& labels, WriteSettings settings)
      : file_(file), labels_(labels), settings_(std::move(settings)) {}

 private:
  void take_chunk(std::span<const Slice> slices) override {
    if (!anchor_) {
      const Placement& first = *slices[0].placements[0];
      const Vec3 point = first.transform.point(first.mesh->positions[0]);
      // Rounded to what single precision holds exactly, since that is how engines read a translation.
      const auto whole = [](double x) { return static_cast<double>(static_cast<float>(std::round(x))) + 0.0; };
      anchor_ = largest_component(point) <= near_enough ? Vec3() : Vec3{whole(point.x), whole(point.y), whole(point.z)};
    }
    std::vector<GltfGeometry> baked(slices.size());
    std::vector<std::vector<const Placement*>> waiting(slices.size()), far(slices.size());
    parallel_each(slices.size(), [&](std::size_t i) {
      std::vector<const Placement*> now;
      now.reserve(slices[i].placements.size());
      for (const Placement* placement : slices[i].placements) {
        (can_be_instanced(*placement) ? waiting[i] : is_near(*placement) ? now : far[i]).push_back(placement);
      }
      baked[i] = bake_for_gltf(now, *anchor_, arena_);
    });
    for (std::size_t i = 0; i < slices.size(); ++i) {
      baked_.append(std::move(baked[i]));
      bake_each_from_nearby(far[i]);
      for (const Placement* placement : waiting[i]) {
        const auto [entry, is_new] = kind_numbers_.try_emplace(instance_key(*placement), kinds_.size());
        if (is_new) kinds_.emplace_back();
        kinds_[entry->second].push_back(*placement);
      }
    }
  }

  // From the model's anchor to the point that a placement is counted from.
  Vec3 offset_for(const Placement& placement) const {
    const Vec3 steps = (placement.transform.point(placement.mesh->positions[0]) - *anchor_) / far_pitch;
    return Vec3{std::round(steps.x), std::round(steps.y), std::round(steps.z)} * far_pitch + Vec3();
  }

  bool is_near(const Placement& placement) const {
    const double distance = largest_component(placement.transform.point(placement.mesh->positions[0]) - *anchor_);
    return distance < far_pitch && !is_blurred_in_floats(placement, *anchor_);
  }

  void bake_each_from_nearby(std::span<const Placement* const> placements) {
    std::map<Vec3, std::vector<const Placement*>> by_offset;
    for (const Placement* placement : placements) {
      const Vec3 offset = is_near(*placement) ? Vec3() : offset_for(*placement);
      by_offset[offset].push_back(placement);
      has_blurred_ = has_blurred_ || is_blurred_in_floats(*placement, *anchor_ + offset);
    }
    for (const auto& [offset, some] : by_offset)
      (offset == Vec3() ? baked_ : far_[offset]).append(bake_for_gltf(some, *anchor_ + offset, arena_));
  }

  void end() override {
    const Vec3 anchor = anchor_.value_or(Vec3());
    GltfDocument document(z_up_to_y_up.point(anchor));
    std::deque<GltfGeometry> prototypes;
    std::vector<const Placement*> rare;
    for (const std::vector<Placement>& uses : kinds_) {
      const Mesh& mesh = *uses[0].mesh;
      const std::size_t instanced =
          baked_bytes(mesh) + mesh.sections.size() * primitive_bytes + uses.size() * node_bytes;
      if (instanced >= uses.size() * baked_bytes(mesh)) {
        for (const Placement& use : uses) rare.push_back(&use);
        continue;
      }
      const Placement prototype{&mesh, {}, uses[0].paint};
      const Vec3 pivot{mesh.bounds.center().x, mesh.bounds.center().y, mesh.bounds.min.z};
      const int number =
          document.add_mesh(mesh.name, prototypes.emplace_back(bake_for_gltf(std::array{&prototype}, pivot, arena_)));
      for (const Placement& use : uses) {
        const Transform from_pivot{use.transform.point(pivot) - anchor, use.transform.axes};
        document.add_instance(number, use.group, z_up_to_y_up * from_pivot * z_up_to_y_up.inverse());
      }
    }
    bake_each_from_nearby(rare);
    document.add_to_groups(baked_);
    for (auto& [offset, geometry] : far_) document.add_to_groups(geometry, turned_y_up(offset));
    if (has_blurred_) {
      settings_.warn({.severity = Severity::hint,
                      .message = "a part is so small for where it lies that the single precision of GLB distorts it; "
                                 "move it nearer to the rest, or write PLY or OBJ",
                      .file = file_.path().string()});
    }
    for (const Label& label : labels_) {
      const Transform frame{label.frame.origin - anchor, label.frame.axes};
      document.add_empty(label.name, label.group, z_up_to_y_up * frame * z_up_to_y_up.inverse());
    }
    document.write(file_);
  }

  OutputFile& file_;
  const std::vector<Label>& labels_;
  WriteSettings settings_;
  std::optional<Vec3> anchor_;
  Arena arena_;
  GltfGeometry baked_;
  std::map<Vec3, GltfGeometry> far_;  // by offset
  bool has_blurred_ = false;
  std::map<decltype(instance_key(Placement())), std::size_t> kind_numbers_;
  std::vector<std::vector<Placement>> kinds_;
};

}  // namespace

std::unique_ptr<Sink> make_glb_writer(OutputFile& file, const std::vector<Label>& labels,
                                      const WriteSettings& settings) {
  return std::make_unique<GlbWriter>(file, labels, settings);
}

}  // namespace sgen
