#include "expr/builtins.hpp"

#include <fmt/format.h>

#include <numbers>

#include "base/text.hpp"
#include "outline/outline.hpp"

namespace sgen {
namespace {

class BuiltinCallable final : public Callable {
 public:
  explicit BuiltinCallable(const Builtin& builtin) : builtin_(builtin) {}
  const Signature& signature() const override { return builtin_.signature; }
  Value call(const Context& context, Address address, Values& arguments) const override {
    return builtin_.function({span_of(arguments), context, address, builtin_.signature});
  }

 private:
  const Builtin& builtin_;
};

template <std::size_t axis>
Value axis_length(const ShapeContext& shape) {
  return length(shape.scope.axes[axis]);
}

template <std::uint32_t ShapeContext::*member>
Value counter(const ShapeContext& shape) {
  return static_cast<double>(shape.*member);
}

}  // namespace

std::string BuiltinCall::name_of(std::size_t index) const {
  return signature.parameters[std::min(index, signature.parameters.size() - 1)].name + " of " + signature.name;
}

const std::vector<BuiltinFamily>& builtin_families() {
  static const std::vector<BuiltinFamily> families{
      {"Numbers", number_functions()},        {"Lists and text", list_functions()},
      {"Vectors", vector_functions()},        {"Chance", chance_functions()},
      {"Profiles", profile_functions()},      {"Curves and surfaces", curve_functions()},
      {"Lines and planes", line_functions()}, {"Map data", map_functions()}};
  return families;
}

const std::map<std::string_view, const Builtin*>& builtins() {
  static const auto by_name = [] {
    std::map<std::string_view, const Builtin*> table;
    for (const BuiltinFamily& family : builtin_families()) {
      for (const Builtin& builtin : family.functions) table.emplace(builtin.signature.name, &builtin);
    }
    return table;
  }();
  return by_name;
}

const std::vector<BuiltinValue>& builtin_values() {
  static const std::vector<BuiltinValue> values{
      {"pi",
       {"The ratio of a circle's circumference to its diameter.", "2 * pi"},
       [](const ShapeContext&) -> Value { return std::numbers::pi; }},
      {"scope.sx", {"The length of the arriving shape's x axis.", "scope.sx / 3"}, axis_length<0>},
      {"scope.sy", {"The length of its y axis.", "scope.sy / 3"}, axis_length<1>},
      {"scope.sz", {"The length of its z axis.", "floor(scope.sz / 3)"}, axis_length<2>},
      {"scope.area",
       {"The area of its outline, or of its base where it has none.", "scope.area / 25"},
       [](const ShapeContext& shape) -> Value {
         const double area = length(cross(shape.scope.axes[0], shape.scope.axes[1]));
         return shape.outline ? area * shape.outline->area : area;
       }},
      {"scope.origin",
       {"Its origin in the world: the middle of its base.", "scope.origin.z"},
       [](const ShapeContext& shape) { return Value::of_point(shape.scope.origin); },
       true},
      {"scope.center",
       {"The middle of its box, in the world.", "norm(scope.center)"},
       [](const ShapeContext& shape) {
         return Value::of_point(shape.scope.point({0, 0, 0.5}));
       },
       true},
      {"scope.index",
       {"Its place, from 0, among the shapes of the latest operation that can yield several.", "scope.index % 2 == 0"},
       counter<&ShapeContext::index>},
      {"scope.count",
       {"How many shapes that operation yielded.", "scope.index == scope.count - 1"},
       counter<&ShapeContext::count>},
      {"scope.depth",
       {"How many handles lie between it and its root; 0 in a root's own rules.", "scope.depth < 8"},
       counter<&ShapeContext::depth>},
  };
  return values;
}

Value as_value(const Builtin& builtin) { return Value::of_function(std::make_unique<BuiltinCallable>(builtin)); }

Signature parse_signature(std::string_view text) {
  const std::size_t open = text.find('(');
  Signature signature{.name = std::string(text.substr(0, open)), .is_variadic = text.ends_with("...)")};
  std::string_view rest = text.substr(open + 1, text.size() - open - (signature.is_variadic ? 5 : 2));
  while (!rest.empty()) {
    const std::size_t comma = rest.find(',');
    const std::string_view parameter = rest.substr(0, rest.find('[') < comma ? rest.find(']') + 1 : comma);
    const std::size_t equals = parameter.find('=');
    const bool has_default = equals != std::string_view::npos;
    signature.parameters.push_back({std::string(trim(parameter.substr(0, equals))), has_default,
                                    has_default ? std::string(trim(parameter.substr(equals + 1))) : ""});
    rest.remove_prefix(std::min(rest.size(), parameter.size() + 1));
  }
  return signature;
}

}  // namespace sgen
