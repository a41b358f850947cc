#pragma once

#include <cstdint>
#include <span>

#include "mesh/placement.hpp"

namespace sgen {

struct Tally {
  std::uint64_t vertices = 0;
  std::uint64_t faces = 0;
  std::uint64_t triangles = 0;
};

/// Consecutive placements that one thread works on.
struct Slice {
  std::span<const Placement* const> placements;
  Tally before;  ///< All of the model that precedes it.
};

/// A sink that cuts the model into chunks, and those into slices, at places that depend on the model alone.
class ChunkedSink : public Sink {
 public:
  void accept(const std::shared_ptr<const Batch>& batch) final;
  void finish() final;

 protected:
  /// The placements live only during the call, unless `batches()` is copied.
  virtual void take_chunk(std::span<const Slice> slices) = 0;
  virtual void end() = 0;

  const std::vector<std::shared_ptr<const Batch>>& batches() const { return batches_; }
  const Tally& total() const { return total_; }
  bool is_last_chunk() const { return is_finishing_; }

 private:
  void flush();

  std::vector<std::shared_ptr<const Batch>> batches_;
  std::vector<const Placement*> placements_;
  std::vector<std::pair<std::size_t, Tally>> slice_starts_;
  Tally total_;
  bool is_finishing_ = false;
};

}  // namespace sgen
