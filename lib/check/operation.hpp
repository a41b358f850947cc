// An operation is a step of a chain, such as `extrude` or `box`. One table entry declares its parameters, its
// documentation and its function. The checker, the walker and the reference page all read that entry. The entries
// themselves are in lib/ops.

#pragma once

#include <map>
#include <optional>

#include "expr/builtins.hpp"

namespace sgen {

class Visit;

/// What a parameter accepts. The checker and the derivation both test arguments against it, so operations need not.
enum class ParameterType : std::uint8_t {
  number,
  length,    ///< 0 or more
  positive,  ///< more than 0
  fraction,  ///< 0 to 1
  sweep,     ///< an angle above 0, up to 360
  whole,     ///< rounded down; in this and the next four, a `rand` draws whole numbers
  count,     ///< and 0 or more
  several,   ///< and 1 or more
  sides,     ///< and 3 or more
  flag,      ///< true, false, or a number that counts as true from 1
  size,      ///< a length or a share
  color,     ///< a fraction or a string
  boolean,
  text,
  mesh,       ///< the name of a mesh, a rule file or an include
  image,      ///< the name of an image
  textured,   ///< the name of a material that gets an image
  map,        ///< the name of a map, or of a raster of heights
  tag,        ///< the name of a tag that it gives to solids
  tagged,     ///< the name of a tag that it asks about
  attribute,  ///< the name of an attribute, without quotes; the operation gets it as a string
  any,
};

/// The arguments of an operation: one for each parameter, then the rest of a variadic one.
class Arguments {
 public:
  explicit Arguments(std::span<const Value> values) : values_(values) {}

  const Value& operator[](std::size_t index) const { return values_[index]; }
  bool has(std::size_t index) const { return !values_[index].is_none(); }
  double number(std::size_t index) const { return values_[index].number(); }
  std::size_t count(std::size_t index) const { return static_cast<std::size_t>(static_cast<int>(number(index))); }
  bool flag(std::size_t index) const { return number(index) >= 1; }
  const std::string& text(std::size_t index) const { return values_[index].text(); }
  Vec3 vector(std::size_t first) const { return {number(first), number(first + 1), number(first + 2)}; }
  std::span<const Value> from(std::size_t first) const {
    return values_.subspan(first, has(first) ? std::dynamic_extent : 0);
  }

 private:
  std::span<const Value> values_;
};

/// One entry of the operation table.
struct Operation {
  enum class Kind : std::uint8_t {
    root,      ///< starts a shape
    change,    ///< passes its shape on
    note,      ///< the same, and may end a chain
    fold,      ///< passes its shape on, and makes one solid of all that follows, through `Visit::open_fold`
    split,     ///< can yield several shapes, through `Visit::each`
    terminal,  ///< makes geometry
    stage,     ///< a terminal that may also pass a shape on
  };
  /// What it does to the draws of its rule.
  enum class Draws : std::uint8_t { none, some, restart };

  enum class Staging : std::uint8_t {
    none,
    body,      ///< Those of the first successor are not written.
    rewrites,  ///< It applies rewrites to them, and so may derive the right side of any.
  };

  /// What the size of the arriving scope means to it.
  enum class Sizing : std::uint8_t {
    depends,      ///< Its result depends on that size.
    independent,  ///< It works the same in a scope of any size.
    own,          ///< It is a solid that ignores the scope's size if it is given sizes of its own.
    scales,       ///< It changes that size, which is pointless unless something after it depends on it.
  };

  /// What the checker needs to know for its hints.
  struct Advice {
    Sizing sizing = Sizing::depends;
    /// For a split: how many of its successors can get a shape.
    std::size_t (*most_successors)(const Arguments&) = nullptr;
    /// The hint for constant arguments, or an empty string.
    std::string (*on_constants)(const Arguments&) = nullptr;
    /// The hint for a fold with a single operand, or a split with a single successor.
    std::string_view on_lone_operand;
  };

  struct Options {
    /// Tests arguments against each other, before derivation where they are constant. Throws `Fault`, or returns a
    /// warning, or an empty string.
    std::string (*check)(const Arguments&) = nullptr;
    Draws draws = Draws::none;
    /// Whether it may stand in the pattern of a rewrite.
    bool is_matchable = false;
    Advice advice;
    /// Whether it may make faces that are shaded smooth, other than those of a mesh that it names.
    bool may_be_smooth = false;
    /// If set, it may do so only where the argument at this place is given.
    std::optional<std::uint32_t> may_be_smooth_by;
    /// What it does with the solids of its successors, other than pass them on.
    Staging staging = Staging::none;
  };

  /// `declaration` reads like "cylinder(r: length?, h: length?, segments: sides = 32)". A parameter with no type is a
  /// number. Those marked `?` are given all together or not at all. A default that is no number arrives as `none`.
  /// "angle|a" gives a parameter a short name too.
  Operation(Kind operation_kind, std::string_view declaration, Entry documentation, void (*function)(Visit&),
            Options further);
  Operation(Kind operation_kind, std::string_view declaration, Entry documentation, void (*function)(Visit&))
      : Operation(operation_kind, declaration, documentation, function, {}) {}

  /// Turns the arguments as they were written into `Arguments`: spreads lists, places named ones, adds defaults and
  /// tests types. `names` is empty if all are positional. Returns the warning of `check`. Throws `Fault`.
  std::string bind(Values& values, std::span<const std::string> names) const;

  /// Throws `Fault` if `value` does not suit the parameter at `slot`, and rounds a count.
  void accept(std::size_t slot, Value& value) const;
  /// Throws `Fault` unless the parameters marked `?` are all among `slots`, or none is.
  void require_all_or_none(std::span<const std::uint32_t> slots) const;
  /// Whether a list at this position stands for several arguments.
  bool spreads(std::size_t position) const;
  ParameterType type(std::size_t slot) const { return types[std::min(slot, types.size() - 1)]; }

  Kind kind;
  Signature signature;
  Entry entry;
  void (*apply)(Visit&);
  Options options;
  std::vector<ParameterType> types;
  std::vector<Value> fallbacks;
  std::vector<std::uint32_t> together;
};

bool is_whole(ParameterType type);

struct OperationFamily {
  std::string_view title;
  std::vector<Operation> operations;
};

using OperationTable = std::map<std::string_view, const Operation*>;

/// Throws `Fault` if one operation would yield more shapes than the limit.
void limit_shapes(double count);

/// The message for a model with too many faces.
std::string faces_refusal(const Limits& limits);

}  // namespace sgen
