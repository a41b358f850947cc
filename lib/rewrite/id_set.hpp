#pragma once

#include <algorithm>
#include <vector>

#include "sgen/steering.hpp"

namespace sgen::rewrite {

/// Objects that come in rising order and leave in any, each at a constant cost.
class IdSet {
 public:
  void insert(ObjectId object) {
    if (contains(object)) return;
    is_member_.resize(object + std::size_t{1});
    is_member_[object] = true;
    listed_.push_back(object);
    ++size_;
  }
  void erase(ObjectId object) {
    if (!contains(object)) return;
    is_member_[object] = false;
    if (2 * --size_ < listed_.size()) std::erase_if(listed_, [&](ObjectId one) { return !is_member_[one]; });
  }
  bool contains(ObjectId object) const { return object < is_member_.size() && is_member_[object]; }
  bool empty() const { return size_ == 0; }

  /// In rising order, until `test` holds.
  template <class Test>
  bool any_of(const Test& test) const {
    return std::any_of(listed_.begin(), listed_.end(), [&](ObjectId one) { return is_member_[one] && test(one); });
  }
  template <class Visit>
  void for_each(const Visit& visit) const {
    any_of([&](ObjectId one) { return visit(one), false; });
  }

 private:
  std::vector<bool> is_member_;
  std::vector<ObjectId> listed_;  // with some that have left
  std::size_t size_ = 0;
};

}  // namespace sgen::rewrite
