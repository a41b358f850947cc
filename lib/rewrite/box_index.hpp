#pragma once

#include <memory>
#include <vector>

#include "mesh/vector.hpp"
#include "sgen/steering.hpp"

namespace sgen::rewrite {

/// Finds objects by the boxes that they were entered with, while they come and go.
class BoxIndex {
 public:
  BoxIndex();

  ~BoxIndex();

  void insert(ObjectId object, const Bounds& box);
  void erase(ObjectId object, const Bounds& box);
  /// In rising order.
  std::vector<ObjectId> touching(const Bounds& box) const;

 private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

}  // namespace sgen::rewrite
