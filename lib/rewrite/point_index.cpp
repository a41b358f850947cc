#include "rewrite/point_index.hpp"

#include <utility>

#include "base/random.hpp"

namespace sgen::rewrite {
namespace {

std::uint64_t key_of(double x, double y, double z) { return Address().numbered(x).numbered(y).numbered(z).bits() | 1U; }

}  // namespace

// Cells are so wide, and so shifted off the round numbers, that most searches look in just one.
double PointIndex::cell_of(double coordinate) const { return std::floor(coordinate / (32 * reach_) + 0.37); }

PointIndex::Cell& PointIndex::slot_of(std::uint64_t key) {
  std::size_t slot = key >> 1U;
  for (;; ++slot) {
    Cell& cell = cells_[slot & (cells_.size() - 1)];
    if (cell.key == 0 || cell.key == key) return cell;
  }
}

void PointIndex::insert(ObjectId object, Vec3 point) {
  if (2 * used_ > cells_.size()) {
    for (const Cell& cell : std::exchange(cells_, std::vector<Cell>(2 * cells_.size()))) {
      if (cell.key != 0) slot_of(cell.key) = cell;
    }
  }
  const std::uint64_t key = key_of(cell_of(point.x), cell_of(point.y), cell_of(point.z));
  Cell& cell = slot_of(key);
  if (cell.key == 0) {
    ++used_;
  } else if (cell.object != object && members_.contains(cell.object)) {
    links_.push_back({cell.object, cell.next});
    cell.next = static_cast<std::uint32_t>(links_.size() - 1);
  }
  cell = {key, object, cell.next};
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
    Cell& cell = slot_of(key_of(at.x, at.y, at.z));
    if (cell.key != 0 && members_.contains(cell.object)) found.push_back(cell.object);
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
