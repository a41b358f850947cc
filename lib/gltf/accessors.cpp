#include "gltf/accessors.hpp"

#include <draco/compression/decode.h>
#include <fmt/format.h>

#include <numeric>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen::gltf {
namespace {

// Calls `work` with a zero of the type that a component type stands for. Returns whether glTF allows that type.
template <class Work>
bool with_component_type(int type, const Work& work) {
  switch (type) {
    case TINYGLTF_COMPONENT_TYPE_BYTE: work(std::int8_t{}); return true;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_BYTE: work(std::uint8_t{}); return true;
    case TINYGLTF_COMPONENT_TYPE_SHORT: work(std::int16_t{}); return true;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_SHORT: work(std::uint16_t{}); return true;
    case TINYGLTF_COMPONENT_TYPE_UNSIGNED_INT: work(std::uint32_t{}); return true;
    case TINYGLTF_COMPONENT_TYPE_FLOAT: work(float{}); return true;
    default: return false;
  }
}

void normalize(Elements& elements, const tinygltf::Accessor& accessor) {
  if (!accessor.normalized || accessor.componentType == TINYGLTF_COMPONENT_TYPE_FLOAT) return;
  with_component_type(accessor.componentType, [&](auto zero) {
    for (double& number : elements.numbers)
      number = std::max(number / std::numeric_limits<decltype(zero)>::max(), -1.0);
  });
}

struct Stored {
  int view, component_type;
  std::size_t offset, count, width;
};

Elements read_stored(Input& input, Item user, const Stored& stored) {
  const std::string_view bytes = input.view(stored.view);
  Elements elements{stored.width};
  const bool is_known = with_component_type(stored.component_type, [&](auto number) {
    const std::size_t size = stored.width * sizeof number, given = input.model.bufferViews[stored.view].byteStride;
    const std::size_t stride = given > 0 ? given : size;
    const std::size_t end = stored.count > 0 ? stored.offset + (stored.count - 1) * stride + size : 0;
    if (stride < size) input.refuse(user, fmt::format("has elements of {} bytes that are {} apart", size, stride));
    if (end > bytes.size()) {
      input.refuse(user, fmt::format("claims {}, which end at byte {} of bufferViews[{}], but that has {}",
                                     counted(stored.count, "element"), with_commas(end), stored.view,
                                     with_commas(bytes.size())));
    }
    elements.numbers.reserve(stored.count * stored.width);
    for (std::size_t i = 0; i < stored.count; ++i) {
      stop_if_cancelled(i);
      for (std::size_t k = 0; k < stored.width; ++k) {
        std::memcpy(&number, bytes.data() + stored.offset + i * stride + k * sizeof number, sizeof number);
        elements.numbers.push_back(static_cast<double>(number));
      }
    }
  });
  if (!is_known) input.refuse(user, fmt::format("has the unknown component type {}", stored.component_type));
  return elements;
}

void put_in_sparse_values(Input& input, Item item, Elements& elements) {
  const tinygltf::Accessor& accessor = input.model.accessors[item.index];
  const int count = accessor.sparse.count;
  const auto& of_indices = accessor.sparse.indices;
  const auto& of_values = accessor.sparse.values;
  const auto size = [](auto number) { return static_cast<std::size_t>(number); };
  const Elements indices = read_stored(
      input, item, {of_indices.bufferView, of_indices.componentType, size(of_indices.byteOffset), size(count), 1});
  const Elements values = read_stored(
      input, item,
      {of_values.bufferView, accessor.componentType, size(of_values.byteOffset), size(count), elements.width});
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const double index = indices.numbers[i];
    if (!(index >= 0 && index < static_cast<double>(accessor.count)))
      input.refuse(item,
                   fmt::format("has the sparse index {}, but only {}", index, counted(accessor.count, "element")));
    std::copy_n(values[i], elements.width, &elements.numbers[static_cast<std::size_t>(index) * elements.width]);
  }
}

void require_width(Input& input, Item item, std::size_t width, std::size_t least, std::size_t most) {
  if (width < least || width > most)
    input.refuse(item, fmt::format("has {} to an element, where {} are needed", counted(width, "number"), most));
}

std::size_t width_of(const tinygltf::Accessor& accessor) {
  return static_cast<std::size_t>(tinygltf::GetNumComponentsInType(static_cast<std::uint32_t>(accessor.type)));
}

}  // namespace

Elements read_accessor(Input& input, int index, std::size_t least, std::size_t most) {
  const Item item{"accessors", index};
  const tinygltf::Accessor& accessor = input.model.accessors[index];
  Elements elements{width_of(accessor)};
  require_width(input, item, elements.width, least, most);
  if (accessor.bufferView != input.no_view()) {
    elements =
        read_stored(input, item,
                    {accessor.bufferView, accessor.componentType, accessor.byteOffset, accessor.count, elements.width});
  } else if (accessor.count > std::max(input.bytes_read, std::size_t{1} << 20)) {
    input.refuse(item, fmt::format("claims {}, but has no data", counted(accessor.count, "element")));
  } else {
    elements.numbers.resize(accessor.count * elements.width);
  }
  if (accessor.sparse.isSparse) put_in_sparse_values(input, item, elements);
  normalize(elements, accessor);
  return elements;
}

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
