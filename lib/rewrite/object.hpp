// The members of the set that `assemble` rewrites. An object keeps the marks of its derivation, so that it can be
// handed to the model unchanged. It also has a `Subject`: the tree of kinds, arguments and frames that patterns are
// matched against.

#pragma once

#include "derive/sub_derivation.hpp"
#include "rewrite/pattern.hpp"
#include "sgen/steering.hpp"

namespace sgen::rewrite {

/// Marks a solid as space to keep clear, which is neither matched nor written.
constexpr Traits obstacle_trait = 1;
constexpr bool is_obstacle(Traits traits) { return (traits & obstacle_trait) != 0; }

/// What a pattern sees of a solid, a label or a Boolean.
struct Subject {
  std::string_view kind;
  std::vector<Value> arguments;
  Transform frame;  ///< With unit axes at right angles.
  std::vector<Subject> parts;
  std::size_t depth = 0;  ///< Of the tree of `parts`.
};

/// A member of the working set.
struct Object {
  struct Item {
    Mark mark;
    std::shared_ptr<const Batch> batch;
  };
  /// A solid, a label, or a fold with all that stands in it.
  std::vector<Item> items;
  Subject subject;
  std::uint64_t faces = 0;

  bool is_label() const { return items[0].mark.kind == Mark::Kind::label; }
  bool is_obstacle() const { return rewrite::is_obstacle(items[0].mark.traits); }
  Place place() const { return items[0].mark.node->place; }
};

/// By their ids; null where one has been removed.
using Objects = std::vector<std::unique_ptr<Object>>;

/// What a derivation does to the set.
struct Change {
  Objects made;
  std::vector<bool> is_kept;  ///< For each object of the match.
};

/// `match` is empty for the initial set. Throws `Error` for a `keep` that names no object of it.
Change change_of(const SubDerivation::Outcomes& outcomes, std::span<const Object* const> match);

/// "box(1, 2, 3) at (0, 0, 4)".
std::string to_text(const Subject& subject);

/// Of the kinds, sizes and places, to about six digits.
Address fingerprint(Address start, const Subject& subject);

}  // namespace sgen::rewrite
