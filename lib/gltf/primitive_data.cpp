#include "gltf/primitive_data.hpp"

#include <draco/compression/decode.h>
#include <fmt/format.h>

#include <numeric>

#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen::gltf {

PrimitiveData::PrimitiveData(Input& input, int mesh, std::size_t primitive)
    : input_(input), mesh_{"meshes", mesh}, primitive_(input.model.meshes[mesh].primitives[primitive]) {
  vertex_count_ = input.model.accessors[primitive_.attributes.at("POSITION")].count;
  constexpr const char* draco = "KHR_draco_mesh_compression";
  if (primitive_.extensions.contains(draco))
    unpack_draco(input.json_of(mesh_)["primitives"].items()[primitive]["extensions"][draco]);
}

void PrimitiveData::unpack_draco(JsonValue extension) {
  const Item view{"bufferViews", static_cast<int>(count_of(extension["bufferView"]))};
  const std::string_view bytes = input_.view(view.index);
  draco::DecoderBuffer buffer;
  buffer.Init(bytes.data(), bytes.size());
  const auto decoded = draco::Decoder().DecodeMeshFromBuffer(&buffer);
  if (!decoded.ok())
    input_.refuse(view, "holds data that Draco cannot unpack: " + printable(decoded.status().error_msg_string()));
  const draco::Mesh& mesh = *decoded.value();
  if (mesh.num_faces() > max_gltf_triangles || mesh.num_points() > 3 * max_gltf_triangles)
    input_.refuse(view, "unpacks to more than its accessors claim");
  vertex_count_ = mesh.num_points();
  std::vector<std::uint32_t>& indices = unpacked_indices_.emplace();
  for (draco::FaceIndex face(0); face < mesh.num_faces(); ++face) {
    for (const draco::PointIndex& point : mesh.face(face)) indices.push_back(point.value());
  }
  for (const auto& [name, accessor] : primitive_.attributes) {
    const JsonValue id = extension["attributes"][name];
    if (!id) continue;
    const draco::PointAttribute* const packed = mesh.GetAttributeByUniqueId(static_cast<std::uint32_t>(count_of(id)));
    if (packed == nullptr) input_.refuse(view, "lacks the attribute " + quoted_name(name));
    Elements& elements = unpacked_[name] = {width_of(input_.model.accessors[accessor])};
    elements.numbers.resize(vertex_count_ * elements.width);
    // Draco scales what it has marked as normalised, and leaves the rest to the accessor.
    for (draco::PointIndex point(0); point < mesh.num_points(); ++point) {
      const draco::AttributeValueIndex value = packed->mapped_index(point);
      if (value.value() >= packed->size() || !packed->ConvertValue(value, static_cast<std::int8_t>(elements.width),
                                                                   &elements.numbers[point.value() * elements.width]))
        input_.refuse(view, "has no values for the attribute " + quoted_name(name));
    }
    if (!packed->normalized()) normalize(elements, input_.model.accessors[accessor]);
  }
}

Elements PrimitiveData::one_for_each_vertex(Elements elements, int accessor) {
  if (elements.size() != vertex_count_) {
    input_.refuse({"accessors", accessor},
                  fmt::format("has {}, but its primitive has {}", counted(elements.size(), "element"),
                              counted(vertex_count_, "position")));
  }
  return elements;
}

Elements PrimitiveData::attribute(const std::string& name, std::size_t least, std::size_t most) {
  const auto accessor = primitive_.attributes.find(name);
  if (accessor == primitive_.attributes.end()) return {};
  const auto unpacked = unpacked_.find(name);
  if (unpacked == unpacked_.end())
    return one_for_each_vertex(read_accessor(input_, accessor->second, least, most), accessor->second);
  require_width(input_, {"accessors", accessor->second}, unpacked->second.width, least, most);
  return unpacked->second;
}

Elements PrimitiveData::displacement(std::size_t target, const std::string& name) {
  const auto accessor = primitive_.targets[target].find(name);
  if (accessor == primitive_.targets[target].end()) return {};
  return one_for_each_vertex(read_accessor(input_, accessor->second, 3, 3), accessor->second);
}

std::vector<std::uint32_t> PrimitiveData::triangle_indices() {
  const Item item = primitive_.indices >= 0 ? Item{"accessors", primitive_.indices} : mesh_;
  std::vector<std::uint32_t> listed;
  const auto add = [&](double index) {
    if (!(index >= 0 && index < static_cast<double>(vertex_count_) && index == std::floor(index))) {
      input_.refuse(
          item, fmt::format("has the vertex index {} at position {}, but there are {} vertices, counted from 0", index,
                            listed.size(), with_commas(vertex_count_)));
    }
    listed.push_back(static_cast<std::uint32_t>(index));
  };
  if (unpacked_indices_) {
    std::for_each(unpacked_indices_->begin(), unpacked_indices_->end(), add);
    return listed;
  }
  if (primitive_.indices >= 0) {
    for (const double index : read_accessor(input_, primitive_.indices, 1, 1).numbers) add(index);
  } else {
    listed.resize(vertex_count_);
    std::iota(listed.begin(), listed.end(), 0);
  }
  if (primitive_.mode == TINYGLTF_MODE_TRIANGLES) {
    if (listed.size() % 3 != 0)
      input_.refuse(item, fmt::format("has {} corners, which are no whole triangles", with_commas(listed.size())));
    return listed;
  }
  std::vector<std::uint32_t> corners;
  for (std::size_t i = 0; i + 2 < listed.size(); ++i) {
    if (primitive_.mode == TINYGLTF_MODE_TRIANGLE_FAN) {
      corners.insert(corners.end(), {listed[0], listed[i + 1], listed[i + 2]});
    } else {
      corners.insert(corners.end(), {listed[i], listed[i + 1 + i % 2], listed[i + 2 - i % 2]});
    }
  }
  return corners;
}

}  // namespace sgen::gltf
