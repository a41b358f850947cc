#pragma once

#include <tsl/robin_map.h>

#include "mesh/vector.hpp"
#include "rewrite/id_set.hpp"

namespace sgen::rewrite {

/// Finds the members of a set by the points that they were entered with. It is a hashed grid, and forgets an object
/// when it comes across one that has left the set.
class PointIndex {
 public:
  PointIndex(const IdSet& members, double reach) : members_(members), reach_(reach) {}

  void insert(ObjectId object, Vec3 point);
  /// Adds all within the reach of `point`, and maybe a few more. `found` is kept rising, with each once.
  void find(Vec3 point, std::vector<ObjectId>& found);

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};
  // The objects of a cell form a list. The latest stands in the table itself, and the others in `links_`.
  struct Link {
    ObjectId object = 0;
    std::uint32_t next = none;
  };

  double cell_of(double coordinate) const;

  const IdSet& members_;
  double reach_;
  tsl::robin_map<std::uint64_t, Link> cells_;
  std::vector<Link> links_;
};

}  // namespace sgen::rewrite
