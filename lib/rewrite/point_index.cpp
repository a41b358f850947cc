#include "rewrite/point_index.hpp"

#include <utility>

#include "base/random.hpp"

namespace sgen::rewrite {
namespace {

std::uint64_t key_of(double x, double y, double z) { return Address().numbered(x).numbered(y).numbered(z).bits(); }

}  // namespace

// Cells are much wider than the reach, and their borders avoid round numbers, so most searches look in just one cell.
double PointIndex::cell_of(double coordinate) const { return std::floor(coordinate / (32 * reach_) + 0.37); }

void PointIndex::insert(ObjectId object, Vec3 point) {
  const auto [entry, is_new] = cells_.try_emplace(key_of(cell_of(point.x), cell_of(point.y), cell_of(point.z)));
  Link& cell = entry.value();
  if (!is_new && cell.object != object && members_.contains(cell.object)) {
    links_.push_back(cell);
    cell.next = static_cast<std::uint32_t>(links_.size() - 1);
  }
  cell.object = object;
}

void PointIndex::find(Vec3 point, std::vector<ObjectId>& found) {
  for (unsigned corner = 0; corner < 8; ++corner) {
    Vec3 at;
    bool is_new = true;
    for (std::size_t axis = 0; axis < 3 && is_new; ++axis) {
      at[axis] = cell_of(point[axis] - reach_);
      if ((corner >> axis & 1U) == 0) continue;
      is_new = cell_of(point[axis] + reach_) != at[axis];
      at[axis] = cell_of(point[axis] + reach_);
    }
    if (!is_new) continue;
    const auto entry = cells_.find(key_of(at.x, at.y, at.z));
    if (entry == cells_.end()) continue;
    Link& cell = entry.value();
    if (members_.contains(cell.object)) found.push_back(cell.object);
    for (std::uint32_t* link = &cell.next; *link != none;) {
      if (members_.contains(links_[*link].object)) {
        found.push_back(links_[*link].object);
        link = &links_[*link].next;
      } else {
        *link = links_[*link].next;
      }
    }
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
}

}  // namespace sgen::rewrite
