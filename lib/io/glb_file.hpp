#pragma once

#include <fmt/format.h>

#include <deque>

#include "io/deferred_bytes.hpp"
#include "io/gltf_geometry.hpp"

namespace sgen {

/// The items of a JSON list, kept as text. A tree of JSON values would take ten times the memory of the file.
class JsonList {
 public:
  /// Returns the index of the new item.
  template <class... Values>
  int add(fmt::format_string<Values...> pattern, Values&&... values) {
    if (count_ > 0) text_ += ',';
    fmt::format_to(std::back_inserter(text_), pattern, std::forward<Values>(values)...);
    return count_++;
  }
  bool empty() const { return count_ == 0; }
  const std::string& text() const { return text_; }

 private:
  std::string text_;
  int count_ = 0;
};

/// The binary chunk of a GLB file, with the accessors, materials and images that describe it.
class GlbFile {
 public:
  /// Adds a primitive to the list of a mesh. `blocks` must stay where they are until `write`.
  void add_primitive(JsonList& primitives, const Material& material, std::span<const GltfBlock> blocks);
  /// The scene is the first of the nodes.
  void write(OutputFile& file, const JsonList& nodes, const JsonList& meshes);

 private:
  /// Makes a buffer view of the bytes from `start` to the present end. `members` are further members of its object.
  int add_view(std::size_t start, std::string_view members);
  int material_number(const Material& material);
  int texture_number(const Image& image);

  DeferredBytes binary_;
  JsonList accessors_, views_, materials_, textures_, images_;
  std::map<const Material*, int> material_numbers_;
  std::map<const Image*, int> texture_numbers_;
  UniqueNames material_names_;
  std::deque<std::string> converted_images_;
};

}  // namespace sgen
