#include "gltf/accessors.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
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

}  // namespace

std::size_t width_of(const tinygltf::Accessor& accessor) {
  return static_cast<std::size_t>(tinygltf::GetNumComponentsInType(static_cast<std::uint32_t>(accessor.type)));
}

void require_width(Input& input, Item item, std::size_t width, std::size_t least, std::size_t most) {
  if (width < least || width > most)
    input.refuse(item, fmt::format("has {} to an element, where {} are needed", counted(width, "number"), most));
}

void normalize(Elements& elements, const tinygltf::Accessor& accessor) {
  if (!accessor.normalized || accessor.componentType == TINYGLTF_COMPONENT_TYPE_FLOAT) return;
  with_component_type(accessor.componentType, [&](auto zero) {
    for (double& number : elements.numbers)
      number = std::max(number / std::numeric_limits<decltype(zero)>::max(), -1.0);
  });
}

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

}  // namespace sgen::gltf
