#pragma once

#include "csg/boolean.hpp"
#include "derive/program.hpp"
#include "field/field.hpp"

namespace sgen {

/// How an operation combines the solids that its successors derive.
struct FoldKind {
  /// If set, each successor is folded by itself, and all but the first then play this role.
  std::optional<Role> later_operands;
  /// If set, it makes the solid, and the fold is no part of the Boolean around it.
  /// It gets one step for each term.
  std::function<Solid(std::span<const Term>, std::span<const field::Step>, Kernel)> finish;
  /// What the fold means to a field.
  field::Step step;
};

/// What an operation was given, for the patterns of rewrites.
struct Description {
  std::vector<Value> arguments;
  Transform scope;
  Transform frame;  ///< The scope with unit axes at right angles.
};

/// What the walker notes, among a batch's placements, of the folds that they stand in. So a fold needs no derivation of
/// its own, and is cut into tasks like all else.
struct Mark {
  /// The last two occur only within a `Nest`.
  enum class Kind : std::uint8_t { open, operand, close, solid, label, keep };
  Kind kind = Kind::solid;
  Role role = Role::add;
  /// How many placements come before it. A `solid` stands for the next one.
  std::size_t position = 0;
  const Node* node = nullptr;
  const Group* group = nullptr;
  bool is_obstacle = false;
  std::shared_ptr<const FoldKind> fold;
  std::shared_ptr<const Description> description;  ///< Only within a `Nest`.
};

/// One outermost fold, with all that stands in it.
class FoldTree {
 public:
  /// The folds and solids go in as the marks come. Returns whether the outermost fold has closed.
  bool add(const Mark& mark, const std::shared_ptr<const Batch>& batch);

  /// Nothing where the result cannot be shared.
  std::optional<Congruence> congruence() const;
  /// Throws `Error`. Call it once.
  Solid evaluate(Kernel kernel);

  Place place() const { return nodes_[0] != nullptr ? nodes_[0]->place : Place(); }
  std::string_view name() const;
  const Group* group() const { return group_; }
  std::size_t solid_count() const { return solid_count_; }
  std::uint64_t face_count() const { return face_count_; }
  const std::vector<Diagnostic>& warnings() const { return warnings_; }

 private:
  struct OpenFold {
    Index term = 0;
    Index current = 0;         // what takes the solids: the fold itself, or its latest operand
    std::size_t gatherer = 0;  // in `open_`: itself, or the nearest fold around it that does more than pass solids on
    bool has_base = false;
  };

  Index add_term(Role role, const Placement* solid, const Node* node);
  void require_fields_around_steps() const;
  Solid evaluate_from(Index first, Kernel kernel) const;

  std::vector<Term> terms_;
  std::vector<const Node*> nodes_;
  std::vector<std::shared_ptr<const FoldKind>> kinds_;
  std::vector<bool> is_spent_;
  std::vector<OpenFold> open_;
  std::vector<std::shared_ptr<const Batch>> batches_;
  std::vector<Diagnostic> warnings_;
  const Group* group_ = nullptr;
  std::size_t solid_count_ = 0;
  std::uint64_t face_count_ = 0;
};

}  // namespace sgen
