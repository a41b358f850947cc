#include "gltf/instancing.hpp"

#include <set>
#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "gltf/batching.hpp"
#include "mesh/fingerprint.hpp"
#include "mesh/without_noise.hpp"

namespace sgen::gltf {
namespace {

// About what each costs in the JSON.
constexpr double node_bytes = 170;
constexpr double primitive_bytes = 600;
// About what one instance costs, and the share of its plain size that a baked mesh keeps, both when compressed.
constexpr double packed_instance_bytes = 10;
constexpr double packed_share = 0.12;

double baked_bytes(const Mesh& mesh) {
  std::size_t bytes = mesh.triangle_count * sizeof(Triangle);
  for (const Section& section : mesh.sections) bytes += section.wedges.size() * 6 * sizeof(float);
  return static_cast<double>(bytes);
}

bool shows_image_of_shape(const Placement& placement) {
  return std::any_of(placement.mesh->sections.begin(), placement.mesh->sections.end(), [&](const Section& section) {
    return placement.material(section).appearance.has_images() &&
           !(placement.paint.keeps_own && section.material != nullptr);
  });
}

// Whether its colour can be that of its instance. three.js gives an instance no alpha.
bool has_one_opaque_color(const Placement& placement) {
  const std::vector<Section>& sections = placement.mesh->sections;
  const Material& first = placement.material(sections[0]);
  return first.appearance.alpha == 1 && std::all_of(sections.begin(), sections.end(), [&](const Section& section) {
           return &placement.material(section) == &first;
         });
}

class InstanceFinder {
 public:
  InstanceFinder(const AssetOptions& options, const asset::Originals& originals, Instancing& result)
      : options_(options), is_for_web_(options.engine == Engine::web), originals_(originals), result_(result) {}

  void add_list(const asset::Placements& placements) {
    Sorted& sorted = result_.sorted.emplace_back();
    const Blocks blocks(placements.size(), 4096);
    std::vector<std::uint8_t> may_share(placements.size());
    blocks.each([&](std::size_t /*block*/, std::size_t i) { may_share[i] = can_share(*placements[i]) ? 1 : 0; });
    sorted.baked.reserve(static_cast<std::size_t>(std::count(may_share.begin(), may_share.end(), 0)));
    std::map<std::size_t, std::size_t> place_of_kind;
    for (std::size_t i = 0; i < placements.size(); ++i) {
      stop_if_cancelled(i);
      if (may_share[i] == 0) {
        sorted.baked.push_back(placements[i]);
        continue;
      }
      const std::size_t kind = note_use(*placements[i]);
      const auto [entry, is_new] = place_of_kind.try_emplace(kind, sorted.shared.size());
      if (is_new) sorted.shared.push_back({kind});
      sorted.shared[entry->second].placements.push_back(placements[i]);
    }
  }

  void decide() {
    for (Sorted& sorted : result_.sorted) {
      for (Sorted::Uses& uses : sorted.shared) uses.is_on_gpu = options_.instances && uses.placements.size() > 1;
    }
    if (is_for_web_) spend_draws();
    for (Sorted& sorted : result_.sorted) {
      std::erase_if(sorted.shared, [&](const Sorted::Uses& uses) {
        if (uses.is_on_gpu || (!is_for_web_ && is_worth_nodes(uses.kind))) return false;
        sorted.baked.insert(sorted.baked.end(), uses.placements.begin(), uses.placements.end());
        return true;
      });
    }
  }

 private:
  // A node can neither shear a mesh nor give it other texture coordinates.
  bool can_share(const Placement& placement) const {
    if (!options_.instances && (placement.mesh->name.empty() || baked_bytes(*placement.mesh) <= 2 * node_bytes))
      return false;
    return placement.transform.is_square(1e-9) && !(placement.paint.is_projected && shows_image_of_shape(placement));
  }

  const Mesh& whole(const Mesh& mesh) const {
    const auto original = is_for_web_ ? originals_.find(&mesh) : originals_.end();
    return original != originals_.end() ? *original->second : mesh;
  }

  std::uint64_t content_of(const Mesh& mesh) {
    if (!options_.instances) return address_bits(&mesh);
    const auto [entry, is_new] = contents_.try_emplace(&mesh);
    if (is_new) entry->second = Address().child(fingerprint(mesh)).named(mesh.name).bits();
    return entry->second;
  }

  // The same number for materials that differ only in colour.
  std::uint64_t number_of_kind(const Material& material) {
    const auto [entry, is_new] = kinds_of_materials_.try_emplace(&material);
    if (!is_new) return entry->second;
    Appearance kind = kind_of(material.appearance);
    kind.mean_vertex_color = material.appearance.mean_vertex_color;
    return entry->second = material_kinds_.try_emplace(kind, material_kinds_.size()).first->second;
  }

