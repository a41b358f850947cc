#pragma once

#include <string>
#include <vector>

#include "base/json.hpp"
#include "base/output_file.hpp"

namespace sgen::editor {

/// An answer to the page: the length of a JSON text in four bytes, that text, and then the arrays that it refers to.
/// Each array starts at a multiple of four bytes, so that the page can use it where it lies.
class Packet {
 public:
  /// Returns what stands for the array in the JSON: its offset after the text, and its length in bytes.
  Json attach(std::string_view bytes);
  template <class Item>
  Json attach(const std::vector<Item>& items) {
    return attach(bytes_of(items));
  }

  /// The bytes that go before `arrays`.
  static std::string head(const Json& json);
  const std::string& arrays() const { return arrays_; }
  void reserve(std::size_t bytes) { arrays_.reserve(arrays_.size() + bytes); }

 private:
  std::string arrays_;
};

/// A browser has little more room for one array.
constexpr std::size_t max_packet_bytes = std::size_t{1} << 30;
/// Throws `Error` if a model would take more than that.
void limit_packet(std::size_t bytes);

}  // namespace sgen::editor
