#pragma once

#include <memory>
#include <string_view>

#include "sgen/options.hpp"
#include "sgen/values.hpp"

namespace sgen {

/// A whole model in memory. It never changes, and outlives its grammar. Copies share it, and any number of threads may
/// use it at once. Its lists refer to each other by index, and their order is the same on any number of threads.
class Scene {
 public:
  struct Image {
    std::filesystem::path path;
    std::string_view bytes;  ///< Of its file. They live as long as the scene.
  };

  struct Material {
    std::string name;
    Vector3 color{};  ///< sRGB, from 0 to 1. It tints the image, if there is one.
    double alpha = 1;
    double metallic = 0;
    double roughness = 0;
    std::size_t image = no_index;

    // Each factor multiplies its image, as in glTF.
    std::size_t normal_image = no_index;
    std::size_t roughness_image = no_index;  ///< Its green channel counts.
    std::size_t metallic_image = no_index;   ///< Its blue channel counts.
    std::size_t occlusion_image = no_index;  ///< Its red channel counts.
    std::size_t emissive_image = no_index;
    Vector3 emission{};  ///< In linear light.
    bool is_two_sided = false;
    /// If set, `color` has the mean of the vertex colours in it. This is the factor for those of `Mesh::colors`.
    std::optional<Vector3> vertex_color_factor;
  };

  struct Corner {
    std::uint32_t vertex = 0;
    Vector3 normal{};
  };

  /// A polygon, whose corners run anticlockwise when it is seen from outside.
  struct Face {
    std::uint32_t first_corner = 0;
    std::uint32_t corner_count = 0;
    std::uint32_t material_slot = 0;  ///< Into `Instance::materials`.
  };

  struct Triangle {
    std::array<std::uint32_t, 3> corners{};
    std::uint32_t face = 0;
  };

  /// Equal terminals, parts and Booleans are one mesh, with an instance for each use.
  struct Mesh {
    std::string name;  ///< Only a part has one.
    std::vector<Vector3> positions;
    std::vector<Corner> corners;
    std::vector<Face> faces;
    std::vector<Triangle> triangles;
    std::vector<Vector3> colors;  ///< In linear light, one for each corner. Empty if it has none.
  };

  struct Instance {
    std::size_t mesh = 0;
    Affine
        transform;  ///< To the world, whatever the group. It may shear, and if it mirrors, faces must be turned over.
    std::size_t group = no_index;
    std::vector<std::size_t> materials;
  };

  /// The keys that `meta` has set, each with its value as JSON.
  using Meta = std::vector<std::pair<std::string, std::string>>;

  /// A group stands after its parent.
  struct Group {
    std::string name;
    std::size_t parent = no_index;
    Affine pivot;  ///< The scope in which it was first entered, in the world, with unit axes at right angles.
    Meta meta;
  };

  struct Label {
    std::string name;
    std::string color;  ///< Empty for none.
    Affine frame;
    std::size_t group = no_index;
  };

  /// A visit to the step `grip`.
  struct Grip {
    std::string attribute;
    Affine frame;  ///< The scope, in the world, with unit axes at right angles.
  };

  /// Where a face came from.
  struct Source {
    TextRange range;                   ///< Of the terminal that made it, with its arguments.
    std::string operation;             ///< The name of that terminal.
    std::vector<std::string> handles;  ///< From the root down to it, through any includes.
    std::vector<TextRange> placed_by;  ///< The terminals that placed those includes, from the outermost in.
    std::vector<TextRange> rules;      ///< For each of `handles`, its name at the head of the rule that fired.
  };

  /// Consecutive faces of one instance.
  struct FaceRun {
    std::size_t instance = 0;
    std::size_t first_face = 0;
    std::size_t face_count = 0;
  };

  const std::vector<Mesh>& meshes() const;
  /// In derivation order. They are those of level 0, without colliders.
  const std::vector<Instance>& instances() const;
  const std::vector<Material>& materials() const;
  const std::vector<Image>& images() const;
  const std::vector<Group>& groups() const;
  const std::vector<Label>& labels() const;
  /// The first thousand, without those of includes and parts.
  const std::vector<Grip>& grips() const;
  /// What was set outside any group.
  const Meta& meta() const;
  /// Empty unless the scene was derived with a `Steering`.
  const std::vector<RewriteLog>& rewrite_logs() const;

  // These two throw `std::out_of_range` for an instance or a face that is not there.

  /// One pair for each corner of the instance's mesh, with v upward. They depend on where the instance stands.
  std::vector<std::array<double, 2>> texture_coordinates(std::size_t instance) const;
  /// Nothing unless the scene was derived with `traces_sources`. A face that a Boolean has merged from flush faces of
  /// several solids has the source of the one at its middle.
  std::optional<Source> source_of(std::size_t instance, std::size_t face) const;
  /// The faces whose terminal lies in this range, or which descend from a rule or a rewrite whose name does. It is
  /// empty unless the scene was derived with `traces_sources`.
  std::vector<FaceRun> faces_made_by(const TextRange& range) const;

  /// The bytes of an image as PNG or JPEG, whatever its file is. They live as long as the scene.
  std::string_view png_or_jpeg(std::size_t image) const;

  /// Writes what `Grammar::generate` would have written, to `outputs` in place of those in the options. Options that
  /// only concern the derivation are ignored. Throws `Error` and leaves every file as it was.
  Result write(const std::vector<Output>& outputs, const GenerateOptions& options = {}) const;

 private:
  friend class Grammar;
  struct Content;
  explicit Scene(std::shared_ptr<const Content> content) : content_(std::move(content)) {}

  std::shared_ptr<const Content> content_;
};

}  // namespace sgen