  // Coordinates in metres allow no scale, so with them uses of different sizes are different kinds.
  std::size_t note_use(const Placement& use) {
    Placement shown{&whole(*use.mesh), {}, use.paint};
    const bool is_tinted = is_for_web_ && has_one_opaque_color(shown);
    // The GPU does not turn the faces of a mirrored instance over.
    const bool is_mirrored = options_.instances && use.transform.mirrors();
    Address key = Address().child(content_of(*shown.mesh)).child(is_mirrored ? 1 : 0);
    for (const Section& section : shown.mesh->sections) {
      const Material& material = shown.material(section);
      key = key.child(is_tinted ? number_of_kind(material) : address_bits(&material));
    }
    if (shows_image_of_shape(shown))
      key = hashed(hashed(key, use.paint.uv_offset), use.paint.uv_scale).child(use.paint.keeps_own ? 1 : 0);
    const Vec3 sizes = options_.adds_uvs ? use.transform.sizes() : Vec3{1, 1, 1};
    shown.transform.scale(
        {rounded_to_float(is_mirrored ? -sizes.x : sizes.x), rounded_to_float(sizes.y), rounded_to_float(sizes.z)});
    if (options_.adds_uvs) key = hashed(key, shown.transform.sizes());

    const auto [entry, is_new] = numbers_.try_emplace(key.bits(), result_.kinds.size());
    if (is_new) {
      // A part keeps its origin. Any other mesh is counted from a corner, so that boxes in a row meet exactly.
      if (shown.mesh->name.empty()) shown.transform.origin = -shown.transform.vector(shown.mesh->bounds.min);
      result_.kinds.push_back({{use.mesh, shown.transform, shown.paint}});
      use_counts_.push_back(0);
    }
    Placement& prototype = result_.kinds[entry->second].prototype;
    if (prototype.mesh != use.mesh && content_of(*prototype.mesh) != content_of(*use.mesh)) prototype.mesh = shown.mesh;
    if (is_tinted && &Placement{shown.mesh, {}, prototype.paint}.material(shown.mesh->sections[0]) !=
                         &shown.material(shown.mesh->sections[0]))
      result_.kinds[entry->second].is_tinted = true;
    ++use_counts_[entry->second];
    return entry->second;
  }

  bool is_worth_nodes(std::size_t kind) const {
    const Mesh& mesh = *result_.kinds[kind].prototype.mesh;
    const auto uses = static_cast<double>(use_counts_[kind]);
    return baked_bytes(mesh) > 2 * node_bytes &&
           baked_bytes(mesh) + static_cast<double>(mesh.sections.size()) * primitive_bytes + uses * node_bytes <
               uses * baked_bytes(mesh);
  }

  // The draws that batching saves, against a file without options, go to the kinds whose sharing saves most bytes.
  // Further draws go only to a kind that makes up much of the file.
  void spend_draws() {
    for (Sorted& sorted : result_.sorted) {
      std::set<const Material*> baked;
      double total = 0;
      const auto gather = [&](const asset::Placements& placements, std::set<const Material*>& materials) {
        double bytes = 0;
        for (const Placement* placement : placements) {
          bytes += baked_bytes(*placement->mesh) * packed_share;
          for (const Section& section : placement->mesh->sections) materials.insert(&placement->material(section));
        }
        total += bytes;
        return bytes;
      };
      gather(sorted.baked, baked);
      std::set<const Material*> all = baked;
      std::ptrdiff_t spare = 0;
      std::vector<std::tuple<double, std::ptrdiff_t, Sorted::Uses*>> offers;
      for (Sorted::Uses& uses : sorted.shared) {
        const Mesh& mesh = *result_.kinds[uses.kind].prototype.mesh;
        std::set<const Material*> own;
        const double bytes = gather(uses.placements, own);
        all.insert(own.begin(), own.end());
        if (!mesh.name.empty() && is_worth_nodes(uses.kind)) {
          spare += looks_among(own, false);
        } else {
          baked.insert(own.begin(), own.end());
        }
        const std::ptrdiff_t draws = looks_among(own, true);
        const double cost = baked_bytes(mesh) * packed_share + static_cast<double>(draws + 1) * primitive_bytes +
                            static_cast<double>(uses.placements.size()) * packed_instance_bytes;
        if (std::exchange(uses.is_on_gpu, false) && bytes > cost)
          offers.emplace_back((bytes - cost) / static_cast<double>(draws), draws, &uses);
      }
      spare += looks_among(baked, false) - looks_among(all, true);
      std::stable_sort(offers.begin(), offers.end(),
                       [](const auto& a, const auto& b) { return std::get<0>(a) > std::get<0>(b); });
      for (const auto& [saved, draws, uses] : offers) {
        uses->is_on_gpu = draws <= spare || saved > total / 4;
        if (uses->is_on_gpu) spare -= draws;
      }
    }
  }

  static std::ptrdiff_t looks_among(const std::set<const Material*>& materials, bool are_batched) {
    std::set<Appearance> looks;
    for (const Material* material : materials)
      looks.insert(are_batched ? kind_of(material->appearance) : material->appearance);
    return std::ssize(looks);
  }

  const AssetOptions& options_;
  bool is_for_web_;
  const asset::Originals& originals_;
  Instancing& result_;
  std::unordered_map<const Mesh*, std::uint64_t> contents_;
  std::unordered_map<const Material*, std::uint64_t> kinds_of_materials_;
  std::map<Appearance, std::uint64_t> material_kinds_;
  std::unordered_map<std::uint64_t, std::size_t> numbers_;
  std::vector<std::size_t> use_counts_;
};

}  // namespace

Instancing::Instancing(std::span<const List> lists, const AssetOptions& options, const asset::Originals& originals) {
  InstanceFinder finder(options, originals, *this);
  sorted.reserve(lists.size());
  for (const auto& [placements, is_one_mesh] : lists) {
    if (is_one_mesh) sorted.push_back({*placements});
    if (!is_one_mesh) finder.add_list(*placements);
  }
  finder.decide();
}

}  // namespace sgen::gltf
