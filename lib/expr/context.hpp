// What an expression can see and spend while it is evaluated.

#pragma once

#include <boost/container/small_vector.hpp>
#include <memory>

#include "base/limits.hpp"
#include "base/random.hpp"
#include "base/source.hpp"
#include "body/creases.hpp"
#include "body/shape_geometry.hpp"
#include "expr/value.hpp"

namespace sgen {

/// Arguments or local variables. Few need the heap.
using Values = boost::container::small_vector<Value, 8>;

inline std::span<const Value> span_of(const Values& values) { return {values.data(), values.size()}; }

struct Feature;
namespace query {
class Solids;
}

/// What holds for a whole subtree, until a step within it says otherwise.
struct Inherited {
  /// The keys and values from `set`.
  std::vector<std::pair<Value, Value>> values;
  /// The material of the latest face, which is null if that had none.
  std::optional<const Material*> face_material;
  std::optional<Crease> crease;
  /// Of a line or a street from a map, in lengths from the origin that the root gave the shape.
  std::shared_ptr<const std::vector<Vec2>> path;
};

/// What `scope.`, `data` and the queries tell of the shape that has arrived at a step.
struct ShapeContext : ShapeGeometry {
  std::shared_ptr<const Inherited> inherited;  ///< Null for nothing.
  const Material* material = nullptr;
  const Feature* feature = nullptr;
  std::uint32_t index = 0;
  std::uint32_t count = 1;
  std::uint32_t depth = 0;
};

/// The work that is left to one evaluation. A step is about one operator or name.
struct Budget {
  /// What one item of a new list costs. It bounds the memory that an evaluation can take.
  static constexpr std::size_t item_steps = 2;

  Limits limits;
  std::int64_t steps_left = 0;
  /// Below this many steps it is time to poll for cancellation. It is never negative.
  std::int64_t next_poll = 0;
  std::uint64_t call_depth = 0;
  std::uintptr_t stack_floor = 0;

  void start_with(std::int64_t steps) {
    // A few milliseconds of work.
    constexpr std::int64_t steps_between_polls = 1 << 18;
    steps_left = steps;
    next_poll = std::max<std::int64_t>(steps - steps_between_polls, 0);
  }
  /// Returns whether the steps were there. Throws `Cancelled`.
  bool try_to_spend(std::size_t steps) {
    steps_left -= static_cast<std::int64_t>(steps);
    return steps_left >= next_poll || poll();
  }
  /// Throws `Fault` when the steps run out.
  void spend(std::size_t steps) {
    if (!try_to_spend(steps)) refuse();
  }
  void spend_on_items(double count) {
    limit_items(count);
    spend(static_cast<std::size_t>(count) * item_steps);
  }
  bool poll();
  [[noreturn]] void refuse() const;
};

/// Hears of each `rand` and `rand_int`, and has the last word on its value.
class DrawHook {
 public:
  virtual ~DrawHook() = default;
  virtual double settle(Address address, double a, double b, bool is_whole, double drawn) = 0;
};

/// What an expression may ask of the model that it is part of. Any thread may call it. `place` is where it is asked,
/// and each function throws `Error` there.
class Surroundings {
 public:
  virtual ~Surroundings() = default;
  /// The bytes of a font. They last as long as the grammar, and count as an input of the model.
  virtual std::string_view font(const std::string& name, Place place) const = 0;
  /// The names of the files that match a pattern. The answer counts as an input too.
  virtual std::vector<std::string> files(const std::string& pattern, Place place) const = 0;
  virtual const query::Solids& tagged(const std::string& name, Place place) const = 0;
};

/// All that an expression can see.
struct Context {
  const Value* attributes = nullptr;
  Value* locals = nullptr;
  const ShapeContext* shape = nullptr;  ///< Null outside rules.
  Address address;
  Address seed;
  Budget* budget = nullptr;
  DrawHook* on_draw = nullptr;
  const Surroundings* model = nullptr;  ///< Null outside a model.
};

}  // namespace sgen
