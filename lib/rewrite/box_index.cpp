#include "rewrite/box_index.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>

namespace sgen::rewrite {
namespace {

namespace geometry = boost::geometry;

using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Box = geometry::model::box<Point>;
using Entry = std::pair<Box, ObjectId>;

Box box_of(const Bounds& box) { return {{box.min.x, box.min.y, box.min.z}, {box.max.x, box.max.y, box.max.z}}; }

}  // namespace

struct BoxIndex::Tree : geometry::index::rtree<Entry, geometry::index::quadratic<16>> {};

BoxIndex::BoxIndex() : tree_(std::make_unique<Tree>()) {}
BoxIndex::~BoxIndex() = default;

void BoxIndex::insert(ObjectId object, const Bounds& box) { tree_->insert({box_of(box), object}); }

void BoxIndex::erase(ObjectId object, const Bounds& box) { tree_->remove(Entry{box_of(box), object}); }

std::vector<ObjectId> BoxIndex::touching(const Bounds& box) const {
  std::vector<Entry> entries;
  tree_->query(geometry::index::intersects(box_of(box)), std::back_inserter(entries));
  std::vector<ObjectId> found;
  for (const Entry& entry : entries) found.push_back(entry.second);
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace sgen::rewrite
