#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mesh/vector.hpp"

namespace sgen {

class Callable;

/// What a string, a list or a function keeps on the heap. It never changes, so threads share it freely.
class Object {
 public:
  virtual ~Object() = default;

  /// Items and bytes in all that it holds, counting a shared part each time. It bounds the work of any walk.
  std::size_t weight = 0;
  std::size_t nesting = 0;

 private:
  friend class Value;
  mutable std::atomic<std::uint32_t> users_ = 1;
};

/// A value of the rule language. A number is always finite.
class Value {
 public:
  /// `none` is an argument that was left out. A `share` is the `~2` of a division.
  enum class Kind : std::uint8_t { none, number, boolean, share, text, list, function };

  Value() = default;
  Value(double number) : kind_(Kind::number), payload_{.number = number} {}  // NOLINT(google-explicit-constructor)
  static Value of_boolean(bool truth) { return {Kind::boolean, {.number = truth ? 1.0 : 0.0}}; }
  static Value of_share(double weight) { return {Kind::share, {.number = weight}}; }
  /// These three throw `Fault` beyond `max_items` or `max_nesting`.
  static Value of_text(std::string text);
  static Value of_list(std::vector<Value> items);
  static Value of_function(std::unique_ptr<Callable> function, std::span<const Value> held = {});
  static Value of_point(Vec3 point) { return of_list({point.x, point.y, point.z}); }

  Value(const Value& other) : kind_(other.kind_), payload_(other.payload_) {
    if (is_object()) payload_.object->users_.fetch_add(1, std::memory_order_relaxed);
  }
  Value(Value&& other) noexcept : kind_(std::exchange(other.kind_, Kind::none)), payload_(other.payload_) {}
  Value& operator=(Value other) noexcept {
    std::swap(kind_, other.kind_);
    std::swap(payload_, other.payload_);
    return *this;
  }
  ~Value() {
    if (is_object()) release();
  }

  Kind kind() const { return kind_; }
  bool is_none() const { return kind_ == Kind::none; }
  bool is_number() const { return kind_ == Kind::number; }
  bool is_boolean() const { return kind_ == Kind::boolean; }
  bool is_text() const { return kind_ == Kind::text; }
  bool is_list() const { return kind_ == Kind::list; }

  // Each of these requires its kind; `number` also serves a boolean (as 0 or 1) and a share.
  double number() const { return payload_.number; }
  bool truth() const { return payload_.number != 0; }
  const std::string& text() const;
  const std::vector<Value>& items() const;
  const Callable& function() const;

  std::size_t weight() const { return is_object() ? payload_.object->weight : 0; }
  /// A quick test that implies equality: the same number, or the very same object.
  bool is_same(const Value& other) const {
    return kind_ == other.kind_ &&
           (is_object() ? payload_.object == other.payload_.object : payload_.number == other.payload_.number);
  }
  bool operator==(const Value& other) const;

 private:
  union Payload {
    double number;
    const Object* object;
  };

  Value(Kind kind, Payload payload) : kind_(kind), payload_(payload) {}
  static Value holding(Kind kind, std::unique_ptr<Object> object, std::span<const Value> held);
  bool is_object() const { return kind_ >= Kind::text; }
  void release();

  Kind kind_ = Kind::none;
  Payload payload_{.number = 0};
};

/// As `str` and `print` give it. Strings within lists are quoted.
std::string to_text(const Value& value);
/// As it would be written in a rule file.
std::string to_literal(const Value& value);
/// For a message: "the number 3", "a list of 2 items".
std::string describe(const Value& value);

/// Throws `Fault` if a list of `count` items would be too long, before anything is allocated.
void limit_items(double count);

// Each of these throws a `Fault` that says "`what` must be ...".
[[noreturn]] void wrong_kind(const Value& value, std::string_view what, std::string_view wanted);
inline double as_number(const Value& value, std::string_view what) {
  if (!value.is_number()) wrong_kind(value, what, "a number");
  return value.number();
}
inline bool as_boolean(const Value& value, std::string_view what) {
  if (!value.is_boolean()) wrong_kind(value, what, "true or false, such as x > 0");
  return value.truth();
}
const std::vector<Value>& as_list(const Value& value, std::string_view what);
Vec2 as_vec2(const Value& value, std::string_view what);
/// A list of two numbers is taken to have z = 0.
Vec3 as_vec3(const Value& value, std::string_view what);

}  // namespace sgen
