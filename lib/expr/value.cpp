#include "expr/value.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "expr/callable.hpp"

namespace sgen {
namespace {

struct TextObject final : Object {
  std::string text;
};

struct ListObject final : Object {
  std::vector<Value> items;
};

void append_literal(std::string& out, const Value& value) {
  switch (value.kind()) {
    case Value::Kind::none: out += "nothing"; break;
    case Value::Kind::boolean: out += value.truth() ? "true" : "false"; break;
    case Value::Kind::share: out += '~'; [[fallthrough]];
    // Fifteen digits hide the rounding in 0.1 + 0.2.
    case Value::Kind::number: out += fmt::format("{:.15g}", value.number() + 0.0); break;
    case Value::Kind::function: out += "fn " + value.function().signature().name; break;
    case Value::Kind::text:
      out += '"';
      for (const char letter : value.text()) {
        if (letter == '"' || letter == '\\') out += '\\';
        out += letter;
      }
      out += '"';
      break;
    case Value::Kind::list:
      out += '[';
      for (const Value& item : value.items()) {
        if (&item != value.items().data()) out += ", ";
        append_literal(out, item);
      }
      out += ']';
      break;
  }
}

bool is_vector(const Value& value, std::size_t size) {
  return value.is_list() && value.items().size() == size &&
         std::all_of(value.items().begin(), value.items().end(), [](const Value& item) { return item.is_number(); });
}

}  // namespace

Value Value::holding(Kind kind, std::unique_ptr<Object> object, std::span<const Value> held) {
  for (const Value& value : held) {
    if (!value.is_object()) continue;
    object->nesting = std::max(object->nesting, value.payload_.object->nesting + 1);
    if (kind == Kind::list) object->weight += value.weight();
  }
  limit_items(static_cast<double>(object->weight));
  if (object->nesting > max_nesting) {
    throw Fault(fmt::format("lists and functions are nested more than {} deep in this value; join lists with concat",
                            max_nesting));
  }
  return {kind, {.object = object.release()}};
}

Value Value::of_text(std::string text) {
  auto object = std::make_unique<TextObject>();
  object->weight = text.size();
  object->text = std::move(text);
  return holding(Kind::text, std::move(object), {});
}

Value Value::of_list(std::vector<Value> items) {
  auto object = std::make_unique<ListObject>();
  object->weight = items.size();
  object->items = std::move(items);
  const std::span<const Value> held = object->items;
  return holding(Kind::list, std::move(object), held);
}

Value Value::of_function(std::unique_ptr<Callable> function, std::span<const Value> held) {
  return holding(Kind::function, std::move(function), held);
}

void Value::release() {
  if (payload_.object->users_.fetch_sub(1, std::memory_order_acq_rel) == 1) delete payload_.object;
}

const std::string& Value::text() const { return static_cast<const TextObject*>(payload_.object)->text; }

const std::vector<Value>& Value::items() const { return static_cast<const ListObject*>(payload_.object)->items; }

const Callable& Value::function() const { return *static_cast<const Callable*>(payload_.object); }

bool Value::operator==(const Value& other) const {
  if (is_same(other)) return true;
  return kind_ == other.kind_ && ((is_text() && text() == other.text()) || (is_list() && items() == other.items()));
}

std::string to_text(const Value& value) { return value.is_text() ? value.text() : to_literal(value); }

std::string to_literal(const Value& value) {
  std::string text;
  append_literal(text, value);
  return text;
}

std::string describe(const Value& value) {
  constexpr std::size_t brief = 40;
  switch (value.kind()) {
    case Value::Kind::number: return "the number " + to_literal(value);
    case Value::Kind::share: return "the share " + to_literal(value);
    case Value::Kind::function: return "a function";
    case Value::Kind::text: return value.weight() <= brief ? "the string " + to_literal(value) : "a string";
    case Value::Kind::list:
      return value.weight() <= brief / 4 ? "the list " + to_literal(value)
                                         : "a list of " + counted(value.items().size(), "item");
    default: return to_literal(value);
  }
}

void limit_items(double count) {
  if (count <= static_cast<double>(max_items)) return;
  throw Fault(fmt::format("this list or string would hold {:.15g} items, nested ones included, and the limit is {}",
                          count, with_commas(max_items)));
}

void wrong_kind(const Value& value, std::string_view what, std::string_view wanted) {
  throw Fault(fmt::format("{} must be {}, but is {}", what, wanted, describe(value)));
}

const std::vector<Value>& as_list(const Value& value, std::string_view what) {
  if (!value.is_list()) wrong_kind(value, what, "a list");
  return value.items();
}

Vec2 as_vec2(const Value& value, std::string_view what) {
  if (!is_vector(value, 2)) wrong_kind(value, what, "a list of two numbers");
  return {value.items()[0].number(), value.items()[1].number()};
}

Vec3 as_vec3(const Value& value, std::string_view what) {
  const bool is_flat = is_vector(value, 2);
  if (!is_flat && !is_vector(value, 3)) wrong_kind(value, what, "a point, such as [1, 2, 3]");
  return {value.items()[0].number(), value.items()[1].number(), is_flat ? 0 : value.items()[2].number()};
}

}  // namespace sgen
