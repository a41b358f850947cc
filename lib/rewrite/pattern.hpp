// The compiled left side of a rewrite. The checker calls `compile_pattern` through its `Language`, and unifier.hpp
// matches the result against objects.

#pragma once

#include "check/program.hpp"
#include "expr/compiler.hpp"

namespace sgen {

/// A set of a pattern's names, one bit for each. The bit's position is the name's slot among the local variables.
using Names = std::uint64_t;

/// The left side of a rewrite.
struct Pattern {
  /// What an argument must be.
  struct Term {
    enum class Kind : std::uint8_t { anything, binder, value, list };
    Kind kind = Kind::anything;
    std::size_t slot = 0;  ///< Of a binder.
    ExpressionPointer value;
    Names needs = 0;  ///< To evaluate `value`.
    std::vector<Term> items;
    bool is_profile = false;
    std::string name;  ///< Of the parameter.
  };

  static constexpr std::size_t none = SIZE_MAX;

  /// A solid, a label or a Boolean.
  struct Element {
    std::string kind;
    Place place;
    std::size_t role = 0;  ///< The object of the pattern that it is, or is part of.
    std::size_t parent = none;
    std::size_t part_count = 0;
    std::vector<Term> arguments;  ///< One for each parameter.
    /// Empty, or x, y, z, yaw, pitch and roll within the frame of the earlier element `base`.
    std::vector<Term> placing;
    std::size_t base = none;
  };

  std::vector<Element> elements;   ///< Depth first.
  std::vector<std::size_t> roles;  ///< The first element of each object.
  std::size_t reference = none;
  ExpressionPointer condition;  ///< May be null.
  std::size_t name_count = 0;
  std::map<std::string, std::size_t> slots;  ///< Of its names.
};

/// Declares the pattern's names in `compiler`, which has no local variables yet. Reports faults and goes on.
std::shared_ptr<const Pattern> compile_pattern(const syntax::Rewrite& written, Compiler& compiler,
                                               const OperationTable& operations, Diagnostics& diagnostics);

/// The message for `keep(number)` after a pattern of `count` objects, which is 0 where there is none.
std::string keep_refusal(std::size_t number, std::size_t count);

}  // namespace sgen
