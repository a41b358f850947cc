#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <string_view>

#include "base/decimal.hpp"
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
constexpr std::size_t point_room = 3 * decimal_room;

/// "x y z" and a line end.
inline char* write_point(char* out, Vec3 point, int precision) {
  out = write_decimal(out, point.x, precision);
  *out++ = ' ';
  out = write_decimal(out, point.y, precision);
  *out++ = ' ';
  out = write_decimal(out, point.z, precision);
  *out++ = '\n';
  return out;
}

using Float3 = std::array<float, 3>;

inline Float3 to_floats(Vec3 v) { return {static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)}; }

/// Whether single precision would visibly distort a model with these bounds.
inline bool is_far_from_origin(const Bounds& bounds) {
  return !bounds.empty() && bounds.reach() > 1000 * largest_component(bounds.size());
}

}  // namespace sgen
