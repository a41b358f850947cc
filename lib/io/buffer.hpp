// What the writers share for speed: an unchecked output buffer, a cache of formatted numbers, and tests for the loss in
// single precision.

#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <string_view>

#include "base/decimal.hpp"
#include "mesh/placement.hpp"
#include "mesh/vector.hpp"

namespace sgen {

/// Bytes being written through a raw pointer, with one check for room per item rather than per byte.
class Buffer {
 public:
  /// The end, with room for `bytes` more. Pass the new end to `keep`.
  char* room(std::size_t bytes) {
    if (capacity_ - size_ < bytes) grow(bytes);
    return data_.get() + size_;
  }
  void keep(const char* end) { size_ = static_cast<std::size_t>(end - data_.get()); }

  /// Appends the bytes of a number or a plain structure.
  template <class Plain>
  void put(const Plain& value) {
    std::memcpy(room(sizeof value), &value, sizeof value);
    size_ += sizeof value;
  }

  void clear() { size_ = 0; }
  std::size_t size() const { return size_; }
  std::string_view view() const { return {data_.get(), size_}; }

 private:
  void grow(std::size_t bytes) {
    capacity_ = std::max(2 * capacity_, size_ + bytes);
    auto larger = std::make_unique_for_overwrite<char[]>(capacity_);
    std::copy_n(data_.get(), size_, larger.get());
    data_ = std::move(larger);
  }

  std::unique_ptr<char[]> data_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Room for a line of three numbers with its keyword.
constexpr std::size_t point_room = 4 * decimal_room;

/// Writes points as text. The corners of a building share few coordinates, so the latest ones are kept as text.
class PointWriter {
 public:
  explicit PointWriter(int precision) : precision_(precision) {}

  /// "x y z" and a line end.
  char* write(char* out, Vec3 point) {
    out = write(write(write(out, point.x), point.y), point.z);
    out[-1] = '\n';
    return out;
  }

  /// The same for a point of a mesh that needs at least `decimals`.
  char* write(char* out, Vec3 point, int decimals) {
    if (decimals <= precision_) return write(out, point);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      out = write_decimal(out, point[axis], decimals);
      *out++ = axis < 2 ? ' ' : '\n';
    }
    return out;
  }

 private:
  struct Entry {
    std::uint64_t bits = 0;
    std::array<char, 16> text{'0', ' '};
    std::uint8_t length = 2;
  };
  static constexpr int index_bits = 9;

  // The number and a space.
  char* write(char* out, double number) {
    const auto bits = std::bit_cast<std::uint64_t>(number);
    Entry& entry = entries_[(bits * 0x9E3779B97F4A7C15) >> (64 - index_bits)];
    if (entry.bits != bits) [[unlikely]] {
      return write_anew(out, number, entry);
    }
    const std::size_t length = entry.length;
    std::memcpy(out, entry.text.data(), entry.text.size());
    return out + length;
  }

  char* write_anew(char* out, double number, Entry& entry) const {
    char* end = write_decimal(out, number, precision_);
    *end++ = ' ';
    if (end - out <= std::ssize(entry.text)) {
      entry.bits = std::bit_cast<std::uint64_t>(number);
      entry.length = static_cast<std::uint8_t>(end - out);
      std::memcpy(entry.text.data(), out, entry.text.size());
    }
    return end;
  }

  int precision_;
  std::array<Entry, std::size_t{1} << index_bits> entries_{};
};

using Float3 = std::array<float, 3>;

inline Float3 to_floats(Vec3 v) { return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)}; }

/// Whether single precision would change the size of a placed mesh by a hundredth or more, if its coordinates were
/// counted from `anchor`.
inline bool is_blurred_in_floats(const Placement& placement, Vec3 anchor = {}) {
  const Transform& transform = placement.transform;
  const Vec3 size = placement.mesh->bounds.size();
  const double longest =
      std::max({largest_component(transform.axes[0]) * size.x, largest_component(transform.axes[1]) * size.y,
                largest_component(transform.axes[2]) * size.z});
  return largest_component(transform.point(placement.mesh->positions[0]) - anchor) * 0x1p-23 > longest / 100;
}

/// Whether single precision would visibly distort a model with these bounds.
inline bool is_far_from_origin(const Bounds& bounds) {
  return !bounds.empty() && bounds.reach() > 1000 * largest_component(bounds.size());
}

}  // namespace sgen
