#pragma once

#include <deque>
#include <memory>

#include "field/field.hpp"
#include "field/samples.hpp"

namespace sgen::field {

/// The `roughen` steps over a term, from the innermost out.
struct Roughness {
  const Step* step = nullptr;
  const Roughness* outer = nullptr;
};

/// A solid or a fold, and how it joins the base that those before it have made.
struct Operand {
  std::unique_ptr<Distance> solid;
  double wall = Bounds::far;  ///< The thickness of a hollow fold.
  const Roughness* roughness = nullptr;
  Role role = Role::add;
  double fillet = 0;
  std::optional<double> morph;
};

/// An operand with those under it, or with those of them that matter in some box.
struct Formula {
  Operand* operand = nullptr;
  std::vector<Formula> parts;
  Range range;  ///< Within that box.
};

/// The terms of a field, made ready to be sampled. They must outlive it.
class Field {
 public:
  Field(std::span<const Term> terms, std::span<const Step> steps, const Transform& frame);

  Formula formula;
  std::vector<Look> looks;
  TermSlots slots;
  /// Holds all that is inside.
  Bounds bounds() const;

 private:
  class Compiler;
  std::deque<Operand> operands_;
  std::deque<Roughness> roughnesses_;
};

/// `formula` with its range in `box`. Where that range spans zero, it lacks the parts that cannot change its values in
/// `box` once those are clamped to within `margin` of zero.
Formula narrowed(const Formula& formula, const Bounds& box, double margin);

void sample(const Formula& formula, const Block& block, Values& values);

}  // namespace sgen::field
