#pragma once

#include "gltf/input.hpp"
#include "mesh/vector.hpp"

namespace sgen::gltf {

/// The content of an accessor as numbers, `width` to an element.
struct Elements {
  std::size_t width = 1;
  std::vector<double> numbers;

  std::size_t size() const { return numbers.size() / width; }
  const double* operator[](std::size_t element) const { return &numbers[element * width]; }
  Vec3 vector(std::size_t element) const { return {(*this)[element][0], (*this)[element][1], (*this)[element][2]}; }
};

/// The numbers in one element.
std::size_t width_of(const tinygltf::Accessor& accessor);
/// Throws `Error` at `item` unless `width` is from `least` to `most`.
void require_width(Input& input, Item item, std::size_t width, std::size_t least, std::size_t most);
/// Turns whole numbers into fractions, if the accessor says that they are normalised.
void normalize(Elements& elements, const tinygltf::Accessor& accessor);

/// Whatever the accessor's type, with its sparse values put in. Throws `Error` unless its elements have from `least` to
/// `most` numbers.
Elements read_accessor(Input& input, int index, std::size_t least, std::size_t most);

}  // namespace sgen::gltf
