#pragma once

#include <memory>
#include <span>

#include "base/source.hpp"
#include "mesh/profile.hpp"
#include "mesh/source_slots.hpp"

namespace sgen {

/// What a solid does to the base that those before it have made.
enum class Role : std::uint8_t { add, carve, clip };

/// A solid, or a fold of the terms whose parent it is. Terms stand in depth-first order, and the first is the whole.
struct Term {
  Index parent = 0;
  Role role = Role::add;
  const Placement* solid = nullptr;
};

/// The source slots of a result, which are those of its terms in their order.
struct TermSlots {
  explicit TermSlots(std::span<const Term> terms);
  /// The slot in the result for a face of a term.
  Index of(std::size_t term, const Section& section, std::size_t face) const {
    return layout.is_traced() ? firsts[term] + section.source_slot(face) : 0;
  }

  SlotLayout layout;
  std::vector<Index> firsts;
};

enum class Kernel : std::uint8_t { automatic, nef };

/// A closed mesh, manifold by index, whose sections bring their own materials and texture coordinates.
struct Solid {
  std::shared_ptr<const Mesh> mesh;
  Transform frame;
  std::string_view route;  ///< How it was computed.
  SourceId source = 0;     ///< It is for the caller to set, since only the caller has a `SourceTable`.
};

/// A term whose mesh is no solid.
class BadOperand : public Fault {
 public:
  BadOperand(std::size_t index, const std::string& defect) : Fault(defect), term(index) {}
  std::size_t term;
};

/// Throws `BadOperand`, or `Fault` where the work is beyond a limit. The result depends on the terms alone.
Solid evaluate_boolean(std::span<const Term> terms, Kernel kernel);

/// The convex hull of the same.
Solid evaluate_hull(std::span<const Term> terms, Kernel kernel);

/// The frame that a result will be given in, and a key that is equal for terms whose results in their frames are.
struct Congruence {
  Transform frame;
  std::uint64_t key = 0;
};
Congruence congruence_of(std::span<const Term> terms);

/// `second` added to, carved from or clipping `first`.
Profile combine_profiles(const Profile& first, const Profile& second, Role role);

}  // namespace sgen
