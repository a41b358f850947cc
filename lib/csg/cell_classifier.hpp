// Decides which cells of a cut plane lie on the surface of a Boolean's result. arrangement.cpp says why one sample
// point for each cell is enough.

#pragma once

#include "csg/locator.hpp"
#include "csg/partition.hpp"
#include "csg/routes.hpp"

namespace sgen::csg {

/// Counts work on any thread, and throws `Fault` past a limit.
class WorkLimit {
 public:
  WorkLimit(std::size_t limit, std::string_view what) : limit_(limit), what_(what) {}
  void charge(std::size_t amount);

 private:
  std::size_t limit_;
  std::string_view what_;
  std::atomic<std::size_t> spent_ = 0;
};

/// Keeps those cells of a patch, some pieces in one plane, that have the result on just one side.
class CellClassifier final : public Partition::Visitor {
 public:
  struct Shared {
    const Problem& problem;
    const Locator& locator;
    const Fold& fold;
    WorkLimit& cells;
  };

  /// `members` are in rising order. `around` is only scratch space.
  CellClassifier(Shared shared, std::span<const Index> members, std::size_t axis, Locator::Surroundings& around,
                 std::vector<Fragment>& kept)
      : shared_(shared), members_(members), axis_(axis), around_(around), kept_(kept) {}

  void thin_out(const Partition::Cell& cell, std::vector<Partition::Cut>& cuts) override;
  void take(const Partition::Cell& cell) override;

 private:
  bool survey(const Partition::Cell& cell);
  Fold::Answer answer_throughout(std::size_t level, std::span<const Partition::Cut> cuts);

  Shared shared_;
  std::span<const Index> members_;
  std::size_t axis_;
  Locator::Surroundings& around_;
  std::vector<Fragment>& kept_;
  std::size_t cells_ = 0;
};

}  // namespace sgen::csg
