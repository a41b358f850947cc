#pragma once

#include "rewrite/box_index.hpp"
#include "rewrite/environment.hpp"
#include "rewrite/object.hpp"

namespace sgen::rewrite {

/// The space that the objects of a set take. Each member may throw `Error` for a solid that is not closed.
class Collisions {
 public:
  /// An object as one placed mesh, or none if it is empty.
  struct Volume {
    Placement placement;
    std::shared_ptr<const Mesh> folded;
    Bounds box;
    Place place;
  };

  Collisions(const Environment& environment, Kernel kernel) : environment_(environment), kernel_(kernel) {}

  Volume volume_of(const Object& object) const;
  void add(ObjectId object, Volume volume);
  void remove(ObjectId object);
  bool empty() const { return volumes_.empty(); }

  /// The first object, other than those in `ignored`, that shares more than a skin of the tolerance's thickness.
  std::optional<ObjectId> overlapped_by(const Volume& volume, std::span<const ObjectId> ignored) const;

 private:
  bool overlap(const Volume& a, const Volume& b) const;
  bool overlap_exactly(const Volume& a, const Volume& b) const;

  const Environment& environment_;
  Kernel kernel_;
  BoxIndex index_;
  std::vector<std::unique_ptr<Volume>> volumes_;  // by id
};

}  // namespace sgen::rewrite
