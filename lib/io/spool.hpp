#pragma once

#include <memory>

#include "base/output_file.hpp"

namespace sgen {

/// Holds a part of an output that must wait for what comes before it: in memory while small, then on the output's disk.
class Spool {
 public:
  explicit Spool(const OutputFile& owner) : owner_(owner) {}

  void write(std::string_view bytes);
  /// Hands back all that was written, in blocks that are whole multiples of `record_size`.
  void read(std::size_t record_size, const std::function<void(std::string_view)>& take);
  void copy_to(OutputFile& file);
  std::uint64_t size() const { return size_; }

 private:
  const OutputFile& owner_;
  std::uint64_t size_ = 0;
  std::string memory_;
  std::unique_ptr<OutputFile> disk_;
};

}  // namespace sgen
