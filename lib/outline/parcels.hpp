#pragma once

#include "base/random.hpp"
#include "outline/outline.hpp"

namespace sgen::outline {

struct Parcel {
  Lot lot;
  std::uint64_t key = 0;  ///< Of the cuts that led to it, which an edit elsewhere does not change.
};

/// Halves a plan across its longer side, somewhere in the middle fifth, until no piece has more than `most_area`.
std::vector<Parcel> parcels_of(const Plan& plan, double most_area, Address draws);

/// Finds points that are spread evenly over a region.
class Scatter {
 public:
  explicit Scatter(const Profile& profile);
  bool is_empty() const { return triangles_.empty(); }
  Vec2 point(Address draws) const;

 private:
  std::vector<std::array<Vec2, 3>> triangles_;
  std::vector<double> areas_so_far_;
};

}  // namespace sgen::outline
