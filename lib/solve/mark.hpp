// A fold is an operation, such as `union`, that makes one solid of all that its successors derive. The walker does not
// compute it. It only leaves marks among its placements where a fold opens and closes and where each operand starts, so
// a fold needs no derivation of its own and is cut into tasks like everything else.

#pragma once

#include <functional>

#include "check/program.hpp"
#include "csg/boolean.hpp"
#include "field/field.hpp"
#include "mesh/label.hpp"

namespace sgen {

namespace surface {
class Cell;
}

/// How an operation combines the solids that its successors derive.
struct FoldKind {
  /// If set, each successor is folded by itself, and all but the first then play this role.
  std::optional<Role> later_operands;
  /// If set, it makes the solid, and the fold is no part of the Boolean around it.
  /// It gets one step for each term.
  std::function<Solid(std::span<const Term>, std::span<const field::Step>, Kernel)> finish;
  /// What the fold means to a field.
  field::Step step;
  /// If set, it stands for all that `finish` depends on besides the terms, so that congruent folds can share a result.
  std::optional<std::uint64_t> key;
};

/// The fold that gives one closed surface around all its solids, as `sculpt::wrapped` does.
FoldKind wrapping_fold(double size);

/// The same fold, whose result is then shaded as `shaded_by_angle` does.
FoldKind with_smoothing(FoldKind fold, double degrees);

/// The arguments and the scope that an operation was given.
struct Description {
  std::vector<Value> arguments;
  Transform scope;
  Transform frame;  ///< The scope with unit axes at right angles.
};

/// Flags that a shape hands down to its marks. The operation that reads those marks defines what they mean.
using Traits = std::uint8_t;

/// What the tags around a shape say of its solids.
struct Tagging {
  /// Whether a solid or a fold in this role belongs to the tag that is being collected. One that is carved or clipped
  /// after the tag only cuts what is tagged.
  bool is_collected(Role role) const { return collected_in && (role == Role::add || role == *collected_in); }
  /// The tagging of a shape that has this one within a derivation that started in `outer`.
  Tagging within(Tagging outer) const {
    return {static_cast<std::uint8_t>(std::min(hidden + outer.hidden, int{UINT8_MAX})),
            outer.collected_in ? outer.collected_in : collected_in};
  }

  std::uint8_t hidden = 0;  ///< How many invisible tags stand around it.
  /// It is set under the tag whose solids are being collected, and is the role that the shape had there.
  std::optional<Role> collected_in;
};

/// An event in the stream of a batch's placements.
struct Mark {
  /// The last two occur only within a `SubDerivation`. A `note` is a message to the operation that runs it.
  enum class Kind : std::uint8_t { open, operand, close, solid, label, note };
  Kind kind = Kind::solid;
  Role role = Role::add;
  /// How many placements come before it. A `solid` stands for the next one.
  std::size_t position = 0;
  const Node* node = nullptr;
  const Group* group = nullptr;
  Traits traits = 0;
  Tagging tagging;
  std::shared_ptr<const FoldKind> fold;
  std::shared_ptr<const Description> description;  ///< Only within a `SubDerivation`.
  std::shared_ptr<const surface::Cell> cell;       ///< The tiling cell into which the result or label is bent.
  /// The labels of a part within an `assemble`, which go to the model if the solid does.
  std::shared_ptr<const std::vector<Label>> carried;
};

}  // namespace sgen
